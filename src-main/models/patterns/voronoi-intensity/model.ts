import { defineModel } from '../../model.ts'
import { type KernelEstimate, kernelEstimateOf } from './comparison.ts'
import { voronoiOptions } from './options.ts'
import { probePlace } from './places.ts'
import { type PreparedVoronoi, prepareVoronoi } from './prepare.ts'
import { voronoiSampler } from './sampler.ts'
import { summariseVoronoi } from './summarise.ts'

export const voronoiIntensity = defineModel<typeof voronoiOptions, PreparedVoronoi, KernelEstimate>({
  id: 'voronoi-intensity',
  title: 'Adaptive intensity map',
  questions: [
    { text: 'Where are events dense, and how sure can we be?' },
    { text: 'How many events should we expect in each region?' },
  ],
  summary:
    'A map of events per unit area that is sharp at edges and smooth elsewhere, with its uncertainty at every place ' +
    'and no bandwidth to choose. It also predicts counts for regions.',
  assumptions: [
    'Events happen independently, given the map. Clustering is read as high intensity, and makes the bands too narrow unless the dispersion allows for it.',
    'An event anywhere in the study window had the same chance of being recorded.',
    'Neighbouring places have similar intensities. Smoothing passes across holes, rivers and gaps in the window.',
  ],
  citation:
    'Heikkinen and Arjas (1998), Non-parametric Bayesian estimation of a spatial Poisson intensity, ' +
    'Scandinavian Journal of Statistics 25, 435-450.',
  data: 'points',
  roles: [
    { role: 'x', required: true },
    { role: 'y', required: true },
  ],
  attachments: [
    {
      name: 'regions',
      title: 'Regions',
      description: 'Areas to predict counts for, inside or outside the study window.',
      kind: 'regions',
    },
    {
      name: 'covariates',
      title: 'Covariates',
      description:
        'A grid of points that covers the study window, with values such as elevation that may explain the intensity.',
      kind: 'points',
    },
  ],
  options: voronoiOptions,
  example: {
    title: 'Japanese black pines',
    description: '204 pine seedlings and saplings in a 10 m square.',
    file: 'patterns/japanese-pines-204.csv',
    reading: { window: { kind: 'rectangle', bounds: [0, 0, 10, 10] } },
    simulated: false,
    credit: 'Numata (1964), from the R package spatstat.data (GPL 2 or later).',
  },
  prepare: prepareVoronoi,
  tasks: (prepared) => [() => kernelEstimateOf(prepared)],
  sampler: voronoiSampler,
  summarise(prepared, { draws, answers, rng }) {
    if (!draws) throw new Error('The map has no draws.')
    return summariseVoronoi(prepared, draws, answers[0], rng)
  },
  probe: probePlace,
})
