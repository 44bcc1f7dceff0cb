/** Runs a peer in R, where it is installed. */
import { spawnSync } from 'node:child_process'

const MISSING_PACKAGE = 77

/** What the code prints with these packages attached, or undefined without R or one of them. An error in R throws. */
export function runR(code: string, packages: string[] = []): string | undefined {
  const attach = packages.map(
    (name) =>
      `if (!suppressWarnings(suppressMessages(require(${name}, quietly = TRUE)))) quit(status = ${MISSING_PACKAGE})`,
  )
  const child = spawnSync('Rscript', ['--vanilla', '-e', 'source(file("stdin"), print.eval = TRUE)'], {
    input: [...attach, code, ''].join('\n'),
    encoding: 'utf8',
    maxBuffer: 1 << 28,
  })
  if ((child.error as NodeJS.ErrnoException | undefined)?.code === 'ENOENT' || child.status === MISSING_PACKAGE)
    return undefined
  if (child.status !== 0) throw new Error(`R failed: ${child.error?.message ?? child.stderr}`)
  return child.stdout
}
