/** Geweke's test of the whole kernel. The prior and the events are simulated here, with no code from the model. */
import { Window } from '../../../../src-main/geometry/window.ts'
import { domainOf } from '../../../../src-main/models/patterns/anisotropic-cluster/domain.ts'
import { Prior } from '../../../../src-main/models/patterns/anisotropic-cluster/prior.ts'
import { ClusterKernel, drawOf } from '../../../../src-main/models/patterns/anisotropic-cluster/sampler.ts'
import { Spread } from '../../../../src-main/models/patterns/anisotropic-cluster/spread.ts'
import { drawGamma, drawNormal, drawPoisson } from '../../../../src-main/numerics/random.ts'
import type { Rng } from '../../../../src-main/numerics/rng.ts'
import { UNIT_SQUARE } from '../../../support/patterns.ts'
import { geweke } from '../../../support/sampler-kit.ts'
import { holedWindow } from '../../../support/windows.ts'

interface State {
  kappa: number
  alpha: number
  shape: number[]
  centres: number[][]
}

export const DESIGNS = {
  'any direction, a covariate, a hole and an island': { form: 'free', polygons: holedWindow(), margin: 0, rotation: 0 },
  'turned axes with a slope each, and a margin': { form: 'axes', polygons: UNIT_SQUARE, margin: 0.15, rotation: 30 },
} as const

export function jointLaw(
  { form, polygons, margin, rotation }: (typeof DESIGNS)[keyof typeof DESIGNS],
  iterations: number,
) {
  const window = new Window({ polygons })
  const box = [-margin, -margin, window.bounds[2] + margin, 1 + margin]
  const isFree = form === 'free'
  const spread = new Spread(
    form,
    isFree
      ? [{ covariate: 0, on: 'size' }]
      : [
          { covariate: 0, on: 'sigma1' },
          { covariate: 0, on: 'sigma2' },
        ],
    rotation,
  )
  const domain = domainOf(window, margin)
  const covariates = [{ name: 'x', at: (x: number) => x, range: () => [], mean: 0.5, sd: 0.4 }]
  const prior = new Prior(
    {
      events: 4,
      windowArea: 9,
      domainArea: domain.area,
      isUniform: false,
      alpha: [1, 4],
      sigma: [0.04, 0.25],
      kappa: { shape: 6, rate: 3 },
      slopeSd: 0.3,
      maxCentres: 1000,
    },
    spread,
  )

  /** Standard deviations along the two principal axes, and the angle of the first. */
  function axesAt([s, p, q, first, second]: number[], x: number) {
    const z = (x - 0.5) / 0.4
    if (!isFree) return [Math.exp(s + p + first * z), Math.exp(s - p + second * z), (rotation * Math.PI) / 180]
    return [
      Math.exp(s + first * z + Math.hypot(p, q)),
      Math.exp(s + first * z - Math.hypot(p, q)),
      Math.atan2(q, p) / 2,
    ]
  }

  function drawEvents({ alpha, shape, centres }: State, rng: Rng) {
    const events = centres.flatMap(([x, y]) => {
      const [first, second, angle] = axesAt(shape, x)
      return Array.from({ length: drawPoisson(rng, alpha) }, () => {
        const [u, v] = [first * drawNormal(rng), second * drawNormal(rng)]
        return [x + u * Math.cos(angle) - v * Math.sin(angle), y + u * Math.sin(angle) + v * Math.cos(angle)]
      })
    })
    return events.filter(([x, y]) => window.contains(x, y))
  }

  return geweke<State, number[][]>({
    iterations,
    maxError: {
      kappa: 0.04,
      alpha: 0.03,
      size: 0.02,
      stretch: 0.01,
      skew: 0.01,
      slope: 0.01,
      centres: 0.1,
      events: 0.3,
      nearest: 0.03,
    },
    // The kernel needs an event, so both sides are conditioned on there being one.
    drawPrior(rng) {
      for (;;) {
        const alpha = 2 * Math.exp(1.5 * drawNormal(rng))
        const [s, p, q] = [
          Math.log(0.09) + 1.5 * drawNormal(rng),
          0.5 * drawNormal(rng),
          isFree ? 0.5 * drawNormal(rng) : 0,
        ]
        if (alpha < 1 || alpha > 4 || Math.exp(s - Math.hypot(p, q)) < 0.04 || Math.exp(s + Math.hypot(p, q)) > 0.25)
          continue
        const kappa = drawGamma(rng, 6) / 3
        const centres = Array.from({ length: drawPoisson(rng, kappa * (box[2] - box[0]) * (box[3] - box[1])) }, () => [
          box[0] + rng() * (box[2] - box[0]),
          box[1] + rng() * (box[3] - box[1]),
        ]).filter(([x, y]) => margin > 0 || window.contains(x, y))
        const state = { kappa, alpha, centres, shape: [s, p, q, ...spread.slopes.map(() => 0.3 * drawNormal(rng))] }
        if (drawEvents(state, rng).length > 0) return state
      }
    },
    drawData(state, rng) {
      for (;;) {
        const events = drawEvents(state, rng)
        if (events.length > 0) return events
      }
    },
    sweep(state, events, rng) {
      const points = (list: number[][]) => ({
        x: Float64Array.from(list, ([x]) => x),
        y: Float64Array.from(list, ([, y]) => y),
      })
      const problem = { events: { ...points(events), window }, domain, covariates, spread, prior }
      const start = {
        centres: points(state.centres),
        logAlpha: Math.log(state.alpha),
        shape: Float64Array.from(state.shape),
      }
      const kernel = new ClusterKernel(problem, start, [], rng)
      // The length of a sweep must not follow the state.
      Reflect.set(kernel, 'usualCount', 0)
      kernel.step(false)
      const { kappa, alpha, shape, centres } = drawOf(kernel.snapshot(), spread)
      return { kappa, alpha, shape: [...shape], centres: Array.from(centres.x, (x, j) => [x, centres.y[j]]) }
    },
    statistics: ({ kappa, alpha, shape, centres }, events) => ({
      kappa,
      alpha,
      size: shape[0],
      stretch: shape[1] ** 2,
      ...(isFree && { skew: shape[2] ** 2 }),
      slope: shape[shape.length - 1] ** 2,
      centres: centres.length,
      events: events.length,
      nearest:
        Math.min(...centres.map(([x, y]) => Math.hypot(x - events[0][0], y - events[0][1]))) / Math.exp(shape[0]),
    }),
  })
}
