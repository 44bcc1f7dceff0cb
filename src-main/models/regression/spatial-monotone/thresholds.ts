/** Jumps that turn up at about the same place and level in many draws. */
import type { Block } from '../../../contract/result.ts'
import { countOf, formatNumber, formatPercent, formatProbability } from '../../../contract/wording.ts'
import { summarise, type Summary } from '../../../inference/draws.ts'
import { evenlySpaced } from '../../../inference/thinning.ts'
import { countBelow, quantileOfSorted, sorted, sum } from '../../../numerics/statistics.ts'
import type { Conclusions } from '../../model.ts'
import { intervalText } from '../../estimates.ts'
import { limitColumns } from '../monotone/figures.ts'
import { valueAt, wordsFor } from '../monotone/predictors.ts'
import type { StepFunction } from '../monotone/step-function.ts'
import type { PreparedSpatial } from './prepare.ts'
import { levelUnit, type Report } from './report.ts'

const CANDIDATES = 200
/** Shares of the draws: to be listed, and to be told in words. */
const [LISTED, TOLD] = [0.25, 0.8]
const MOST_LISTED = 6
const MOST_TOLD = 3
/** Steps that stand in for a slope are seldom this many times the usual one. */
const SHARP = 4
const MOST_OF_THE_RISE = 0.4

interface Jump {
  draw: number
  places: number[]
  /** Each place moved up to that of the next row, since all places in a gap mean the same to the data. */
  snapped: number[]
  level: number
  size: number
}

export interface Threshold {
  region: number
  probability: number
  /** For each predictor, the value from which the jump holds, or null if it holds for all. */
  from: (number | null)[]
  size: Summary
  /** It stands out from the other steps of its region, so it is not a piece of a slope. */
  isSharp: boolean
}

/** A point's mark, less the function just below it. */
function riseAt(steps: StepFunction, point: number, axes: number): number {
  let below = 0
  for (let other = 1; other <= steps.count; other++) {
    let j = 0
    while (j < axes && steps.coordinate(other, j) <= steps.coordinate(point, j)) j++
    if (j === axes && other !== point) below = Math.max(below, steps.mark(other, 0))
  }
  return steps.mark(point, 0) - below
}

/** Those that part the region's rows. Any other is the prior's or a neighbour's, or only adds to the intercept. */
function jumpsOf({ prepared, coarse }: Report, region: number, observed: Float64Array[]): Jump[] {
  const { rows, span } = prepared.problem
  const own = [...rows.regions.keys()].filter((row) => rows.regions[row] === region)
  return coarse.regions[region].flatMap(({ base, steps }, draw) =>
    Array.from({ length: steps.count }, (_, i) => i + 1).flatMap((point) => {
      const places = observed.map((_, j) => steps.coordinate(point, j))
      const isAbove = (row: number): boolean => places.every((place, j) => rows.places[j][row] >= place)
      if (!own.some(isAbove) || own.every(isAbove)) return []
      const snapped = places.map((place, j) => observed[j][countBelow(observed[j], place)])
      const size = span * riseAt(steps, point, places.length)
      return { draw, places, snapped, size, level: base + span * steps.mark(point, 0) }
    }),
  )
}

function medianOf(values: number[]): number {
  return quantileOfSorted(sorted(values), 0.5)
}

/** Greedily, the group that most draws have a jump in. A draw counts once, with its largest. */
function thresholdsIn(report: Report, region: number, observed: Float64Array[]): Threshold[] {
  const { axes, jumpSize, options } = report.prepared
  const drawCount = report.coarse.regions[region].length
  const all = jumpsOf(report, region, observed)
  let left = all.filter(({ size }) => size > jumpSize).sort((a, b) => a.size - b.size)
  const found: Threshold[] = []
  while (left.length > 0 && found.length < MOST_LISTED) {
    const near = ({ snapped, level, size }: Jump): Jump[] =>
      left.filter(
        (jump) =>
          Math.abs(jump.level - level) <= Math.max(jumpSize, size / 2) &&
          jump.snapped.every((place, j) => Math.abs(place - snapped[j]) <= options.jumpTolerance),
      )
    const [{ members, largest }] = evenlySpaced(left, CANDIDATES)
      .map(near)
      .map((members) => ({
        members: new Set(members),
        largest: [...new Map(members.map((j) => [j.draw, j])).values()],
      }))
      .sort((a, b) => b.largest.length - a.largest.length)
    if (largest.length < LISTED * drawCount) break
    left = left.filter((jump) => !members.has(jump))
    const size = summarise(
      largest.map((jump) => jump.size),
      report.level,
    )
    const others = all.filter((jump) => !members.has(jump)).map((jump) => jump.size)
    const from = axes.map((axis, j) => {
      if (medianOf(largest.map(({ snapped }) => snapped[j])) <= observed[j][0]) return null
      const place = medianOf(largest.map(({ places, snapped }) => (axis.levels ? snapped : places)[j]))
      return valueAt(axis, axis.falls ? 1 - place : place)
    })
    const isMost = size.median > (MOST_OF_THE_RISE * sum(all.map((jump) => jump.size))) / drawCount
    const isSharp = isMost || others.length === 0 || size.median > SHARP * medianOf(others)
    found.push({ region, probability: largest.length / drawCount, from, size, isSharp })
  }
  return found
}

