import type { Sampler } from '../../../inference/sampler.ts'
import { defineModel } from '../../model.ts'
import { clusterOptions } from './options.ts'
import { type PreparedFit, prepareFit } from './prepare.ts'
import { probeEvent } from './probe.ts'
import { ClusterKernel, parameterMeasures, STATE_MEASURES } from './sampler.ts'
import { type PreparedSimulation, prepareSimulation, summariseSimulation } from './simulation.ts'
import { startFromCentres, startFromKernel } from './start.ts'
import { summariseFit } from './summarise.ts'

/** About 60 sweeps make one effective draw, so that keeping more would only slow the summaries. */
const SWEEPS = 8
const DRAWS = 1200
/** Events times iterations after which a chain gives up. */
const MOST_WORK = 1e7

function clusterSampler({ problem, pattern, pilot, placed }: PreparedFit): Sampler {
  const quantities = [...parameterMeasures(problem, pattern.units), ...STATE_MEASURES]
  return {
    quantities: quantities.map(({ name, label }) => ({ name, label })),
    warmup: pattern.x.length > 1000 ? 300 : 75,
    draws: DRAWS,
    maxIterations: Math.round(Math.max(4 * DRAWS, Math.min(32 * DRAWS, MOST_WORK / pattern.x.length))),
    init(rng) {
      const start = placed ? startFromCentres(problem, rng, placed) : startFromKernel(problem, rng, pilot)
      return new ClusterKernel(problem, start, parameterMeasures(problem, pattern.units), rng, SWEEPS)
    },
  }
}

export const anisotropicCluster = defineModel<typeof clusterOptions, PreparedFit | PreparedSimulation>({
  id: 'anisotropic-cluster',
  title: 'Clusters with a shape and a direction',
  questions: [
    { text: 'How many clusters are there, and are they stretched in some direction?' },
    { text: 'What would a pattern of stretched clusters look like?', options: { mode: 'simulate' } },
  ],
  summary:
    'The number, size, spread and direction of hidden clusters, with ellipses on the map and a check of fit. ' +
    'Expect seconds for a hundred events, and ten minutes or more for a few thousand. It cannot take more than 5,000.',
  assumptions: [
    'Every event belongs to a cluster: there is no scatter of background events.',
    'Cluster centres are placed at random, evenly and independently. A trend across the window is taken for clustering.',
    'Each cluster has a Poisson number of events with the same mean, spread about its centre by a normal law.',
    'Clusters share one shape and direction, apart from the effect of covariates at their centres.',
    'Every event in the study window was recorded.',
  ],
  citation:
    'Pavlovičová (2024), Bayesian inference for anisotropic cluster point processes, master thesis, Charles University.',
  data: 'points',
  dataOptional: true,
  roles: [
    { role: 'x', required: true },
    { role: 'y', required: true },
  ],
  attachments: [
    {
      name: 'covariates',
      title: 'Grid of covariates',
      description: 'Places that cover the study window, with a column for each covariate, such as height or slope.',
      kind: 'points',
    },
  ],
  options: clusterOptions,
  draftOptions: { simulations: 19, level: 0.95, resolution: 40 },
  example: {
    title: 'Redwood seedlings',
    description: '62 redwood seedlings, which are thought to cluster round old stumps that were not mapped.',
    file: 'patterns/redwood.csv',
    window: 'patterns/redwood.window.wkt',
    simulated: false,
    credit: 'Strauss (1975) and Ripley (1977), from the R package spatstat.data (GPL 2 or later).',
  },
  prepare(data, options) {
    const { mode = data.rows === 0 ? 'simulate' : 'fit' } = options
    return mode === 'fit' ? prepareFit(data, options) : prepareSimulation(data, options)
  },
  sampler: (prepared) => (prepared.mode === 'fit' ? clusterSampler(prepared) : undefined),
  summarise(prepared, { draws, rng }) {
    if (prepared.mode === 'simulate') return summariseSimulation(prepared, rng)
    if (!draws) throw new Error('The cluster model has no draws.')
    return summariseFit(prepared, draws, rng)
  },
  probe: (memo, _options, x, y) => probeEvent(memo, x, y),
})
