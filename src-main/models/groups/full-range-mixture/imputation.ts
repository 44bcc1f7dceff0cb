/** Fills each blank from its row's cluster, draw by draw. Nothing is imputed while sampling. */
import type { Block } from '../../../contract/result.ts'
import { formatLevel } from '../../../contract/wording.ts'
import { summarise } from '../../../inference/draws.ts'
import { evenlySpaced } from '../../../inference/thinning.ts'
import { drawNormal } from '../../../numerics/random.ts'
import type { Rng } from '../../../numerics/rng.ts'
import { unpackSnapshot } from '../partition/snapshots.ts'
import type { PreparedClusters } from './prepare.ts'

const [LEAST_DRAWS, MAX_DRAWS] = [200, 4000]
/** Blanks times draws. */
const BUDGET = 2_000_000

export interface Imputation {
  /** Positions among the rows used and the columns. */
  row: number
  d: number
  mean: number
  median: number
  lower: number
  upper: number
}

export function impute(
  { columns, scales, mixture, settings }: PreparedClusters,
  snapshots: Float64Array[],
  rng: Rng,
): Imputation[] {
  const blanks = [...columns.rows.keys()].flatMap((row) =>
    columns.values.flatMap((values, d) => (Number.isFinite(values[row]) ? [] : { row, d })),
  )
  if (blanks.length === 0) return []
  const count = Math.min(MAX_DRAWS, Math.max(LEAST_DRAWS, BUDGET / blanks.length))
  const states = evenlySpaced(snapshots, count).map((packed) => unpackSnapshot(mixture, packed))
  const drawn = new Float64Array(states.length)
  return blanks.map(({ row, d }) => {
    let centreTotal = 0
    states.forEach(({ clusters, labels }, draw) => {
      const { centre, variance } = clusters[labels[row]]
      centreTotal += centre[d]
      drawn[draw] = centre[d] + Math.sqrt(variance[d]) * drawNormal(rng)
    })
    const summary = summarise(drawn, settings.level)
    const [mean, median, lower, upper] = [
      centreTotal / states.length,
      summary.median,
      summary.lower,
      summary.upper,
    ].map((value) => scales[d].origin + scales[d].unit * value)
    return { row, d, mean, median, lower, upper }
  })
}

export function imputationBlock({ columns, settings }: PreparedClusters, filled: Imputation[]): Block {
  const limit = formatLevel(settings.level)
  return {
    id: 'imputations',
    title: 'Estimates of the blank entries',
    kind: 'table',
    columns: {
      row: filled.map(({ row }) => columns.rows[row]),
      column: filled.map(({ d }) => columns.names[d]),
      ...Object.fromEntries(
        (['mean', 'median', 'lower', 'upper'] as const).map((name) => [name, filled.map((each) => each[name])]),
      ),
    },
    headings: {
      row: { label: 'Row', format: 'integer' },
      column: { label: 'Column' },
      mean: { label: 'Mean' },
      median: { label: 'Median' },
      lower: { label: `Lower ${limit}` },
      upper: { label: `Upper ${limit}` },
    },
    caption:
      'Each interval allows for doubt about the cluster and for the scatter within it. It knows nothing of natural limits, such as 0.',
    placement: 'detail',
  }
}
