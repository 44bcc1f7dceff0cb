/**
 * `npm run bench` prints the table of all models, and then the targets of every suite in this folder.
 * `npm run bench -- import step-hazard` keeps to the suites and models named; `models` names the whole table.
 * A suite's `whenNamed` rows take minutes, and are measured only when it is named.
 */
import { mkdtempSync, readdirSync, rmSync } from 'node:fs'
import { availableParallelism, cpus, tmpdir } from 'node:os'
import { join } from 'node:path'
import { MODELS } from '../../src-main/models/registry.ts'
import { here, type Row, type Suite } from './measure.ts'
import { MODEL_HEADINGS, type ModelBench, modelRow, overAllExamples } from './model-table.ts'

const ids = MODELS.map(({ id }) => id)
const suites = readdirSync(here('.')).flatMap((file) => /^(.*)\.bench\.ts$/.exec(file)?.[1] ?? [])
const named = process.argv.slice(2)
const known = [...new Set(['models', ...ids, ...suites])]
const unknown = named.find((name) => !known.includes(name))
if (unknown) throw new Error(`There is no suite or model "${unknown}". Choose from: ${known.join(', ')}.`)
const isChosen = (name: string) => named.length === 0 || named.includes(name)

async function load(name: string): Promise<{ default?: Suite; whenNamed?: Suite; model?: ModelBench }> {
  return suites.includes(name) ? import(`./${name}.bench.ts`) : {}
}

async function inScratch(work: (scratch: string) => Promise<void>): Promise<void> {
  const scratch = mkdtempSync(join(tmpdir(), 'whenabouts-bench-'))
  try {
    await work(scratch)
  } catch (error) {
    // The other measurements are still worth having.
    console.error(error)
    process.exitCode = 1
  } finally {
    rmSync(scratch, { recursive: true })
  }
}

const printLine = (cells: string[]) => console.log(`| ${cells.join(' | ')} |`)
const printRow = ({ measure, found, target = '', verdict }: Row) => printLine([measure, found, target, verdict ?? ''])

function printHeadings(headings: string[]): void {
  console.log()
  printLine(headings)
  printLine(headings.map(() => '---'))
}

console.log(`${availableParallelism()} cores of ${cpus()[0].model}, Node ${process.versions.node}`)
const models = ids.filter((id) => isChosen('models') || isChosen(id))
const seconds: number[] = []
if (models.length > 0) printHeadings(MODEL_HEADINGS)
for (const id of models) {
  await inScratch(async (scratch) => {
    const row = await modelRow(id, (await load(id)).model ?? {}, scratch)
    printLine(row.cells)
    seconds.push(row.seconds)
  })
}

printHeadings(['Measure', 'Found', 'Target', ''])
if (isChosen('models')) overAllExamples(seconds).forEach(printRow)
for (const name of suites.filter(isChosen)) {
  await inScratch(async (scratch) => {
    const { default: usual, whenNamed } = await load(name)
    for (const suite of named.includes(name) ? [usual, whenNamed] : [usual]) {
      for await (const row of suite?.(scratch) ?? []) printRow(row)
    }
  })
}
