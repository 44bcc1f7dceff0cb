/** The chains, and what is watched in them. Loci have no labels, so nothing watched belongs to one locus. */
import type { Quantity, Sampler } from '../../../inference/sampler.ts'
import { drawPoisson } from '../../../numerics/random.ts'
import type { Rng } from '../../../numerics/rng.ts'
import { extent } from '../../../numerics/statistics.ts'
import { Flanks } from './flanks.ts'
import { Moves } from './moves.ts'
import { PlaceProposal } from './places.ts'
import type { PreparedCross, Problem } from './prepare.ts'
import type { Scan } from './scan.ts'
import { pack } from './snapshots.ts'
import { State } from './state.ts'

const LEADING_CHROMOSOMES = 3
/** Residuals are kept with one draw in this many. It is odd, so that some survive thinning by powers of two. */
const RESIDUAL_SPACING = 7

interface Watched extends Quantity {
  read(state: State): number
}

/** The variance of the genetic values, as a share of that and the residual variance together. */
function explainedShare({ problem: { trait }, residuals, variance, loci }: State): number {
  if (loci.length === 0) return 0
  let total = 0
  let squares = 0
  for (let i = 0; i < trait.length; i++) {
    const value = trait[i] - residuals[i]
    total += value
    squares += value * value
  }
  const genetic = Math.max(0, squares - total ** 2 / trait.length) / (trait.length - 1)
  return genetic / (genetic + variance)
}

export function watchedIn({ problem, trait, codes }: PreparedCross, scans: Scan[]): Watched[] {
  const watched: Watched[] = []
  const watch = (name: string, label: string, read: Watched['read']): void => void watched.push({ name, label, read })
  const { centre, scale } = trait
  watch('loci', 'Number of loci', ({ loci }) => loci.length)
  watch('explained', 'Share of the variance that the loci explain', explainedShare)
  watch(
    'totalEffect',
    `Sum of the effects of "${codes[1]}" on "${trait.name}"`,
    ({ loci }) => scale * loci.reduce((total, { effect }) => total + effect, 0),
  )
  if (problem.intercept === undefined) {
    watch('mu', `Mean of "${trait.name}" with "${codes[0]}" at every locus`, (s) => centre + scale * s.intercept)
  }
  if (problem.variance === undefined) {
    watch('sigma', 'Residual standard deviation', ({ variance }) => scale * Math.sqrt(variance))
  }
  watch('logLikelihood', 'Log likelihood', (state) => state.logLikelihood() - problem.trait.length * Math.log(scale))
  const heights = scans.map(({ lods }) => extent(lods)[1])
  const leading = [...scans.keys()].sort((a, b) => heights[b] - heights[a])
  for (const index of scans.length > 1 ? leading.slice(0, LEADING_CHROMOSOMES) : []) {
    const { name } = problem.chromosomes[index]
    watch(`loci[${name}]`, `Number of loci on chromosome "${name}"`, ({ loci }) =>
      loci.reduce((count, { chromosome }) => count + Number(chromosome === index), 0),
    )
  }
  return watched
}

/** Makes chains that share the tables of the markers. */
export function chainMaker(problem: Problem, scans: Scan[]): (rng: Rng) => { state: State; moves: Moves } {
  const flanks = problem.chromosomes.map((chromosome) => new Flanks(chromosome))
  const places = new PlaceProposal(scans, problem.blindSd === undefined ? 0.5 : 0)
  return (rng) => {
    const state = new State(problem, flanks)
    const moves = new Moves(rng, state, places)
    for (let count = drawPoisson(rng, problem.expectedLoci); count > 0; count--) moves.plant()
    return { state, moves }
  }
}

export function sampler(prepared: PreparedCross, scans: Scan[]): Sampler {
  const watched = watchedIn(prepared, scans)
  const makeChain = chainMaker(prepared.problem, scans)
  return {
    quantities: watched.map(({ name, label }) => ({ name, label })),
    warmup: 200,
    draws: 1250,
    init(rng) {
      const { state, moves } = makeChain(rng)
      let snapshots = 0
      return {
        step: () => moves.sweep(),
        record: (values) => watched.forEach(({ read }, index) => (values[index] = read(state))),
        snapshot: () => pack(state, snapshots++ % RESIDUAL_SPACING === 0),
      }
    },
  }
}
