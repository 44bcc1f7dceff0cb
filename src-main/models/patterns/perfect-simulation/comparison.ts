/** Sets an observed pattern against the simulated ones: K, cross-K and the count. */
import type { Notice } from '../../../contract/notice.ts'
import type { Block } from '../../../contract/result.ts'
import { countOf, formatCount, formatNumber, listOf } from '../../../contract/wording.ts'
import type { Points } from '../../../geometry/neighbours.ts'
import type { Conclusions } from '../../model.ts'
import { type Envelope, envelopeBlocks, globalEnvelope, isRejected, stretchesBeyond } from '../envelope.ts'
import { distancesUpTo, SecondOrder, usualReach } from '../second-order.ts'
import { rangeOf } from './interaction.ts'
import type { Simulation } from './prepare.ts'
import { POINT_SIZE } from './process.ts'

const STEPS = 48
const MAIN_CURVES = 2

/** Far enough to see past the interaction and the nearest neighbours. */
function distancesOf({ law, pattern: { window, x } }: Simulation): Float64Array {
  const wanted = Math.max(3 * rangeOf(law), 1.5 * Math.sqrt(window.area / x.length))
  return distancesUpTo(Math.min(wanted, usualReach(window, x.length)), STEPS)
}

/** The types from which a cross-K runs to all the others. With two, the second would repeat the first. */
function crossTypes({ typeNames: { length } }: Simulation): number[] {
  return Array.from({ length: length > 2 ? length : length - 1 }, (_, type) => type)
}

function pointsIn(packed: Float64Array, isWanted: (type: number) => boolean): Points {
  const starts: number[] = []
  for (let at = 0; at < packed.length; at += POINT_SIZE) if (isWanted(packed[at + 2])) starts.push(at)
  return { x: Float64Array.from(starts, (at) => packed[at]), y: Float64Array.from(starts, (at) => packed[at + 1]) }
}

/** Gives a packed pattern's cross-K curves and then its K, end to end. Undefined when nothing was observed. */
export function curvesOf(simulation: Simulation): ((packed: Float64Array) => Float64Array) | undefined {
  const { pattern, options, observedTypes } = simulation
  if (!observedTypes) return undefined
  const distances = distancesOf(simulation)
  const pairs = (options.draws * Math.PI * (pattern.x.length * distances[STEPS]) ** 2) / pattern.window.area
  let made: SecondOrder | undefined
  return (packed) => {
    const estimator = (made ??= new SecondOrder(pattern.window, distances, { correction: options.correction, pairs }))
    const cross = crossTypes(simulation).map((from) =>
      estimator.of(
        pointsIn(packed, (type) => type === from),
        pointsIn(packed, (type) => type !== from),
      ),
    )
    return Float64Array.from([...cross, estimator.of(pointsIn(packed, () => true))].flatMap(({ K }) => [...K]))
  }
}

interface Curve {
  id: string
  title: string
  /** Completes "more pairs ...". */
  pairs: string
  observed: Float64Array
  envelope: Envelope
}

function splitCurves(simulation: Simulation, observed: Float64Array, envelope: Envelope): Curve[] {
  const { typeNames } = simulation
  const names = crossTypes(simulation).map((type) => {
    const others = typeNames.length > 2 ? 'other types' : `"${typeNames[1]}"`
    return {
      id: typeNames.length > 2 ? `cross-K-${type + 1}` : 'cross-K',
      title: `Cross-K from "${typeNames[type]}" to ${others}, against the model`,
      pairs: `pairs of "${typeNames[type]}" and ${others}`,
    }
  })
  return [...names, { id: 'K', title: 'K of all events, against the model', pairs: 'pairs' }].map((name, index) => {
    const part = (values: Float64Array): Float64Array => values.subarray(index * (STEPS + 1), (index + 1) * (STEPS + 1))
    const { lower, upper, centre } = envelope
    const band = { ...envelope, lower: part(lower), upper: part(upper), centre: part(centre) }
    return { ...name, observed: part(observed), envelope: band }
  })
}

function departuresOf(curves: Curve[], distances: Float64Array, unit: string): string[] {
  return curves.flatMap(({ pairs, observed, envelope }) =>
    (['above', 'below'] as const).flatMap((side) => {
      const stretches = stretchesBeyond(distances, observed, envelope, side)
      if (stretches.length === 0) return []
      const ends = new Set([stretches[0][0], stretches[stretches.length - 1][1]].map((end) => formatNumber(end)))
      return `${side === 'above' ? 'more' : 'fewer'} ${pairs} within distances of ${[...ends].join(' to ')} ${unit}`
    }),
  )
}

/** Two-sided, with the observed count taken as one more draw. */
function countP(observed: number, counts: number[]): number {
  const tails = [counts.filter((count) => count <= observed), counts.filter((count) => count >= observed)]
  return Math.min(1, (2 * (1 + Math.min(...tails.map(({ length }) => length)))) / (counts.length + 1))
}

export function reportComparison(simulation: Simulation, simulated: Float64Array[], counts: number[]): Conclusions {
  const { pattern, observedTypes, options } = simulation
  const measure = curvesOf(simulation)
  if (!measure || !observedTypes) return { findings: [], estimates: {}, blocks: [] }
  const { x, y, units } = pattern
  const { level } = options
  const observed = measure(Float64Array.from([...x].flatMap((_, i) => [x[i], y[i], observedTypes[i], 0])))
  const envelope = globalEnvelope(observed, simulated, level)
  const distances = distancesOf(simulation)
  const curves = splitCurves(simulation, observed, envelope)
  const pOfCount = countP(x.length, counts)

  const evidence = `(Monte Carlo p = ${formatNumber(envelope.p, 2)}, from ${countOf(simulated.length, 'pattern')})`
  const departures = departuresOf(curves, distances, units.length)
  const how = departures.length > 0 ? `: there are ${listOf(departures, 3)}` : ''
  const findings = [
    isRejected(envelope)
      ? `The observed events are spaced unlike the model's patterns ${evidence}${how}.`
      : `The spacing of the observed events does not rule this model out ${evidence}. Other models may fit as well.`,
  ]
  if (isRejected({ p: pOfCount, level })) {
    findings.push(
      `The model seldom gives a count like the observed ${formatCount(x.length)} (p = ${formatNumber(pOfCount, 2)}). ` +
        'Adjust beta before judging the spacing.',
    )
  }
  const notices: Notice[] = [
    { level: 'info', text: 'The p-values are conservative where the parameters were chosen to suit these events.' },
  ]
  if (!isRejected({ p: 1 / (simulated.length + 1), level })) {
    const text = `With ${countOf(simulated.length, 'pattern')} the test can never reject the model. Ask for more draws.`
    notices.push({ level: 'warning', text })
  }
  const blocks = curves.flatMap(({ id, title, observed: curve, envelope: band }, index): Block[] => {
    const block: Omit<Block, 'kind' | 'columns'> = {
      id,
      title,
      caption:
        'Above the band, the events have more neighbours within that distance than the model gives; below it, ' +
        'fewer. One test covers every distance and every curve.',
      axes: { x: { label: `Distance (${units.length})` }, y: { label: `K (${units.length}²)` } },
      placement: index < MAIN_CURVES ? 'main' : 'detail',
    }
    return envelopeBlocks(block, distances, curve, band, 'Simulated patterns')
  })
  const estimates = {
    p: { mean: envelope.p, label: 'Monte Carlo p-value of the spacing' },
    countP: { mean: pOfCount, label: 'Monte Carlo p-value of the count' },
  }
  return { findings, estimates, blocks, notices }
}
