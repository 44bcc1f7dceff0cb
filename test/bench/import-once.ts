/** One timed reading of a file, in a process of its own: by the product's worker, or by papaparse alone. */
import { readFileSync } from 'node:fs'
import { here } from './measure.ts'

const [reader, path, reading = '{}'] = process.argv.slice(2)

async function split() {
  const { default: Papa } = await import('papaparse')
  return () => Papa.parse(readFileSync(path, 'utf8'), { delimiter: ',', skipEmptyLines: true }).data.length - 1
}

async function load() {
  const { Engine } = await import('../../src-main/service/engine.ts')
  const { installationAt } = await import('../../src-main/service/installation.ts')
  const { sourceFromPaths } = await import('../../src-main/service/sources.ts')
  return async () => {
    const engine = new Engine(installationAt(here('../..'), 'build'))
    const { dataset } = await engine.load(await sourceFromPaths([path]), JSON.parse(reading), () => {})
    engine.stop()
    return dataset.rows
  }
}

const read = await (reader === 'papaparse' ? split() : load())
const started = performance.now()
const rows = await read()
console.log(JSON.stringify({ rows, seconds: (performance.now() - started) / 1000 }))
