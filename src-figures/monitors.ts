/** Ranks and words the diagnostics of monitored quantities. */
import { type Block, type Convergence, MAX_RHAT, MIN_ESS, type Monitor } from '../src-main/contract/result.ts'
import { countOf, formatCount, formatNumber } from '../src-main/contract/wording.ts'
import { byName, MISSING } from './format.ts'
import { recordsBlock } from './table.ts'

export type Measure = 'rhat' | 'essBulk' | 'essTail' | 'mcse'
export type SortKey = Measure | 'label' | 'worst'

/** Over 1 where the measure fails its limit. */
function shortfall(monitor: Monitor, measure: Measure): number {
  const value = monitor[measure]
  if (value === undefined || measure === 'mcse') return 0
  return measure === 'rhat' ? (value - 1) / (MAX_RHAT - 1) : MIN_ESS / value
}

export function fails(monitor: Monitor, measure: Measure): boolean {
  return shortfall(monitor, measure) > 1
}

function worstShortfall(monitor: Monitor): number {
  return Math.max(shortfall(monitor, 'rhat'), shortfall(monitor, 'essBulk'), shortfall(monitor, 'essTail'))
}

/** Worst first, or by name, unless reversed. Quantities without the measure always come last. */
export function sortMonitors(monitors: Monitor[], key: SortKey, reversed: boolean): Monitor[] {
  const sign = reversed ? -1 : 1
  return monitors.toSorted((a, b) => {
    if (key === 'label') return sign * byName.compare(a.label, b.label)
    if (key === 'worst') return sign * (worstShortfall(b) - worstShortfall(a))
    const [first, second] = [a[key], b[key]]
    if (first === undefined || second === undefined) return Number(first === undefined) - Number(second === undefined)
    return sign * (key === 'rhat' || key === 'mcse' ? second - first : first - second)
  })
}

/** Rounded away from the limits, as in the verdict, so that a figure that fails never reads as one that passes. */
export function formatMeasure(monitor: Monitor, measure: Measure): string {
  const value = monitor[measure]
  if (value === undefined) return MISSING
  if (measure === 'mcse') return formatNumber(value, 2)
  return measure === 'rhat' ? (Math.ceil(value * 1000) / 1000).toFixed(3) : formatCount(Math.floor(value))
}

export function describeRun({ chains, warmup, iterations, draws, thin }: NonNullable<Convergence['run']>): string {
  const kept = `${countOf(draws, 'draw')} kept${thin > 1 ? ` (one in ${formatCount(thin)})` : ''}`
  return `${countOf(chains, 'chain')} of ${countOf(iterations, 'iteration')}, with the first ${formatCount(warmup)} discarded as warm-up and ${kept} from each.`
}

export function monitorsBlock(monitors: Monitor[]): Block {
  return recordsBlock('diagnostics', 'Diagnostics', monitors, ['name', 'label', 'rhat', 'essBulk', 'essTail', 'mcse'])
}
