/**
 * The form for large data. The gamma process is replaced by `count` atoms with uniform positions and
 * Gamma(c span/count, b) masses, and the likelihood needs only the events and the exposure before each. Most masses
 * are far too small to cause an event; those are integrated out, so atoms enter and leave by reversible jumps.
 */
import { drawIndex, drawNormal } from '../../../numerics/random.ts'
import type { Rng } from '../../../numerics/rng.ts'
import { gammaCdf, logGamma } from '../../../numerics/special.ts'
import type { Exposure } from './exposure.ts'
import type { HazardMoves } from './gibbs.ts'
import { type Atom, atomAt, atomsBefore, type Hazard, logLikelihood } from './hazard.ts'
import { sidesOf } from './side.ts'

/** An atom is left out when it would cause fewer events than this in all the time at risk. */
const LEAST_EVENTS = 0.003
const ROUNDS = 60
/** Two atoms are paired across a geometric number of others, with this chance of stopping at each. */
const PAIR_CHANCE = 0.3
/** The log of the ratio of the widest split to the narrowest. */
const SPLIT_RANGE = 8

export class FiniteAtoms implements HazardMoves {
  hazard: Hazard
  readonly leastMass: number
  private readonly rng: Rng
  private readonly exposure: Exposure
  private readonly count: number
  private readonly shape: number
  private readonly span: number
  /** The log of the ratio of the largest mass that is born to the least. */
  private readonly birthRange: number
  private readonly logConstant: number
  /** The finest relative step worth proposing. */
  private readonly finest: number
  private logLikelihood = NaN

  constructor(rng: Rng, exposure: Exposure, theta: number, count: number) {
    const { start, tau, a0, b, c } = exposure.prior
    const events = exposure.eventTimes.length
    const rate = (events + 1) / (b + exposure.total)
    this.rng = rng
    this.exposure = exposure
    this.count = count
    this.span = tau - start
    this.shape = (c * this.span) / count
    this.leastMass = LEAST_EVENTS / (b + exposure.total)
    this.birthRange = Math.log((10 * Math.max(rate, 1 / b)) / this.leastMass)
    this.finest = 1 / Math.sqrt(events + 10)
    this.logConstant =
      this.shape * Math.log(b) - logGamma(this.shape) - Math.log(this.span * gammaCdf(b * this.leastMass, this.shape))
    // An atom between the change point and the nearest event on each side makes every event possible.
    const atoms = sidesOf(exposure).flatMap((side) => {
      const nearest = side.eventsOutside(theta).at(-1)
      return nearest === undefined ? [] : [atomAt(exposure, (nearest + theta) / 2, rate * (0.1 + rng()))]
    })
    this.hazard = { theta, floor: a0 > 0 ? rate * rng() : 0, atoms }
    this.adopt(this.hazard)
  }

  get counts(): number[] {
    const early = atomsBefore(this.hazard.atoms, this.hazard.theta)
    return [early, this.hazard.atoms.length - early]
  }

  get totalShape(): number {
    return this.exposure.prior.a0 + this.shape * this.hazard.atoms.length
  }

  adopt(hazard: Hazard): void {
    this.hazard = { ...hazard, atoms: hazard.atoms.map(({ position, mass }) => atomAt(this.exposure, position, mass)) }
    this.logLikelihood = this.logLikelihoodOf(this.hazard)
  }

  step(): void {
    for (let round = 0; round < ROUNDS; round++) {
      if (this.rng() < 0.5) this.birth()
      else this.death()
      if (this.rng() < 0.5) this.split()
      else this.merge()
      this.shift()
      if (round % 2 === 0) this.resize()
      else this.transfer()
      if (round % 4 === 0) this.moveFloor()
    }
  }

  private birth(): void {
    const { rng, exposure } = this
    const mass = this.leastMass * Math.exp(rng() * this.birthRange)
    const born = atomAt(exposure, exposure.prior.start + rng() * this.span, mass)
    this.propose([], [born], this.logBirthRatio(this.hazard.atoms.length, mass))
  }

  private death(): void {
    const atom = this.anyAtom()
    if (atom && Math.log(atom.mass / this.leastMass) < this.birthRange)
      this.propose([atom], [], -this.logBirthRatio(this.hazard.atoms.length - 1, atom.mass))
  }

  private logBirthRatio(others: number, mass: number): number {
    return Math.log(((this.count - others) * this.span * mass * this.birthRange) / (others + 1))
  }

  /** A split keeps the total mass and its centre, so the hazard changes only between the two parts. */
  private split(): void {
    const { rng, exposure } = this
    const { atoms } = this.hazard
    const whole = this.anyAtom()
    if (!whole) return
    const share = rng()
    const gap = this.span * Math.exp(-rng() * SPLIT_RANGE)
    const [from, to] = [whole.position - (1 - share) * gap, whole.position + share * gap]
    if (!this.isInside(from) || !this.isInside(to)) return
    const between = atomsBefore(atoms, to) - atomsBefore(atoms, from) - 1
    const parts = [atomAt(exposure, from, share * whole.mass), atomAt(exposure, to, (1 - share) * whole.mass)]
    this.propose([whole], parts, this.logSplitRatio(atoms.length, whole.mass, gap, between))
  }

