/** One chain holds the fit with the order and the fit without it, side by side. */
import type { Kernel, Quantity, Sampler } from '../../../inference/sampler.ts'
import { drawNormal } from '../../../numerics/random.ts'
import type { Rng } from '../../../numerics/rng.ts'
import { sum } from '../../../numerics/statistics.ts'
import { estimateName } from '../../estimates.ts'
import { describeTime } from '../follow-up.ts'
import { JointMoves } from './joint-moves.ts'
import { type Cells, Hazard, Pair } from './pair.ts'
import type { PreparedOrder } from './prepare.ts'
import { SingleSite } from './single-site.ts'

type Method = PreparedOrder['method']

/** Sweeps to an iteration. Summarising a draw costs more than making one, so kept draws are worth spacing out. */
const PASSES: Record<Method, number> = { sweep: 4, 'single-site': 20, coupled: 5 }

interface Variant {
  name: string
  words: string
  isConstrained: boolean
  method: Method
}

/** The first two give the curves. The last is always free and independent, and gives the probability of the order. */
function variantsOf(method: Method): Variant[] {
  const variants: Variant[] = [
    { name: 'constrained', words: 'with the order', isConstrained: true, method },
    { name: 'unconstrained', words: 'without the order', isConstrained: false, method },
    { name: 'independent', words: 'without the order or coupling', isConstrained: false, method: 'sweep' },
  ]
  return method === 'coupled' ? variants : variants.slice(0, 2)
}

export class Fit {
  readonly pair: Pair
  /** Over the sweeps of the last step: the share of single-site proposals accepted, and of states that were in order. */
  acceptance = 0
  inOrder = 0
  private readonly passes: number
  private readonly sites: SingleSite
  private readonly joint?: JointMoves

  /** It starts in order, with a flat hazard on each side of a rate near the pooled one. */
  constructor(rng: Rng, cells: Cells[], isConstrained: boolean, method: Method) {
    const rate =
      sum(cells.map(({ a0, events }) => a0 + sum(events))) / sum(cells.map(({ b0, exposure }) => b0 + sum(exposure)))
    const level = rate * Math.exp(0.3 * drawNormal(rng))
    this.pair = new Pair(new Hazard(cells[0], 1.1 * level), new Hazard(cells[1], 0.9 * level), isConstrained)
    this.passes = PASSES[method]
    this.sites = new SingleSite(rng, this.pair, method === 'coupled')
    if (method === 'sweep') this.joint = new JointMoves(rng, this.pair)
  }

  step(): void {
    let accepted = 0
    let ordered = 0
    for (let pass = 0; pass < this.passes; pass++) {
      accepted += this.sites.sweep()
      this.joint?.sweep()
      if (this.pair.measureGaps() >= 0) ordered++
    }
    this.acceptance = accepted / this.passes
    this.inOrder = ordered / this.passes
  }
}

interface Watched extends Quantity {
  read(fit: Fit): number
}

function watchedIn({ settings, width }: PreparedOrder, variant: Variant): Watched[] {
  const { groups, start, end, unit } = settings.followUp
  const watch = (id: string, label: string, read: Watched['read'], ...qualifiers: (string | number)[]): Watched => ({
    name: estimateName(id, ...qualifiers, variant.name),
    label: `${label}, ${variant.words}`,
    read,
  })
  const ofGroups = (['shorter', 'longer'] as const).flatMap((side, g) => {
    const { name } = groups[g]
    return [
      watch('logLikelihood', `Log likelihood, ${name}`, ({ pair }) => pair[side].logLikelihood(), name),
      watch(
        'logFirstHazard',
        `Log of the first hazard, ${name}`,
        ({ pair }) => Math.log(pair[side].levels[0] / width),
        name,
      ),
      ...[0.25, 0.5, 1].map((share) => {
        const time = start + share * (end - start)
        const label = `Cumulative hazard at ${describeTime(time, unit)}, ${name}`
        return watch('cumulativeHazard', label, ({ pair }) => pair[side].cumulative(share), time, name)
      }),
    ]
  })
  return [
    ...ofGroups,
    watch('finalGap', 'Final difference in cumulative hazard', ({ pair: { gaps } }) => gaps[gaps.length - 1]),
    watch('acceptance', 'Single-site proposals accepted', ({ acceptance }) => acceptance),
    ...(variant.isConstrained ? [] : [watch('inOrder', 'Share of draws in order', ({ inOrder }) => inOrder)]),
  ]
}

function kernelOf(fits: Fit[], watched: Watched[][]): Kernel {
  const shown = fits.slice(0, 2).flatMap(({ pair }) => [pair.shorter.levels, pair.longer.levels])
  return {
    step: () => fits.forEach((fit) => fit.step()),
    record(values) {
      let index = 0
      for (let f = 0; f < fits.length; f++) for (const quantity of watched[f]) values[index++] = quantity.read(fits[f])
    },
    snapshot() {
      const packed = new Float64Array(shown.length * shown[0].length)
      shown.forEach((levels, i) => packed.set(levels, i * levels.length))
      return packed
    },
  }
}

/** One group's levels in a snapshot. */
export function levelsIn(snapshot: Float64Array, isConstrained: boolean, group: number): Float64Array {
  const count = snapshot.length / 4
  const from = ((isConstrained ? 0 : 2) + group) * count
  return snapshot.subarray(from, from + count)
}

export function sampler(prepared: PreparedOrder): Sampler {
  const variants = variantsOf(prepared.method)
  const watched = variants.map((variant) => watchedIn(prepared, variant))
  return {
    quantities: watched.flat().map(({ name, label }) => ({ name, label })),
    warmup: 100,
    draws: 400,
    maxIterations: 16_000,
    init: (rng) =>
      kernelOf(
        variants.map(({ isConstrained, method }) => new Fit(rng, prepared.cells, isConstrained, method)),
        watched,
      ),
  }
}
