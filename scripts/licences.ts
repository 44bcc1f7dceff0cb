/** The notices of the packages that the build copies from, which their licences ask to travel with the copies. */
import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'

const PACKAGE_FOLDER = /^.*node_modules[\\/](?:@[^\\/]+[\\/])?[^\\/]+/

function noticeOf(folder: string): { heading: string; text: string } {
  const { name, version, license } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'))
  const files = readdirSync(folder).filter((file) => /^(?:licen[cs]e|notice|copying)/i.test(file))
  const text = files.map((file) => readFileSync(join(folder, file), 'utf8').trim()).join('\n\n')
  return { heading: `${name} ${version} (${license})`, text: text || `Its source is in the npm package "${name}".` }
}

/** `paths` are those of the files copied. Packages with the same notice share one. */
export function licencesOf(paths: string[]): string {
  const folders = new Set(paths.flatMap((path) => PACKAGE_FOLDER.exec(path.replace('\0', ''))?.[0] ?? []))
  const notices = Map.groupBy([...folders].sort().map(noticeOf), ({ text }) => text)
  const sections = [...notices].map(([text, packages]) =>
    [...packages.map(({ heading }) => heading), '', text].join('\n'),
  )
  return ['Whenabouts includes these packages.', ...sections].join(`\n\n${'-'.repeat(80)}\n\n`)
}
