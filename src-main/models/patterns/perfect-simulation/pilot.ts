/** Finds out cheaply that a large pattern will not coalesce. */
import type { Window } from '../../../geometry/window.ts'
import { seededRng } from '../../../numerics/rng.ts'
import { patchOf } from './intensity.ts'
import { boundOf, type Law } from './interaction.ts'
import { isLattice, type Algorithm, resolveAlgorithm, Simulator } from './samplers.ts'

/** Points proposed in the pilot, and the fewest for which one is worth running. */
const PILOT_POINTS = 1500
const LEAST_POINTS = 6000

/**
 * Throws OverBudget if a small patch cannot coalesce on twice its share of the budget. It
 * has its own random numbers, so passing it says nothing about the draws.
 */
export function runPilot(law: Law, window: Window, algorithm: Algorithm): void {
  const expected = boundOf(law) * window.area
  if (expected < LEAST_POINTS) return
  const patch = patchOf(window, PILOT_POINTS / boundOf(law))
  const [xmin, ymin, xmax, ymax] = window.bounds
  const { method, mesh = 1 } = algorithm
  const small = resolveAlgorithm(law, patch, {
    ...algorithm,
    budget: Math.ceil((2 * algorithm.budget * PILOT_POINTS) / expected),
    mesh: isLattice(method) ? Math.ceil((mesh * patch.bounds[2]) / Math.max(xmax - xmin, ymax - ymin)) : undefined,
  })
  new Simulator(law, patch, small).draw(seededRng(0, 'pilot'))
}
