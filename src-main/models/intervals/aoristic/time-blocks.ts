/** The figures about when the events happened. */
import type { Block, Cell } from '../../../contract/result.ts'
import { DAY } from '../../../contract/wall-clock.ts'
import { formatLevel } from '../../../contract/wording.ts'
import { summarise } from '../../../inference/draws.ts'
import { evenlySpaced } from '../../../inference/thinning.ts'
import { countUpTo } from '../../../numerics/statistics.ts'
import { affordable } from './effort.ts'
import { FLAT_INTENSITY, type Intensity } from './poisson.ts'
import { describeDuration, positionAt, type Problem, shareOfPeriod, unitOf } from './prepare.ts'
import type { TimePosterior } from './time-posterior.ts'

const REALISATIONS_SHOWN = 3
const DENSITY_POINTS = 201
const MAX_DAY_BINS = 400
const EQUAL_BINS = 20

export function eventsBlock(problem: Problem, posterior: TimePosterior): Block {
  const { axis, study, censored, rows, duration, options } = problem
  const start: Cell[] = Array.from(study.from, axis.show)
  /** An exact record keeps its own time. */
  const timeColumn = (timeOf: (interval: number) => number): Cell[] => {
    const column = [...start]
    censored.forEach((record, interval) => (column[record] = axis.show(positionAt(study, timeOf(interval)))))
    return column
  }
  const summaries = Array.from(censored, (_, interval) => posterior.summary(interval))
  const sd = start.map(() => 0)
  censored.forEach((record, interval) => (sd[record] = summaries[interval].sd * duration))
  const [mean, median, lower, upper] = (['mean', 'median', 'lower', 'upper'] as const).map((name) =>
    timeColumn((interval) => summaries[interval][name]),
  )
  const draws = evenlySpaced(posterior.realisations, REALISATIONS_SHOWN).map((state) =>
    timeColumn((i) => state.timeOf(i)),
  )
  const { format } = axis
  const level = formatLevel(options.level)
  return {
    id: 'events',
    kind: 'timeline',
    title: 'When each event probably happened',
    caption:
      `Each record's interval, with its expected time and ${level} limits. ` +
      'A realisation is one plausible set of times for all the events together.',
    columns: {
      ...{ row: [...rows], start, end: Array.from(study.to, axis.show), mean, sd, median, lower, upper },
      ...Object.fromEntries(draws.map((column, i) => [`draw${i + 1}`, column])),
    },
    axes: { x: { label: 'Time', format } },
    headings: {
      row: { label: 'Row', format: 'integer' },
      start: { label: 'Earliest', format },
      end: { label: 'Latest', format },
      mean: { label: 'Expected time', format },
      sd: { label: `Standard deviation (${axis.unitName})` },
      median: { label: 'Median', format },
      lower: { label: `Lower ${level} limit`, format },
      upper: { label: `Upper ${level} limit`, format },
      ...Object.fromEntries(draws.map((_, i) => [`draw${i + 1}`, { label: `Realisation ${i + 1}`, format }])),
    },
  }
}

export function densityBlocks(problem: Problem, posterior: TimePosterior): Block[] {
  const { axis, study, records, chosen, duration, options } = problem
  if (chosen === undefined) return []
  const [from, to] = [records.from[chosen], records.to[chosen]]
  const times = Array.from({ length: DENSITY_POINTS }, (_, i) =>
    Math.min(to, from + ((to - from) * i) / (DENSITY_POINTS - 1)),
  )
  const x = times.map((time) => axis.show(positionAt(study, time)))
  const axes = { x: { label: 'Time', format: axis.format }, y: { label: `Probability per ${unitOf(axis)}` } }
  const even = 1 / ((to - from) * duration)
  return [
    {
      id: 'density',
      kind: 'curve',
      rowLevel: true,
      placement: 'detail',
      title: `When the event in row ${options.row} probably happened`,
      caption: 'The higher the curve, the likelier the time. The flat line is what the interval alone would say.',
      legend: 'Posterior density',
      columns: { x, mean: posterior.density(chosen, times).map((density) => density / duration) },
      axes,
      over: ['density-even'],
    },
    {
      id: 'density-even',
      kind: 'curve',
      rowLevel: true,
      placement: 'layer',
      title: 'Spread evenly over the interval',
      legend: 'Spread evenly',
      columns: { x: [x[0], x[x.length - 1]], mean: [even, even] },
      axes,
    },
  ]
}

