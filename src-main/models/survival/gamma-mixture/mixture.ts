/**
 * Dependent extended gamma processes (Lijoi and Nipoti 2014): the hazard of group g is beta (mu_0 + mu_g)((0, t]),
 * where mu_0 has mass c (1 - z) P0 and each mu_g has c z P0. One group has mu_0 alone (Dykstra and Laud 1981).
 */
import { countBelow } from '../../../numerics/statistics.ts'
import type { Group, Subjects } from '../follow-up.ts'
import { RiskSet } from '../risk-set.ts'
import type { BaseMeasure } from './base-measure.ts'
import { Component } from './component.ts'

export const SHARED = 0

/** Learnt under a gamma prior, unless it is fixed. */
export interface Hyperprior {
  fixed?: number
  shape: number
  rate: number
}

export interface Prior {
  /** The length of time that beta takes as its unit. */
  scale: number
  base: BaseMeasure
  c: Hyperprior
  beta: Hyperprior
  /** Uniform on (0, 1), unless it is fixed. */
  z?: number
}

export interface MixtureEvent {
  time: number
  /** Its group's own component, and the time's place among the edges of that one and of the shared one. */
  own: number
  ownEdge: number
  sharedEdge: number
}

export interface Mixture extends Prior {
  /** Survival is conditional on lasting until then. */
  start: number
  groups: Group[]
  /** The shared one and then, with several groups, one for each. */
  components: Component[]
  events: MixtureEvent[]
}

/** A rise in the hazard of one component, to which `size` events are put down. */
export interface Cluster {
  place: number
  size: number
  owner: number
  /** R of its owner at its place. */
  exposure: number
}

export interface State {
  c: number
  beta: number
  z: number
  clusters: Cluster[]
}

/** `all` holds the subjects of all the groups. */
export function mixtureOf(prior: Prior, start: number, all: Subjects, groups: Group[]): Mixture {
  const isAlone = groups.length === 1
  const components = (isAlone ? [all] : [all, ...groups]).map((some) => new Component(new RiskSet(some), prior.base))
  const events = groups.flatMap(({ exit, event }, group) => {
    const own = isAlone ? SHARED : group + 1
    return Array.from(
      exit.filter((_, i) => event[i] === 1),
      (time) => ({
        time,
        own,
        ownEdge: countBelow(components[own].edges, time),
        sharedEdge: countBelow(components[SHARED].edges, time),
      }),
    )
  })
  return { ...prior, z: isAlone ? 0 : prior.z, start, groups, components, events }
}

/** The components that make up a group's hazard. */
export function ownersOf({ groups }: Mixture, group: number): number[] {
  return groups.length === 1 ? [SHARED] : [SHARED, group + 1]
}

/** A component's share of the mass c. */
export function shareOfMass(owner: number, z: number): number {
  return owner === SHARED ? 1 - z : z
}

export function packStates(states: State[]): Float64Array {
  const numbers: number[] = []
  for (const { c, beta, z, clusters } of states) {
    numbers.push(c, beta, z, clusters.length)
    for (const { place, size, owner, exposure } of clusters) numbers.push(place, size, owner, exposure)
  }
  return new Float64Array(numbers)
}

export function unpackStates(packed: Float64Array): State[] {
  const states: State[] = []
  let position = 0
  const next = (): number => packed[position++]
  while (position < packed.length) {
    const [c, beta, z, length] = [next(), next(), next(), next()]
    states.push({
      c,
      beta,
      z,
      clusters: Array.from({ length }, () => ({ place: next(), size: next(), owner: next(), exposure: next() })),
    })
  }
  return states
}
