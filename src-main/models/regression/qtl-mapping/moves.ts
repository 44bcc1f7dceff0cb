/** The birth, death and movement of loci. */
import { acceptsJump, acceptsReverse, type Jump } from '../../../inference/reversible-jump.ts'
import { drawIndex, drawNormal, shuffle } from '../../../numerics/random.ts'
import type { Rng } from '../../../numerics/rng.ts'
import { type Birth, blindBirth, guidedBirth } from './births.ts'
import { Mixture } from './mixture.ts'
import type { Place, PlaceProposal } from './places.ts'
import type { Locus, State } from './state.ts'

/** The prior is cut off here, far beyond any expected number that can be set. */
export const MAX_LOCI = 100
const JUMPS_PER_SWEEP = 8
const STEPS_PER_LOCUS = 4
/** The share of steps that go anywhere in the genome, and the standard deviations of the others in cM. */
const LEAP_SHARE = 0.3
const STEP_SIZES = [1, 4, 4, 16]

function logNormalDensity(value: number, sd: number): number {
  return -((value / sd) ** 2) / 2 - Math.log(sd * Math.sqrt(2 * Math.PI))
}

export class Moves {
  private readonly rng: Rng
  private readonly state: State
  private readonly places: PlaceProposal
  private readonly birth: Birth
  private readonly mixture: Mixture
  private readonly trial: Place = { chromosome: 0, position: 0 }
  private readonly spareLoci: Locus[] = []
  private chances: Float64Array
  private trialChances: Float64Array

  constructor(rng: Rng, state: State, places: PlaceProposal) {
    const { trait, blindSd } = state.problem
    this.rng = rng
    this.state = state
    this.places = places
    this.birth = blindSd === undefined ? guidedBirth(state) : blindBirth(state, blindSd)
    this.mixture = new Mixture(trait.length)
    this.chances = new Float64Array(trait.length)
    this.trialChances = new Float64Array(trait.length)
  }

  sweep(): void {
    const { rng, state } = this
    for (let jump = 0; jump < JUMPS_PER_SWEEP; jump++) this.birthOrDeath()
    // Births are appended, so the stored order tells of age, and a scan in that order would be biased.
    shuffle(rng, state.loci)
    for (const locus of state.loci) this.move(locus)
    state.updateEffects(rng)
    state.updateVariance(rng)
  }

  /** Adds a locus whatever the data say, to disperse the starting states. */
  plant(): void {
    const locus = this.proposeLocus()
    this.birth.logLikelihoodRatio(locus, this.chances)
    this.add(locus)
  }

  birthOrDeath(): void {
    const { rng, state, chances } = this
    const { loci } = state
    if (rng() < 0.5) {
      if (loci.length === MAX_LOCI) return
      const locus = this.proposeLocus()
      if (acceptsJump(rng, this.birthOf(locus, loci.length))) this.add(locus)
      else this.spareLoci.push(locus)
    } else if (loci.length > 0) {
      const index = drawIndex(rng, loci.length)
      const locus = loci[index]
      state.apply(locus, -1)
      state.fillChances(chances, locus, locus)
      this.birth.aim(chances)
      if (acceptsReverse(rng, this.birthOf(locus, loci.length - 1))) this.spareLoci.push(...loci.splice(index, 1))
      else state.apply(locus, 1)
    }
  }

  /** Metropolis-Hastings steps of a locus's place with its genotypes summed out, and then new genotypes. */
  move(locus: Locus): void {
    const { rng, state, mixture, trial } = this
    state.apply(locus, -1)
    mixture.weigh(state.residuals, locus.effect, state.centre, state.variance)
    state.fillChances(this.chances, locus, locus)
    let logRatio = mixture.logRatio(this.chances)
    for (let step = 0; step < STEPS_PER_LOCUS; step++) {
      const logHastings = this.proposeStep(locus)
      if (logHastings === -Infinity) continue
      const { chances, trialChances } = this
      state.fillChances(trialChances, trial, locus)
      const trialLogRatio = mixture.logRatio(trialChances)
      if (Math.log(rng()) >= trialLogRatio - logRatio + logHastings) continue
      locus.chromosome = trial.chromosome
      locus.position = trial.position
      logRatio = trialLogRatio
      this.chances = trialChances
      this.trialChances = chances
    }
    mixture.drawGenotypes(rng, this.chances, locus.genotypes)
    state.apply(locus, 1)
  }

  /**
   * Equation (28), as the birth of a locus beside `others`; a death is its deterministic reverse. Picking one locus
   * to remove cancels with the places in the list at which it could have been born (section 5.1.4).
   */
  birthOf(locus: Locus, others: number): Jump {
    const { birth } = this
    const { expectedLoci, length, effectSd } = this.state.problem
    const logPriorRatio = Math.log(expectedLoci / (others + 1) / length) + logNormalDensity(locus.effect, effectSd)
    return {
      logPosteriorRatio: birth.logLikelihoodRatio(locus, this.chances) + logPriorRatio,
      choice: 0.5,
      reverseChoice: 0.5,
      logDensity: this.places.logDensity(locus) + logNormalDensity((locus.effect - birth.centre) / birth.spread, 1),
      logJacobian: Math.log(birth.spread), // of effect = centre + spread * u
    }
  }

  private proposeLocus(): Locus {
    const { rng, birth, chances } = this
    const locus = this.spareLoci.pop() ?? {
      chromosome: 0,
      position: 0,
      effect: 0,
      genotypes: new Uint8Array(chances.length),
    }
    this.places.draw(rng, locus)
    this.state.fillChances(chances, locus, locus)
    birth.aim(chances)
    locus.effect = birth.centre + birth.spread * drawNormal(rng)
    birth.propose(rng, locus, chances)
    return locus
  }

  private add(locus: Locus): void {
    this.birth.complete(this.rng, locus, this.chances)
    this.state.loci.push(locus)
    this.state.apply(locus, 1)
  }

  /** Sets `trial`, and returns the log ratio of the proposal densities, or -Infinity for a place off the map. */
  private proposeStep(from: Place): number {
    const { rng, places, trial } = this
    if (rng() < LEAP_SHARE) {
      places.draw(rng, trial)
      return places.logDensity(from) - places.logDensity(trial)
    }
    const { positions } = this.state.problem.chromosomes[from.chromosome]
    trial.chromosome = from.chromosome
    trial.position = from.position + STEP_SIZES[drawIndex(rng, STEP_SIZES.length)] * drawNormal(rng)
    return trial.position > positions[0] && trial.position < positions[positions.length - 1] ? 0 : -Infinity
  }
}
