/** How a law's beta relates to the number of points that it gives. */
import { rectangleRing } from '../../../geometry/rings.ts'
import { Window } from '../../../geometry/window.ts'
import { OverBudget, usualBudget } from '../../../inference/dominated-cftp.ts'
import { seededRng } from '../../../numerics/rng.ts'
import { sum } from '../../../numerics/statistics.ts'
import { BirthDeathChain } from './birth-death.ts'
import type { AreaLaw, Law, PairwiseLaw } from './interaction.ts'
import { Process } from './process.ts'

/** About how many misaligned pairs of segments there are for each crossing pair, when they lie at random. */
const MISALIGNED_PER_CROSSING = 0.6
/** The chance that two uniform points in a disc are within its radius of each other. */
const CLOSE_IN_DISC = 1 - (3 * Math.sqrt(3)) / (4 * Math.PI)
/** Tuning beta by simulation: the points aimed at, the most that may be proposed, and the adjustments made. */
const TUNING = { points: 300, mostProposed: 20_000, rounds: 120 }

/** The mean of exp(l / lmax - 1): how far the Candy model's taste for long segments thins it. */
function meanWeight(law: Law): number {
  const spread = law.kind === 'candy' ? 1 - law.minLength / law.length : 0
  return spread === 0 ? 1 : -Math.expm1(-spread) / spread
}

/** Points per unit area of the plane if there were no interaction. */
export function freeIntensity(law: Law): number {
  return (sum(law.beta) / law.beta.length) * meanWeight(law)
}

/** The mean of 1 minus a pair's factor, over the disc in which they can interact. */
function strengthOf({ gamma, r, hardCore, sigma }: PairwiseLaw, i: number, j: number): number {
  const [core, outer] = [hardCore ** 2, Math.max(hardCore, r[i][j]) ** 2]
  if (sigma === undefined || gamma[i][j] === 1) return 1 - gamma[i][j] * (1 - core / outer)
  return (core + sigma ** 2 * Math.log((outer + sigma ** 2) / (core + sigma ** 2))) / outer
}

function perimeterOf({ edges: { ax, ay, bx, by } }: Window): number {
  return sum(ax.map((x, edge) => Math.hypot(bx[edge] - x, by[edge] - ay[edge])))
}

/** A rectangle of this area to stand in for a larger window: a square, or a strip if the window is narrower. */
export function patchOf(window: Window, area: number): Window {
  const height = Math.min(Math.sqrt(area), (2 * window.area) / perimeterOf(window))
  return new Window({ polygons: [[rectangleRing([0, 0, area / height, height])]] })
}

/** Roughly the mean area of a disc that lies in the window, when its centre does. */
function discInside(radius: number, window: Window): number {
  const { area } = window
  return Math.min(area, (Math.PI * radius ** 2) / (1 + (2 * perimeterOf(window) * radius) / (3 * Math.PI * area)))
}

/** The virial series of log(beta / intensity), as far as triangles of points. */
function pairwiseBeta(law: PairwiseLaw, intensities: number[], window: Window): number[] {
  const discs = new Map([...new Set(law.r.flat())].map((r) => [r, discInside(Math.max(law.hardCore, r), window)]))
  return intensities.map((intensity, i) => {
    const excluding = intensities.map((other, j) => other * strengthOf(law, i, j) * (discs.get(law.r[i][j]) ?? 0))
    const triangles = excluding.map((first, j) => first * sum(excluding.map((next, k) => next * strengthOf(law, j, k))))
    return law.beta.length * intensity * Math.exp(sum(excluding) + (CLOSE_IN_DISC / 2) * sum(triangles))
  })
}

/** Starts from the beta that would suit Poisson neighbours, which bunching makes far too high, and tunes it on a chain. */
function areaBeta(law: AreaLaw, intensity: number, window: Window): number {
  const start = intensity * Math.exp(law.eta * Math.exp(-intensity * discInside(law.r, window)))
  const patch = intensity * window.area > TUNING.points ? patchOf(window, TUNING.points / intensity) : window
  const process = new Process({ ...law, beta: [start] }, patch)
  if (process.expected > TUNING.mostProposed) return start
  const [chain, rng] = [new BirthDeathChain(process), seededRng(0, 'tuning')]
  let factor = 1
  process.allowWork(usualBudget(0))
  try {
    for (let round = 0; round < TUNING.rounds; round++) {
      chain.run(Math.ceil(10 * intensity * patch.area), rng, factor * process.expected)
      const shortfall = Math.max(-1, 1 - process.settled / (intensity * patch.area))
      if (round >= 5) factor *= Math.exp(shortfall / (round + 5))
    }
  } catch (error) {
    if (!(error instanceof OverBudget)) throw error
  }
  return factor * start
}

/** The betas that give about these intensities. It is close at short ranges, and a starting point at long ones. */
export function betaFor(law: Law, intensities: number[], window: Window): number[] {
  if (law.kind === 'pairwise') return pairwiseBeta(law, intensities, window)
  const [intensity] = intensities
  if (law.kind === 'area') return [areaBeta(law, intensity, window)]
  const penalty = 1 - law.gammaCrossing + MISALIGNED_PER_CROSSING * (1 - law.gammaAlignment)
  return [(intensity / meanWeight(law)) * Math.exp(intensity * penalty * discInside(law.length / 2, window))]
}
