/** What exact draws cost (van Lieshout and Stoica 2006, Figures 1 to 4 and Tables 1 and 2). */
import type { Block, Cell } from '../../../contract/result.ts'
import { formatNumber } from '../../../contract/wording.ts'
import { rectangleRing } from '../../../geometry/rings.ts'
import { Window } from '../../../geometry/window.ts'
import { OverBudget } from '../../../inference/dominated-cftp.ts'
import type { Rng } from '../../../numerics/rng.ts'
import { mean, variance } from '../../../numerics/statistics.ts'
import { columnsFrom } from '../../columns.ts'
import type { Task } from '../../model.ts'
import { type Law, rangeOf, rescaled } from './interaction.ts'
import { METHODS } from './options.ts'
import type { Simulation } from './prepare.ts'
import { isLattice, resolveAlgorithm, Simulator } from './samplers.ts'

/** Multiples of the model's own. From the defaults they reach the paper's limits, 150 and 0.15. */
const INTENSITIES = [0.25, 0.5, 0.75, 1, 1.25, 1.5]
const RANGES = [0.5, 1, 1.5, 2, 3]
const STUDY_RUNS = 25
const TABLE_RUNS = 500

/** Table, birth probability, mesh, and the published mean time and jumps. */
const PUBLISHED = [
  [1, 0.01, 71, 34471.94, 690.8],
  [1, 0.1, 22, 4816.9, 965.64],
  [1, 0.25, 13, 4048.9, 2023.12],
  [1, 0.45, 8, 24707.07, 22233.11],
  [2, 0.1, 25, 6520.83, 1304.47],
  [2, 0.1, 30, 9437.18, 1890.16],
  [2, 0.1, 35, 13828.1, 2768.14],
  [2, 0.1, 40, 17580.03, 3518.75],
]
const POISSON: Law = { kind: 'pairwise', beta: [50], gamma: [[1]], r: [[0]], hardCore: 0 }

export interface Study {
  kind: 'cost' | 'tables'
  rows: Record<string, Cell>[]
}

function meanCost(simulator: Simulator, runs: number, rng: Rng): Record<string, number> {
  const costs = Array.from({ length: runs }, () => ({ ...simulator.draw(rng), count: simulator.process.settled }))
  const [times, jumps, counts] = (['time', 'jumps', 'count'] as const).map((name) => costs.map((cost) => cost[name]))
  return { time: mean(times), jumps: mean(jumps), jumpsError: Math.sqrt(variance(jumps) / runs), count: mean(counts) }
}

/** A setting at which any run is over budget has no mean, and nor have the harder ones after it. */
function costAtRange({ law, algorithm, pattern }: Simulation, rangeFactor: number): Task<Study> {
  const { window, units } = pattern
  const given = { ...algorithm, mesh: isLattice(algorithm.method) ? algorithm.mesh : undefined }
  return (rng, onProgress) => {
    let isOver = false
    const rows = INTENSITIES.map((factor, index) => {
      onProgress(index / INTENSITIES.length)
      const scaled = rescaled(law, factor, rangeFactor)
      const setting = { beta: Math.max(...scaled.beta) * units.areaSize, range: rangeOf(scaled) }
      try {
        // The paper doubles from time 1.
        const simulator = new Simulator(scaled, window, resolveAlgorithm(scaled, window, given), 1)
        if (!isOver) return { ...setting, ...meanCost(simulator, STUDY_RUNS, rng) }
      } catch (error) {
        if (!(error instanceof OverBudget)) throw error
        isOver = true
      }
      return { ...setting, time: null, jumps: null, jumpsError: null, count: null }
    })
    return { kind: 'cost', rows }
  }
}

function tableRow([table, birthProbability, mesh, publishedTime, publishedJumps]: number[]): Task<Study> {
  return (rng) => {
    const square = new Window({ polygons: [[rectangleRing([0, 0, 1, 1])]] })
    const given = { method: 'metropolis-hastings', birthProbability, mesh: table === 1 ? undefined : mesh } as const
    const algorithm = resolveAlgorithm(POISSON, square, given)
    const cost = meanCost(new Simulator(POISSON, square, algorithm), TABLE_RUNS, rng)
    const row = { table, birthProbability, mesh: algorithm.mesh ?? null, ...cost, publishedTime, publishedJumps }
    return { kind: 'tables', rows: [row] }
  }
}

export function studyTasks(simulation: Simulation): Task<Study>[] {
  const { costStudy, paperTables } = simulation.options
  return [
    ...(costStudy ? RANGES.map((factor) => costAtRange(simulation, factor)) : []),
    ...(paperTables ? PUBLISHED.map(tableRow) : []),
  ]
}

const COST_HEADINGS = {
  time: { label: 'Mean coalescence time' },
  jumps: { label: 'Mean jumps' },
  jumpsError: { label: 'Standard error of the jumps' },
  count: { label: 'Mean count' },
}

function costBlocks({ algorithm, pattern: { units } }: Simulation, rows: Study['rows']): Block[] {
  const beta = { label: `Greatest beta (per ${units.area})` }
  const drawn = rows.filter(({ jumps }) => Number(jumps) > 0)
  const caption = `${METHODS[algorithm.method]}: means of ${STUDY_RUNS} runs, left out where a run was over budget.`
  const table: Block = {
    id: 'cost',
    kind: 'table',
    title: 'Cost of a draw at each intensity and range',
    caption,
    placement: 'detail',
    columns: columnsFrom(rows),
    headings: { beta, range: { label: `Range (${units.length})` }, ...COST_HEADINGS },
  }
  const curve: Block = {
    id: 'cost-curves',
    kind: 'curve',
    title: 'Cost of a draw against intensity and range',
    caption,
    axes: { x: beta, y: { label: 'Mean jumps', log: true, zero: false } },
    columns: {
      x: drawn.map((row) => row.beta),
      mean: drawn.map((row) => row.jumps),
      series: drawn.map((row) => `Range ${formatNumber(Number(row.range))} ${units.length}`),
    },
  }
  return drawn.length > 0 ? [curve, table] : [table]
}

function tablesBlock(rows: Study['rows']): Block {
  return {
    id: 'paper-tables',
    kind: 'table',
    title: "Exact Metropolis-Hastings beside the paper's Tables 1 and 2",
    caption: `Means of ${TABLE_RUNS} draws of a Poisson process with 50 points on average in the unit square.`,
    columns: columnsFrom(rows),
    headings: {
      table: { label: 'Table', format: 'integer' },
      birthProbability: { label: 'Chance of a birth' },
      mesh: { label: 'Cells along a side', format: 'integer' },
      ...COST_HEADINGS,
      publishedTime: { label: 'Published time' },
      publishedJumps: { label: 'Published jumps' },
    },
  }
}

export function studyBlocks(simulation: Simulation, studies: Study[]): Block[] {
  const rowsOf = (wanted: Study['kind']): Study['rows'] =>
    studies.filter(({ kind }) => kind === wanted).flatMap(({ rows }) => rows)
  const { costStudy, paperTables } = simulation.options
  return [
    ...(costStudy ? costBlocks(simulation, rowsOf('cost')) : []),
    ...(paperTables ? [tablesBlock(rowsOf('tables'))] : []),
  ]
}
