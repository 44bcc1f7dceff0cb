/** What is known of the unknown times, on (0, 1), whether it comes from a closed form or from chains. */
import { summarise } from '../../../inference/draws.ts'
import { evenlySpaced } from '../../../inference/thinning.ts'
import type { Rng } from '../../../numerics/rng.ts'
import { Conditional } from './conditional.ts'
import { affordable } from './effort.ts'
import { Pattern } from './pattern.ts'
import type { Intensity, TimeSummary } from './poisson.ts'
import type { Problem } from './prepare.ts'
import { type Realisation, State } from './snapshot.ts'

export interface TimePosterior {
  /** Joint draws of all the times. */
  realisations: Realisation[]
  /** Where the posterior is that of a Poisson prior, its intensity. */
  intensity?: Intensity
  summary(interval: number): TimeSummary
  density(interval: number, times: number[]): number[]
}

export function poissonPosterior({ records: { from, to }, intensity, options }: Problem, rng: Rng): TimePosterior {
  const draw = (): Realisation => {
    const times = from.map((start, i) => intensity.quantile(start, to[i], rng()))
    return { timeOf: (i) => times[i] }
  }
  return {
    intensity,
    realisations: Array.from({ length: affordable(1e6, from.length, 100, 2000) }, draw),
    summary: (i) => intensity.summary(from[i], to[i], options.level),
    density(i, times) {
      const mass = intensity.mass(from[i], to[i])
      return times.map((time) => intensity.at(time) / mass)
    },
  }
}

export function sampledPosterior({ records, r, options }: Problem, snapshots: Float64Array[]): TimePosterior {
  const { atoms, from, to } = records
  const states = snapshots.filter(({ length }) => length > 0).map((snapshot) => new State(records, snapshot))
  const column = new Float64Array(states.length)
  return {
    realisations: states,
    summary(i) {
      for (let draw = 0; draw < column.length; draw++) column[draw] = states[draw].timeOf(i)
      return summarise(column, options.level)
    },
    // The mean of the exact conditional densities, which is far smoother than a histogram of the draws.
    density(i, times) {
      const isNear = (time: number): boolean => time > from[i] - 2 * r && time < to[i] + 2 * r
      const nearAtoms = atoms.filter(isNear)
      const some = evenlySpaced(states, affordable(2e6, atoms.length + from.length, 50, 2000))
      const densities = times.map(() => 0)
      for (const state of some) {
        const others = new Pattern(r)
        for (const atom of nearAtoms) others.add(atom)
        for (let j = 0; j < from.length; j++) if (j !== i && isNear(state.timeOf(j))) others.add(state.timeOf(j))
        const conditional = new Conditional(others)
        conditional.set(from[i], to[i], state.eta)
        times.forEach((time, k) => (densities[k] += conditional.density(time) / some.length))
      }
      return densities
    },
  }
}
