/** One chain over several mixtures that are independent of one another. */
import type { Draws } from '../../../inference/draws.ts'
import type { Quantity, Sampler } from '../../../inference/sampler.ts'
import { evenlySpaced } from '../../../inference/thinning.ts'
import { estimateName, labelFor } from '../../estimates.ts'
import { describeTime } from '../follow-up.ts'
import { RiskSet } from '../risk-set.ts'
import { Gibbs } from './gibbs.ts'
import { type Mixture, packStates, SHARED, type State, unpackStates } from './mixture.ts'
import { ConditionalMoments } from './moments.ts'

/** Sweeps cost far less than summarising a draw does, and more events need more of them. */
const LEAST_SWEEPS = 8
const EVENTS_TO_A_SWEEP = 15
const SWEEPS_TO_A_MOVE_OF_BETA = 4

export interface NamedMixture extends Mixture {
  /** Tells its quantities from those of the others. It may be empty. */
  name: string
}

interface Monitored extends Quantity {
  read(state: State): number
}

/** Those of c, beta and z that are learnt, and the counts of rises. */
export function parametersOf({ name, c, beta, z, events }: NamedMixture): Monitored[] {
  const quantity = (isLearnt: boolean, id: string, label: string, read: Monitored['read']): Monitored[] =>
    isLearnt ? [{ name: estimateName(id, name), label: labelFor(label, name), read }] : []
  const hasEvents = events.length > 0
  return [
    ...quantity(z === undefined, 'z', "Share of the risk that is each group's own (z)", (state) => state.z),
    ...quantity(c.fixed === undefined, 'c', 'Mass of the gamma process (c)', (state) => state.c),
    ...quantity(beta.fixed === undefined, 'beta', 'Size of rises (beta)', (state) => state.beta),
    ...quantity(hasEvents, 'rises', 'Rises that explain the events', (state) => state.clusters.length),
    ...quantity(
      hasEvents && z !== 0 && z !== 1,
      'sharedRises',
      'Of those rises, the shared ones',
      (state) => state.clusters.filter(({ owner }) => owner === SHARED).length,
    ),
  ]
}

function survivalMonitors(mixture: NamedMixture, unit: string | undefined): Monitored[] {
  return mixture.groups.flatMap((group, index) => {
    const risk = new RiskSet(group)
    const name = mixture.name || group.name
    return [1, 2, 3].map((quartile) => {
      const time = risk.eventQuantile(quartile / 4)
      const moments = new ConditionalMoments(mixture, index, time, 1)
      return {
        name: estimateName('meanSurvivalAtQuartile', quartile, name),
        label: labelFor(`Expected survival at ${describeTime(time, unit)}, given the rises`, name),
        read: (state: State) => moments.evaluate(state)[1],
      }
    })
  })
}

export function samplerOf(mixtures: NamedMixture[], unit: string | undefined): Sampler {
  const monitors = mixtures.flatMap((mixture, index) =>
    [...parametersOf(mixture), ...survivalMonitors(mixture, unit)].map((monitor) => ({ ...monitor, index })),
  )
  const sweeps = mixtures.map(({ events }) => Math.max(LEAST_SWEEPS, Math.round(events.length / EVENTS_TO_A_SWEEP)))
  return {
    quantities: monitors.map(({ name, label }) => ({ name, label })),
    warmup: 100,
    draws: 400,
    maxIterations: 12_000,
    init(rng) {
      const chains = mixtures.map((mixture) => new Gibbs(mixture, rng))
      return {
        step() {
          chains.forEach((chain, index) => {
            for (let sweep = 0; sweep < sweeps[index]; sweep++) chain.sweep(sweep % SWEEPS_TO_A_MOVE_OF_BETA === 0)
          })
        },
        record(values) {
          monitors.forEach(({ read, index }, position) => (values[position] = read(chains[index])))
        },
        snapshot: () => packStates(chains),
      }
    },
  }
}

/** Curves drawn over all groups, at most, which bounds the memory. */
const MAX_PATHS = 24_000

/** Each mixture's states, chain after chain. */
export function statesOf({ snapshots }: Draws, groups: number): State[][] {
  const states = evenlySpaced(snapshots, MAX_PATHS / groups).map(unpackStates)
  return states[0].map((_, index) => states.map((all) => all[index]))
}
