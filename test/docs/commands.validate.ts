/** Every command of the README and the manual, whole and unchanged, through a real shell. */
import { execFile, spawnSync } from 'node:child_process'
import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs'
import { delimiter, dirname, join } from 'node:path'
import { promisify } from 'node:util'
import { expect, test } from 'vitest'
import { LAUNCHER, scratchFolder } from '../support/product.ts'
import { provide } from './analysts-files.ts'
import { pageAt, PAGES, scriptsOf } from './pages.ts'
import { argumentsOf, commandsOf, opensWindow } from './shell.ts'

/** Passes on what follows `npm start --`. The other uses of npm install, test or open the window. */
const NPM = `#!/bin/sh
[ "$1" = start ] || exit 0
while [ $# -gt 0 ]; do [ "$1" = -- ] && shift && exec whenabouts "$@"; shift; done
`

/** Words of a tutorial, and what its commands must print for them to be true. */
const CLAIMS: Record<string, [string, RegExp][]> = {
  'docs/tutorials/burglaries.md': [
    ['12:00 to 16:00, with about 31%', /busiest 4-hour window.* 12:00 to 16:00, with 3[0-2]%/],
    ['the night shift about a third', /22:00 to 06:00 has 3[1-4]%/],
  ],
  'docs/tutorials/point-pattern.md': [['the 182 events are clustered', /The 182 events are clustered/]],
  'docs/tutorials/trial.md': [
    ['30 events in 42 rows', /30 events in 42 rows/],
    ['8 or 9 weeks longer', /(up to 23 weeks, .* longer by 8(\.\d+)? weeks.*over 99%[^]*){2}/],
    ['about 4 to 12', /longer by .*interval (3\.[5-9]|4)[.\d]* to (11\.[5-9]|12)/],
  ],
}

function has(program: string, ...args: string[]): boolean {
  const isThere = spawnSync(program, args).status === 0
  if (!isThere) console.warn(`SKIPPED: the manual's commands that need ${program} ${args.join(' ')}.`)
  return isThere
}

test.for(PAGES.filter((page) => scriptsOf(page).length > 0).map(({ path }) => path))(
  'the commands of %s',
  async (path, { skip }) => {
    const page = pageAt(path)!
    const waits = (line: string) =>
      line.startsWith('whenabouts') && commandsOf(line).some((command) => opensWindow(argumentsOf(command) ?? []))
    const script = scriptsOf(page)
      .flatMap((text) => text.split('\n'))
      .filter((line) => !waits(line))
      .join('\n')
    skip(!has('sh', '-c', ':') || (/^parallel /m.test(script) && !has('parallel', '--version')))

    const cwd = scratchFolder()
    const bin = join(cwd, 'bin')
    mkdirSync(bin)
    symlinkSync(LAUNCHER, join(bin, 'whenabouts'))
    writeFileSync(join(bin, 'npm'), NPM, { mode: 0o755 })
    await provide(cwd, script)
    const PATH = [bin, dirname(process.execPath), process.env.PATH].join(delimiter)
    const env = { ...process.env, PATH, WHENABOUTS_HOME: cwd, PARALLEL_HOME: cwd }
    const run = (program: string, ...args: string[]) =>
      promisify(execFile)(program, args, { cwd, env, maxBuffer: 1 << 28 })

    const { stdout } = await run('sh', '-ec', script)
    for (const [words, printed] of CLAIMS[path] ?? []) {
      expect(page.text).toContain(words)
      expect(stdout).toMatch(printed)
    }
    for (const code of scriptsOf(page, ['r'])) {
      if (has('Rscript', '-e', 'library(posterior)'))
        expect((await run('Rscript', '-e', code)).stdout).toContain('rhat')
    }
  },
)