/** The likeliest first. */
export function thresholdsOf(report: Report): Threshold[] {
  const { problem, neighbourhood } = report.prepared
  const observed = problem.rows.places.map(sorted)
  return neighbourhood.names
    .flatMap((_, region) => thresholdsIn(report, region, observed))
    .sort((a, b) => b.probability - a.probability || b.size.mean - a.size.mean)
}

export function isTold({ probability, isSharp }: Threshold): boolean {
  return probability >= TOLD && isSharp
}

export function thresholdText(prepared: PreparedSpatial, { region, probability, from, size }: Threshold): string {
  const { axes, neighbourhood, options } = prepared
  const where = axes.flatMap((axis, j) =>
    from[j] === null
      ? []
      : `"${axis.name}" is ${axis.falls ? 'at most' : 'at least'} ${axis.levels ? '' : 'about '}${wordsFor(axis, from[j], 3)}`,
  )
  return (
    `In "${neighbourhood.names[region]}" the curve jumps by ${formatNumber(size.mean)} ${levelUnit(prepared)} ` +
    `(${intervalText(size, options.level, formatNumber)}) where ${where.join(' and ') || 'the predictors are near their least'}; ` +
    `the probability of a jump there is ${formatProbability(probability)}.`
  )
}

export function thresholdReport({ prepared }: Report, thresholds: Threshold[]): Partial<Conclusions> {
  const { axes, neighbourhood, words, jumpSize } = prepared
  const told = thresholds.filter(isTold).sort((a, b) => b.size.mean - a.size.mean)
  const findings = told.slice(0, MOST_TOLD).map((threshold) => thresholdText(prepared, threshold))
  if (told.length === 0) findings.push('No region shows a clear threshold.')
  if (told.length > MOST_TOLD)
    findings.push(`The table of thresholds holds ${countOf(told.length - MOST_TOLD, 'more clear one')}.`)
  const table: Block = {
    id: 'thresholds',
    title: 'Thresholds',
    caption: `Jumps of more than ${formatNumber(jumpSize)} ${levelUnit(prepared)}. A steep slope between few rows also shows as jumps; a sharp one is over ${SHARP} times the usual step of its region, or over ${formatPercent(MOST_OF_THE_RISE)} of all its steps together.`,
    kind: 'table',
    placement: 'detail',
    headings: {
      region: { label: words.group },
      ...Object.fromEntries(
        axes.map(({ name, falls }, j) => [`x${j + 1}`, { label: `${name} ${falls ? 'up to' : 'from'}` }]),
      ),
      probability: { label: 'Probability', format: 'probability' },
      size: { label: 'Size' },
      lower: { label: 'Lower limit' },
      upper: { label: 'Upper limit' },
      sharp: { label: 'Sharp' },
    },
    columns: {
      region: thresholds.map(({ region }) => neighbourhood.names[region]),
      ...Object.fromEntries(axes.map((_, j) => [`x${j + 1}`, thresholds.map(({ from }) => from[j])])),
      probability: thresholds.map(({ probability }) => probability),
      ...limitColumns(
        thresholds.map(({ size }) => size),
        'size',
      ),
      sharp: thresholds.map(({ isSharp }) => (isSharp ? 'yes' : 'no')),
    },
  }
  return { findings, blocks: thresholds.length > 0 ? [table] : [] }
}
