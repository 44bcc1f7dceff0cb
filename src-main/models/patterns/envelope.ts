/** The global envelope test by extreme rank length (Myllymäki et al. 2017; Mrkvička et al. 2020). */
import type { Block, Cell } from '../../contract/result.ts'
import { formatLevel } from '../../contract/wording.ts'
import { extent, mean, ranks } from '../../numerics/statistics.ts'

export interface Envelope {
  /** The share of all the curves, the observed one included, that are at least as extreme as it. */
  p: number
  /** The observed curve leaves this band somewhere when p is at most 1 - level, ties apart. */
  lower: Float64Array
  upper: Float64Array
  /** The mean of the simulated curves. */
  centre: Float64Array
  level: number
}

function compare(a: Float64Array, b: Float64Array): number {
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) return a[i] - b[i]
  return 0
}

/** Every curve's value at one position. */
function columnAt(curves: Float64Array[], at: number): Float64Array {
  const column = new Float64Array(curves.length)
  for (let curve = 0; curve < curves.length; curve++) column[curve] = curves[curve][at]
  return column
}

/** For each curve, its ranks from the nearer end of each column, ascending. */
function extremeRanks(columns: Float64Array[], count: number): Float64Array[] {
  const extremes = Array.from({ length: count }, () => new Float64Array(columns.length))
  columns.forEach((column, at) => {
    const rank = ranks(column)
    for (let curve = 0; curve < count; curve++) extremes[curve][at] = Math.min(rank[curve], count + 1 - rank[curve])
  })
  return extremes.map((curve) => curve.sort())
}

/** A position where any curve is NaN takes no part in the test, and its band is NaN. */
export function globalEnvelope(observed: Float64Array, simulated: readonly Float64Array[], level: number): Envelope {
  const curves = [observed, ...simulated]
  const count = curves.length
  const columns = Array.from(observed, (_, at) => columnAt(curves, at))
  const isUsable = columns.map((column) => !column.includes(NaN))
  const extremes = extremeRanks(
    columns.filter((_, at) => isUsable[at]),
    count,
  )
  const lastKept = extremes.toSorted(compare)[count - Math.max(1, Math.floor(level * count + 1e-9))]
  const kept = curves.filter((_, curve) => compare(extremes[curve], lastKept) >= 0)
  const band = isUsable.map((isUsed, at) => (isUsed ? extent(columnAt(kept, at)) : [NaN, NaN]))
  return {
    p: extremes.filter((curve) => compare(curve, extremes[0]) <= 0).length / count,
    lower: Float64Array.from(band, ([least]) => least),
    upper: Float64Array.from(band, ([, greatest]) => greatest),
    centre: Float64Array.from(columns, (column) => mean(column.subarray(1))),
    level,
  }
}

/** Whether the test rejects. 1 - level is not exact in binary, so p is given room for rounding. */
export function isRejected({ p, level }: Pick<Envelope, 'p' | 'level'>): boolean {
  return p <= 1 - level + 1e-12
}

/** The stretches of x over which the observed curve lies beyond the band on one side. */
export function stretchesBeyond(
  x: ArrayLike<number>,
  observed: Float64Array,
  { lower, upper }: Envelope,
  side: 'above' | 'below',
): [from: number, to: number][] {
  const isBeyond = (at: number): boolean => (side === 'above' ? observed[at] > upper[at] : observed[at] < lower[at])
  const stretches: [number, number][] = []
  for (let at = 0; at < observed.length; at++) {
    if (!isBeyond(at)) continue
    if (at > 0 && isBeyond(at - 1)) stretches[stretches.length - 1][1] = x[at]
    else stretches.push([x[at], x[at]])
  }
  return stretches
}

/**
 * The observed curve (`x`, `mean`) under the id given, over the band as the layer `ID-envelope`. `simulated` names what
 * was simulated, such as "Random points". Positions where the observed curve is NaN are left out.
 */
export function envelopeBlocks(
  block: Omit<Block, 'kind' | 'columns'>,
  x: ArrayLike<number>,
  observed: Float64Array,
  { lower, upper, centre, level }: Envelope,
  simulated: string,
): Block[] {
  const shown = Array.from(observed.keys()).filter((at) => !Number.isNaN(observed[at]))
  const cells = (values: ArrayLike<number>): Cell[] => shown.map((at) => (Number.isNaN(values[at]) ? null : values[at]))
  const id = `${block.id}-envelope`
  const band = `${formatLevel(level)} global envelope`
  return [
    {
      legend: 'Observed',
      ...block,
      kind: 'curve',
      over: [id, ...(block.over ?? [])],
      columns: { x: cells(x), mean: cells(observed) },
    },
    {
      id,
      title: `${simulated}, with ${band}`,
      legend: simulated,
      band,
      kind: 'curve',
      placement: 'layer',
      axes: block.axes,
      columns: { x: cells(x), mean: cells(centre), lower: cells(lower), upper: cells(upper) },
    },
  ]
}
