import type { Kernel, Quantity, Sampler } from '../../../inference/sampler.ts'
import { drawIndex } from '../../../numerics/random.ts'
import type { Rng } from '../../../numerics/rng.ts'
import { variance } from '../../../numerics/statistics.ts'
import { Conditionals } from './conditionals.ts'
import { HeavySet } from './heavy-set.ts'
import { Labeller } from './labels.ts'
import { Mixture } from './mixture.ts'
import type { Ready } from './prepare.ts'
import { drawFromPrior } from './prior.ts'
import { packSnapshot } from './snapshots.ts'
import { SplitMerge } from './split-merge.ts'
import { Trajectory } from './trajectory.ts'

/** For labels and sentences. Without the word "group", names that are numbers would read as values of the response. */
export function stepInWords({ steps, data }: Ready, step: number): string {
  return `from group "${data.groups.levels[steps[step].from]}" to group "${data.groups.levels[steps[step].to]}"`
}

/** A step is known by its number, counted from 1, as in `distance[2]`. */
export const ofStep = (name: string, step: number): string => `${name}[${step + 1}]`

function quantitiesOf(ready: Ready): Quantity[] {
  return [
    ...ready.steps.flatMap((_, step) => [
      { name: ofStep('distance', step), label: `Share that shifts ${stepInWords(ready, step)}` },
      { name: ofStep('meanShift', step), label: `Change in mean ${ready.data.name} ${stepInWords(ready, step)}` },
    ]),
    { name: 'tau', label: 'Precision within a component (tau), on the scale of the priors' },
    { name: 'logKappa', label: 'Log precision of the shifts (kappa), on the scale of the priors' },
    { name: 'alpha', label: 'Readiness to add components (alpha)' },
    { name: 'components', label: 'Number of occupied components' },
    { name: 'logLikelihood', label: "Log likelihood, given each value's component" },
  ]
}

/** A few narrow components on values picked at random, none shifted. Needless ones die out sooner than missing ones arise. */
function startingMixture(ready: Ready, rng: Rng): Mixture {
  const { prior, cells } = ready
  const mixture = new Mixture(ready, rng)
  mixture.tau = prior.tau.fixed ?? (2 + 18 * rng()) / variance(cells.values)
  mixture.kappa = prior.kappa.fixed ?? prior.kappa.shape / prior.kappa.rate
  mixture.alpha = drawFromPrior(rng, prior.alpha)
  const count = 3 + drawIndex(rng, 10)
  for (let h = 0; h < count; h++) {
    const component = mixture.take()
    component.weight = 1 / count
    mixture.place(component, cells.values[drawIndex(rng, cells.values.length)])
    mixture.components.push(component)
  }
  return mixture
}

function kernelOf(ready: Ready, rng: Rng): Kernel {
  const { steps, scale, used, options } = ready
  const mixture = startingMixture(ready, rng)
  const labeller = new Labeller(mixture)
  const conditionals = new Conditionals(mixture, options.method === 'split-merge')
  const heavy = new HeavySet(mixture)
  const splitMerge = new SplitMerge(heavy)
  const trajectory = new Trajectory(heavy)
  let logLikelihood = 0
  let occupied = 0
  return {
    step(adapting) {
      labeller.draw()
      occupied = mixture.components.length
      conditionals.draw()
      const { tau } = mixture
      logLikelihood =
        used * (0.5 * Math.log(tau / (2 * Math.PI)) - Math.log(scale)) - 0.5 * tau * conditionals.squaredError
      if (options.method === 'gibbs') return
      heavy.open()
      splitMerge.sweep()
      trajectory.run(adapting)
      heavy.close()
    },
    record(values) {
      const { components, tau } = mixture
      let total = 0
      for (const { weight } of components) total += weight
      let next = 0
      for (let e = 0; e < steps.length; e++) {
        let distance = 0
        let meanShift = 0
        for (const { weight, shifts } of components) {
          if (shifts[e] > 0) distance += weight
          meanShift += weight * shifts[e]
        }
        values[next++] = distance / total
        values[next++] = (steps[e].sign * scale * meanShift) / total
      }
      values[next++] = tau
      values[next++] = Math.log(mixture.kappa)
      values[next++] = mixture.alpha
      values[next++] = occupied
      values[next] = logLikelihood
    },
    snapshot: () => packSnapshot(mixture),
  }
}

export function sampler(ready: Ready): Sampler {
  return {
    quantities: quantitiesOf(ready),
    warmup: 500,
    // An iteration does more with more rows: see SplitMerge and Trajectory.
    draws: ready.used > 500 ? 1000 : 3000,
    maxIterations: ready.used > 500 ? 32_000 : 96_000,
    init: (rng) => kernelOf(ready, rng),
  }
}
