/** The samplers that give independent draws: their settings, and how each is made. */
import { InputError } from '../../../contract/errors.ts'
import { formatCount } from '../../../contract/wording.ts'
import type { Window } from '../../../geometry/window.ts'
import { type Cost, DominatedCftp, usualBudget } from '../../../inference/dominated-cftp.ts'
import type { Rng } from '../../../numerics/rng.ts'
import { ClanOfAncestors } from './clan.ts'
import { boundOf, type Law, rangeOf } from './interaction.ts'
import { latticeSites, MonotoneGibbs, MultigammaGibbs } from './lattice.ts'
import { cellsOfMesh, exactCells, ExactMetropolisHastings, leastMesh } from './metropolis-hastings.ts'
import { MAX_BUDGET, type MethodName } from './options.ts'
import { type Coupler, Process } from './process.ts'

const USUAL_BIRTH_PROBABILITY = 0.1
const MAX_CELLS = 4_000_000
/** The usual lattice expects at most this many points in a cell, which loses at most 2% of them. */
const POINTS_PER_SITE = 0.02
const CELLS_PER_RANGE = 4
/** Visiting every site takes log(sites) steps for each, and coalescing a few times that. */
const STEPS_PER_SITE = 64

export interface Algorithm {
  method: MethodName
  budget: number
  mesh?: number
  birthProbability?: number
}

export const isLattice = (method: MethodName): boolean => method.startsWith('lattice')

function checkCells([across, up]: [number, number]): number {
  if (across * up <= MAX_CELLS) return across * up
  throw new InputError(
    `This method would need over ${formatCount(MAX_CELLS)} cells. Lower the option "mesh" or "beta", or choose ` +
      'coupling from the past ("cftp") as the "method".',
  )
}

function latticeAlgorithm(
  law: Law,
  window: Window,
  { method, ...given }: Partial<Algorithm>,
): Omit<Algorithm, 'method'> {
  const isCrossOnly = law.kind === 'pairwise' && law.hardCore === 0 && law.gamma.every((row, i) => row[i] === 1)
  if (method === 'lattice-monotone' && !(isCrossOnly && law.beta.length === 2)) {
    throw new InputError(
      'The monotone lattice sampler needs two types that interact only with each other. Choose ' +
        '"lattice-multigamma" as the "method", which suits any model.',
    )
  }
  const [xmin, ymin, xmax, ymax] = window.bounds
  const side = Math.min(Math.sqrt(POINTS_PER_SITE / boundOf(law)), rangeOf(law) / CELLS_PER_RANGE)
  const mesh = given.mesh ?? Math.floor(Math.max(xmax - xmin, ymax - ymin) / side + 1e-6) + 1
  checkCells(cellsOfMesh(window, mesh))
  const sites = latticeSites(window, mesh).length / 2
  if (sites === 0) throw new InputError('No cell of the lattice has its centre in the window. Raise the option "mesh".')
  return { mesh, budget: given.budget ?? Math.min(MAX_BUDGET, Math.max(usualBudget(0), STEPS_PER_SITE * sites)) }
}

/** Fills in the sampler's settings, and refuses one that cannot serve. */
export function resolveAlgorithm(
  law: Law,
  window: Window,
  given: Partial<Algorithm> & Pick<Algorithm, 'method'>,
): Algorithm {
  const { method, birthProbability = USUAL_BIRTH_PROBABILITY } = given
  if (isLattice(method)) return { method, ...latticeAlgorithm(law, window, given) }
  const expected = boundOf(law) * window.area
  const budget = given.budget ?? usualBudget(expected)
  if (method !== 'metropolis-hastings') return { method, budget }
  const least = leastMesh(window, expected, birthProbability)
  const { mesh = least } = given
  if (mesh < least) {
    throw new InputError(
      `Metropolis-Hastings is exact only with small cells. Raise the option "mesh" to at least ${formatCount(least)}.`,
    )
  }
  checkCells(exactCells(window, mesh))
  return { method, budget, mesh, birthProbability }
}

function couplerOf(process: Process, law: Law, window: Window, algorithm: Algorithm, firstTime?: number): Coupler {
  const { method, budget, mesh = 1, birthProbability = USUAL_BIRTH_PROBABILITY } = algorithm
  switch (method) {
    case 'cftp':
      return new DominatedCftp(process, budget, firstTime)
    case 'clan-range':
    case 'clan-index':
      return new ClanOfAncestors(process, budget, method === 'clan-index')
    case 'metropolis-hastings':
      return new ExactMetropolisHastings(process, { cells: exactCells(window, mesh), birthProbability, budget })
    case 'lattice-monotone':
      return new MonotoneGibbs([process, new Process(law, window)], latticeSites(window, mesh), budget)
    case 'lattice-multigamma':
      return new MultigammaGibbs(process, latticeSites(window, mesh), budget)
    case 'birth-death':
      throw new Error('A birth-death chain gives no independent draws.')
  }
}

/** The sizes of the upper and lower processes, by the number of jumps still to come. */
export interface Squeeze {
  jumpsLeft: number[]
  upper: number[]
  lower: number[]
}

const SQUEEZE_POINTS = 300

export class Simulator {
  /** Holds the latest draw. */
  readonly process: Process
  private readonly coupler: Coupler
  private readonly budget: number

  /** `firstTime` is how far back coupling from the past looks at first. */
  constructor(law: Law, window: Window, algorithm: Algorithm, firstTime?: number) {
    this.process = new Process(law, window)
    this.coupler = couplerOf(this.process, law, window, algorithm, firstTime)
    this.budget = algorithm.budget
  }

  /** Throws OverBudget rather than run on. */
  draw(rng: Rng): Cost {
    this.process.allowWork(this.budget)
    return this.coupler.draw(rng)
  }

  /** For the latest draw, if its sampler has upper and lower processes. */
  squeeze({ jumps }: Cost): Squeeze | undefined {
    const { process, coupler } = this
    if (!coupler.replay) return undefined
    const squeeze: Squeeze = { jumpsLeft: [], upper: [], lower: [] }
    const stride = Math.max(1, Math.ceil(jumps / SQUEEZE_POINTS))
    let left = jumps
    const watch = (): void => {
      if (left === jumps || left % stride === 0) {
        squeeze.jumpsLeft.push(left)
        squeeze.upper.push(process.settled + process.unsettled)
        squeeze.lower.push(process.settled)
      }
      left--
    }
    process.allowWork(this.budget)
    coupler.replay(watch)
    watch()
    return squeeze
  }
}
