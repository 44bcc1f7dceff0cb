/** The additive model (Huang 2014, 2.1): Poisson events with the marks p Z(x) + (1 - p) M(x). */
import { InputError } from '../../../contract/errors.ts'
import type { Block } from '../../../contract/result.ts'
import { formatNumber } from '../../../contract/wording.ts'
import { Neighbours } from '../../../geometry/neighbours.ts'
import type { Window } from '../../../geometry/window.ts'
import { choleskyOf } from '../../../numerics/cholesky.ts'
import { drawNormal, drawPoisson } from '../../../numerics/random.ts'
import type { Rng } from '../../../numerics/rng.ts'
import { distanceBetween, pointsAt } from '../kriging.ts'
import { MarkCovariance } from '../mark-covariance.ts'
import type { KrigingOptions } from './options.ts'

const MOST_AROUND = 1e6
/** Keeps the field's matrix positive definite, through rounding, when its range dwarfs the window. */
const JITTER = 1e-10

export type Design = Required<Pick<KrigingOptions, `simulated${'Events' | 'Weight' | 'Variance' | 'Range' | 'Radius'}`>>

/** Events beyond the window count as neighbours too, so they are drawn in a box with a margin of the radius. */
function expectedInBox(
  { bounds: [x0, y0, x1, y1], area }: Window,
  { simulatedEvents, simulatedRadius }: Design,
): number {
  return (simulatedEvents * (x1 - x0 + 2 * simulatedRadius) * (y1 - y0 + 2 * simulatedRadius)) / area
}

export function designOf(window: Window, options: KrigingOptions): Design {
  const side = Math.sqrt(window.area)
  const {
    simulatedEvents,
    simulatedWeight,
    simulatedVariance,
    simulatedRange = side / 4,
    simulatedRadius = side / 20,
  } = options
  const design = { simulatedEvents, simulatedWeight, simulatedVariance, simulatedRange, simulatedRadius }
  if (!options.simulate || expectedInBox(window, design) <= MOST_AROUND) return design
  throw new InputError(
    'Too many events would lie around the window. Lower the option "simulatedRadius" or "simulatedEvents".',
  )
}

/** (2.2): s1 = p² sigma² and s2 = (1 - p)² lambda pi r². */
export function covarianceOfDesign({ area }: Window, design: Design): MarkCovariance {
  const { simulatedEvents, simulatedWeight: p, simulatedVariance, simulatedRange, simulatedRadius: r } = design
  return new MarkCovariance(
    [
      { shape: 'exponential', variance: p * p * simulatedVariance, range: simulatedRange },
      { shape: 'disc', variance: ((1 - p) ** 2 * simulatedEvents * Math.PI * r * r) / area, range: r },
    ],
    0,
  )
}

/** M counts the event itself. */
export function simulateAdditive(window: Window, design: Design, rng: Rng): Record<'x' | 'y' | 'mark', Float64Array> {
  const { simulatedWeight: p, simulatedVariance, simulatedRange, simulatedRadius: r } = design
  const [x0, y0, x1, y1] = window.bounds
  const count = drawPoisson(rng, expectedInBox(window, design))
  const along = (from: number, to: number): Float64Array =>
    new Float64Array(count).map(() => from - r + rng() * (to - from + 2 * r))
  const all = { x: along(x0, x1), y: along(y0, y1) }
  const inside = pointsAt(
    all,
    Int32Array.from(all.x.keys()).filter((i) => window.contains(all.x[i], all.y[i])),
  )
  const { x, y } = inside
  const factor = choleskyOf(x.length, (i, j) =>
    i === j ? 1 + JITTER : Math.exp(-distanceBetween(inside, i, x[j], y[j]) / simulatedRange),
  )
  if (!factor) throw new Error('The covariance of the simulated field is not positive definite.')
  const field = factor.multiplyLower(x.map(() => drawNormal(rng)))
  const neighbours = new Neighbours(all)
  const mark = field.map((z, i) => p * Math.sqrt(simulatedVariance) * z + (1 - p) * neighbours.within(x[i], y[i], r))
  return { x, y, mark }
}

export function simulatedBlock(window: Window, design: Design, rng: Rng): Block {
  const { x, y, mark } = simulateAdditive(window, design, rng)
  const [field, disc] = covarianceOfDesign(window, design).parts.map(
    ({ variance, range }) => `variance ${formatNumber(variance)}, range ${formatNumber(range)}`,
  )
  return {
    id: 'simulated',
    title: 'Simulated events from the additive model',
    caption: `Their covariance is exponential (${field}) plus disc overlap (${disc}). They owe nothing to the data.`,
    kind: 'points',
    columns: { x: [...x], y: [...y], mark: [...mark] },
    channels: { value: 'mark' },
    axes: { value: { label: 'Mark', zero: false } },
    keepAs: 'points',
  }
}
