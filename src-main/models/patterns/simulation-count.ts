/** How many simulations a Monte Carlo test gets, and how they are shared among tasks. */
import { InputError } from '../../contract/errors.ts'
import { countOf, formatLevel, formatNumber } from '../../contract/wording.ts'

const USUAL_COUNTS = [999, 499, 199, 99, 39, 19]
const BATCHES = 8

export interface SimulationCount {
  simulations: number
  /** Present when the default was cut. It completes "To answer quickly, ...". */
  saving?: string
}

/** What the analyst asked for, or the most that are `affordable`, but at least `floor` and enough for the level. */
export function simulationCount(
  { simulations: asked, level }: { simulations?: number; level: number },
  affordable: number,
  floor: number,
): SimulationCount {
  const fewest = Math.ceil(1 / (1 - level) - 1 - 1e-9)
  if (asked !== undefined) {
    if (asked === 0 || asked >= fewest) return { simulations: asked }
    throw new InputError(
      `A test at the ${formatLevel(level)} level needs at least ${countOf(fewest, 'simulation')}. Ask for more, or lower the level.`,
    )
  }
  const simulations = Math.max(fewest, floor, USUAL_COUNTS.find((count) => count <= affordable) ?? 0)
  if (simulations >= USUAL_COUNTS[0]) return { simulations }
  const saving = `the tests use ${countOf(simulations, 'simulation')} instead of ${USUAL_COUNTS[0]}, so p cannot fall below ${formatNumber(1 / (simulations + 1))}`
  return { simulations, saving }
}

/** The sizes of the batches, none of them empty. */
export function batchesOf(simulations: number): number[] {
  return Array.from({ length: BATCHES }, (_, batch) => Math.floor((simulations + batch) / BATCHES)).filter(Boolean)
}

/** "p = 0.3 from 999 simulations". */
export function describeP(p: number, simulations: number): string {
  const [value, count] = [formatNumber(p, 2), countOf(simulations, 'simulation')]
  return p * (simulations + 1) < 1.5 ? `p = ${value}, the least that ${count} can give` : `p = ${value} from ${count}`
}