  private merge(): void {
    const pair = this.anyPair()
    if (!pair) return
    const [first, second, between] = pair
    const mass = first.mass + second.mass
    const gap = second.position - first.position
    if (gap < this.span * Math.exp(-SPLIT_RANGE)) return
    const whole = atomAt(this.exposure, first.position + (gap * second.mass) / mass, mass)
    this.propose([first, second], [whole], -this.logSplitRatio(this.hazard.atoms.length - 1, mass, gap, between))
  }

  private logSplitRatio(before: number, mass: number, gap: number, between: number): number {
    const mergeChance = (PAIR_CHANCE * (1 - PAIR_CHANCE) ** between) / (before + 1)
    const splitDensity = 1 / (before * gap * SPLIT_RANGE)
    return Math.log(((this.count - before) * mass * mergeChance) / splitDensity) // the Jacobian is the mass
  }

  private shift(): void {
    const atom = this.anyAtom()
    if (!atom) return
    const position = atom.position + this.span * this.drawStep(this.finest ** 2, 0.3)
    if (this.isInside(position)) this.propose([atom], [atomAt(this.exposure, position, atom.mass)], 0)
  }

  private resize(): void {
    const atom = this.anyAtom()
    const step = this.drawStep(this.finest, 3)
    if (atom) this.propose([atom], [{ ...atom, mass: atom.mass * Math.exp(step) }], step)
  }

  /** A step in the log ratio of two masses, whose sum is kept. */
  private transfer(): void {
    const pair = this.anyPair()
    if (!pair) return
    const [first, second] = pair
    const odds = (first.mass / second.mass) * Math.exp(this.drawStep(this.finest, 3))
    const rest = (first.mass + second.mass) / (1 + odds)
    const parts = [
      { ...first, mass: odds * rest },
      { ...second, mass: rest },
    ]
    this.propose([first, second], parts, Math.log((odds * rest * rest) / (first.mass * second.mass)))
  }

  private moveFloor(): void {
    const step = this.drawStep(this.finest, 3)
    if (this.exposure.prior.a0 > 0) this.decide({ ...this.hazard, floor: this.hazard.floor * Math.exp(step) }, step)
  }

  /** Half the time the floor makes up for the change in the expected number of events, which is a shear. */
  private propose(removed: Atom[], added: Atom[], logProposalRatio: number): void {
    const { theta, floor } = this.hazard
    const { total, prior } = this.exposure
    const atoms = this.hazard.atoms.slice()
    let logRatio = logProposalRatio
    let extraEvents = 0
    for (const atom of removed) {
      atoms.splice(atoms.indexOf(atom), 1)
      logRatio -= this.logPrior(atom.mass)
      extraEvents -= atom.mass * (atom.position < theta ? atom.exposure : total - atom.exposure)
    }
    for (const atom of added) {
      if (atom.mass <= this.leastMass) return
      atoms.splice(atomsBefore(atoms, atom.position), 0, atom)
      logRatio += this.logPrior(atom.mass)
      extraEvents += atom.mass * (atom.position < theta ? atom.exposure : total - atom.exposure)
    }
    const moved = prior.a0 > 0 && this.rng() < 0.5 ? floor - extraEvents / (prior.b + total) : floor
    if (moved >= 0) this.decide({ theta, floor: moved, atoms }, logRatio)
  }

  private decide(proposal: Hazard, logRatio: number): void {
    const { a0, b } = this.exposure.prior
    const [floor, moved] = [this.hazard.floor, proposal.floor]
    const logFloorRatio = moved === floor ? 0 : (a0 - 1) * Math.log(moved / floor) - b * (moved - floor)
    const proposed = this.logLikelihoodOf(proposal)
    if (proposed === -Infinity || (moved === 0 && floor > 0)) return
    const total = proposed - this.logLikelihood + logFloorRatio + logRatio
    if (Number.isNaN(total)) throw new Error('FiniteAtoms: the acceptance ratio is NaN')
    if (Math.log(this.rng()) >= total) return
    this.hazard = proposal
    this.logLikelihood = proposed
  }

  /** The density of an atom's position and mass, over its chance of being left out. */
  private logPrior(mass: number): number {
    return this.logConstant + (this.shape - 1) * Math.log(mass) - this.exposure.prior.b * mass
  }

  private logLikelihoodOf(hazard: Hazard): number {
    return logLikelihood(this.exposure, hazard, atomsBefore(hazard.atoms, hazard.theta))
  }

  /** Normal, with a log-uniform scale: large atoms need small steps, and small atoms large ones. */
  private drawStep(least: number, most: number): number {
    return drawNormal(this.rng) * least * Math.exp(this.rng() * Math.log(most / least))
  }

  private isInside(position: number): boolean {
    return position > this.exposure.prior.start && position < this.exposure.prior.tau
  }

  private anyAtom(): Atom | undefined {
    return this.hazard.atoms[drawIndex(this.rng, this.hazard.atoms.length)]
  }

  /** Two atoms in order, and the number between them. */
  private anyPair(): [Atom, Atom, number] | undefined {
    const { atoms } = this.hazard
    const first = drawIndex(this.rng, atoms.length)
    const between = Math.floor(Math.log(this.rng()) / Math.log(1 - PAIR_CHANCE))
    return first + between + 1 < atoms.length ? [atoms[first], atoms[first + between + 1], between] : undefined
  }
}
