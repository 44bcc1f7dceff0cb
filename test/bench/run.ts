/** `npm run bench` runs every suite in this folder; `npm run bench -- import` runs those named. */
import { mkdtempSync, readdirSync, rmSync } from 'node:fs'
import { availableParallelism, cpus, tmpdir } from 'node:os'
import { join } from 'node:path'
import { here, type Suite } from './measure.ts'

const all = readdirSync(here('.')).flatMap((file) => /^(.*)\.bench\.ts$/.exec(file)?.[1] ?? [])
const chosen = process.argv.length > 2 ? process.argv.slice(2) : all
const unknown = chosen.find((name) => !all.includes(name))
if (unknown) throw new Error(`There is no suite "${unknown}". Choose from: ${all.join(', ')}.`)

console.log(`${availableParallelism()} cores of ${cpus()[0].model}, Node ${process.versions.node}\n`)
console.log('| Measure | Found | Target | |\n| --- | --- | --- | --- |')
for (const name of chosen) {
  const suite: Suite = (await import(`./${name}.bench.ts`)).default
  const scratch = mkdtempSync(join(tmpdir(), 'whenabouts-bench-'))
  try {
    for await (const { measure, found, target = '', verdict = '' } of suite(scratch)) {
      console.log(`| ${measure} | ${found} | ${target} | ${verdict} |`)
    }
  } finally {
    rmSync(scratch, { recursive: true })
  }
}
