/** One timed reading of a file, in a process of its own: by the product's worker, or by papaparse alone. */
import { readFileSync } from 'node:fs'
import Papa from 'papaparse'
import { Engine } from '../../src-main/service/engine.ts'
import { installationAt } from '../../src-main/service/installation.ts'
import { sourceFromPaths } from '../../src-main/service/sources.ts'

const [reader, root, path, reading] = process.argv.slice(2)

function split() {
  return Papa.parse(readFileSync(path, 'utf8'), { delimiter: ',', skipEmptyLines: true }).data.length - 1
}

/** As the window does it: the dataset is brought back from the worker. */
async function load() {
  const engine = new Engine(installationAt(root, 'build'))
  engine.reader.start()
  const { dataset } = await engine.load(await sourceFromPaths([path]), JSON.parse(reading), () => {})
  engine.stop()
  return dataset.rows
}

const started = performance.now()
const rows = reader === 'papaparse' ? split() : await load()
console.log(JSON.stringify({ rows, seconds: (performance.now() - started) / 1000 }))
