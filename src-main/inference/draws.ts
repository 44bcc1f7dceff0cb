/** The kept draws of a fit, and the summaries that results are made of. */
import type { Estimate, Monitor } from '../contract/result.ts'
import { mean, quantileOfSorted, sorted, variance } from '../numerics/statistics.ts'
import type { ChainDraws } from './chain.ts'
import { diagnose } from './diagnostics.ts'
import type { Quantity } from './sampler.ts'

export interface Summary {
  mean: number
  sd: number
  median: number
  lower: number
  upper: number
  /** The central 50%. */
  innerLower: number
  innerUpper: number
}

export function summarise(values: ArrayLike<number>, level: number): Summary {
  const ascending = sorted(values)
  return {
    mean: mean(values),
    sd: values.length > 1 ? Math.sqrt(variance(values)) : 0,
    median: quantileOfSorted(ascending, 0.5),
    lower: quantileOfSorted(ascending, (1 - level) / 2),
    upper: quantileOfSorted(ascending, (1 + level) / 2),
    innerLower: quantileOfSorted(ascending, 0.25),
    innerUpper: quantileOfSorted(ascending, 0.75),
  }
}

/** The columns of a curve block, from the summary at each x. */
export function bandColumns(summaries: Summary[]): Record<string, number[]> {
  const names = ['mean', 'lower', 'upper', 'innerLower', 'innerUpper'] as const
  return Object.fromEntries(names.map((name) => [name, summaries.map((summary) => summary[name])]))
}

/** The diagnostics that exist. JSON has no infinity, so chains that never meet get a huge R-hat instead. */
export function diagnosticsOf(values: Float64Array, chains: number): Omit<Monitor, 'name' | 'label'> {
  const { rhat, essBulk, essTail, mcse } = diagnose(values, chains)
  const figures = { mcse, rhat: Math.min(rhat, 1e6), essBulk, essTail }
  return Object.fromEntries(Object.entries(figures).filter(([, figure]) => Number.isFinite(figure)))
}

/** One quantity's draws, chain after chain, from chains that hold `width` quantities to a draw. */
export function columnOf(chains: Float64Array[], width: number, index: number): Float64Array {
  const perChain = chains[0].length / width
  const column = new Float64Array(chains.length * perChain)
  chains.forEach((values, chain) => {
    for (let draw = 0; draw < perChain; draw++) column[chain * perChain + draw] = values[draw * width + index]
  })
  return column
}

export class Draws {
  /** Kept draws over all chains. */
  readonly count: number
  /** Kernel snapshots from all chains, evenly spaced in each. Fewer than `count` when they are large. */
  readonly snapshots: Float64Array[]
  private readonly chains: Float64Array[]
  private readonly quantities: Quantity[]
  private readonly indexByName: Map<string, number>

  constructor(quantities: Quantity[], chains: ChainDraws[]) {
    this.quantities = quantities
    this.indexByName = new Map(quantities.map(({ name }, index) => [name, index]))
    this.chains = chains.map(({ values }) => values)
    this.snapshots = chains.flatMap(({ snapshots }) => snapshots)
    this.count = (chains.length * chains[0].values.length) / quantities.length
  }

  /** A quantity's draws, chain after chain. */
  column(name: string): Float64Array {
    return columnOf(this.chains, this.quantities.length, this.indexOf(name))
  }

  /** A quantity's estimate, with its diagnostics and label. */
  estimate(name: string, level: number): Estimate {
    return { ...this.estimateOf(this.column(name), level), label: this.quantities[this.indexOf(name)].label }
  }

  /** The same for values worked out draw by draw from columns. Their diagnostics count towards the verdict. */
  estimateOf(values: Float64Array, level: number): Estimate {
    const { mean, sd, median, lower, upper } = summarise(values, level)
    return { mean, sd, median, lower, upper, ...diagnosticsOf(values, this.chains.length) }
  }

  private indexOf(name: string): number {
    const index = this.indexByName.get(name)
    if (index === undefined) throw new Error(`The sampler records no quantity named "${name}".`)
    return index
  }
}