/** Whole days for dates, and equal parts of the period otherwise. The edges are positions on the axis. */
function countBins({ axis, study, duration }: Problem): { edges: number[]; name: string } {
  if (axis.scale !== 'date-time' || study.end - study.start < 2 * DAY) {
    const edges = Array.from({ length: EQUAL_BINS + 1 }, (_, i) => positionAt(study, i / EQUAL_BINS))
    return { edges, name: describeDuration(axis, duration / EQUAL_BINS) }
  }
  const first = Math.floor(study.start / DAY) * DAY
  const days = Math.ceil((study.end - first) / DAY)
  const width = days <= MAX_DAY_BINS ? 1 : 7 * Math.ceil(days / (7 * MAX_DAY_BINS))
  const edges = Array.from({ length: Math.ceil(days / width) + 1 }, (_, i) =>
    Math.min(study.end, Math.max(study.start, first + i * width * DAY)),
  )
  return { edges, name: width === 1 ? 'day' : `${width} days` }
}

export function countBlocks(problem: Problem, posterior: TimePosterior): Block[] {
  const { axis, study, records, options } = problem
  const { edges: positions, name } = countBins(problem)
  const edges = positions.map((position) => shareOfPeriod(study, position))
  const binOf = (time: number): number => Math.max(0, countUpTo(edges, time, edges.length - 1) - 1)
  const exact = edges.slice(1).map(() => 0)
  for (const atom of records.atoms) exact[binOf(atom)]++

  const expectedUnder = (intensity: Intensity): number[] => {
    const counts = [...exact]
    records.from.forEach((from, i) => {
      const to = records.to[i]
      const mass = intensity.mass(from, to)
      for (let bin = binOf(from); bin < counts.length && edges[bin] < to; bin++) {
        counts[bin] += intensity.mass(Math.max(from, edges[bin]), Math.min(to, edges[bin + 1])) / mass
      }
    })
    return counts
  }
  const states = evenlySpaced(posterior.realisations, affordable(2e6, records.from.length, 200, 8000))
  const drawn = exact.map((count) => new Float64Array(states.length).fill(count))
  states.forEach((state, draw) => {
    for (let i = 0; i < records.from.length; i++) drawn[binOf(state.timeOf(i))][draw]++
  })
  const summaries = drawn.map((counts) => summarise(counts, options.level))

  const bins = { x: positions.slice(0, -1).map(axis.show), xEnd: positions.slice(1).map(axis.show) }
  const axes = { x: { label: 'Time', format: axis.format }, y: { label: `Events per ${name}` } }
  return [
    {
      id: 'counts',
      kind: 'curve',
      shape: 'step',
      title: `Events per ${name}`,
      caption:
        `How many of the recorded events fell in each stretch, with ${formatLevel(options.level)} limits. ` +
        'The bars share each event evenly over its interval.',
      legend: 'Expected count',
      columns: {
        ...bins,
        mean: posterior.intensity ? expectedUnder(posterior.intensity) : summaries.map(({ mean }) => mean),
        lower: summaries.map(({ lower }) => lower),
        upper: summaries.map(({ upper }) => upper),
      },
      axes,
      over: ['counts-even'],
    },
    {
      id: 'counts-even',
      kind: 'bars',
      placement: 'layer',
      title: `Aoristic weights per ${name}`,
      legend: 'Aoristic weights',
      columns: { ...bins, value: expectedUnder(FLAT_INTENSITY) },
      axes,
    },
  ]
}
