import type { Quantity, Sampler } from '../../../inference/sampler.ts'
import { describeTime } from '../follow-up.ts'
import { gradientWalker } from './gradient-walker.ts'
import type { PreparedGp } from './prepare.ts'
import type { Walker } from './problem.ts'
import { ThinningWalker } from './thinning.ts'
import { drawOf, pathsOf } from './view.ts'

interface Monitored extends Quantity {
  read(walker: Walker): number
}

function monitoredOf({ problem, design, view, middle, settings, options }: PreparedGp): Monitored[] {
  const monitored: Monitored[] = [
    { name: 'logB', label: 'Log baseline rate', read: ({ parameters }) => Math.log(parameters.b) },
    {
      name: 'logLikelihood',
      label: options.method === 'quadrature' ? 'Log likelihood' : 'Log likelihood of the accepted and rejected points',
      read: ({ parameters }) => parameters.logLikelihood,
    },
    {
      name: 'averageSurvival',
      label: `Survival of the average subject at ${describeTime(middle, settings.followUp.unit)}`,
      read: (walker) => pathsOf(view, drawOf(walker), [view.subjects.length - 1])[0].survival(middle),
    },
  ]
  if (problem.alpha === undefined)
    monitored.push({ name: 'alpha', label: 'Weibull shape', read: ({ parameters }) => parameters.alpha })
  problem.processes.forEach(({ s2, isPhiFixed }, j) => {
    const [suffix, of] = j === 0 ? ['', 'time'] : [`[${design.terms[j - 1].name}]`, `"${design.terms[j - 1].name}"`]
    if (!s2)
      monitored.push({
        name: `logS2${suffix}`,
        label: `Log variance for ${of}`,
        read: ({ parameters }) => parameters.logS2[j],
      })
    if (!isPhiFixed)
      monitored.push({
        name: `logPhi${suffix}`,
        label: `Log length scale for ${of}`,
        read: ({ parameters }) => parameters.logPhi[j],
      })
  })
  return monitored
}

export function sampler(prepared: PreparedGp): Sampler {
  const {
    problem,
    view,
    options: { method },
  } = prepared
  const monitored = monitoredOf(prepared)
  return {
    quantities: monitored.map(({ name, label }) => ({ name, label })),
    ...(method === 'quadrature' ? { warmup: 200, draws: 750, maxIterations: 12_000 } : { warmup: 1000, draws: 4000 }),
    init(rng, warmup) {
      const walker =
        method === 'quadrature'
          ? gradientWalker(problem, view.points, rng, warmup)
          : new ThinningWalker(problem, view.points, rng, method === 'thinning' ? 'features' : 'exact')
      return {
        step: (adapting) => walker.step(adapting),
        record: (values) => monitored.forEach((quantity, i) => (values[i] = quantity.read(walker))),
        snapshot: () => drawOf(walker),
      }
    },
  }
}
