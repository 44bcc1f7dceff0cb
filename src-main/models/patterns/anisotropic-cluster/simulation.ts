/** The simulator as the analyst meets it: its options resolved, and its result. */
import type { Dataset } from '../../../contract/dataset.ts'
import { InputError } from '../../../contract/errors.ts'
import type { Notice } from '../../../contract/notice.ts'
import { countOf, formatCount, formatNumber } from '../../../contract/wording.ts'
import type { Rng } from '../../../numerics/rng.ts'
import { sum } from '../../../numerics/statistics.ts'
import type { Conclusions, Prepared } from '../../model.ts'
import { longerSideOf } from '../kernel-sums.ts'
import { type Pattern, patternOf } from '../pattern.ts'
import { type Covariate, covariatesOf } from './covariates.ts'
import { type Domain, domainOf } from './domain.ts'
import { Ellipse } from './ellipse.ts'
import { ellipsesBlock, simulatedBlock } from './maps.ts'
import type { ClusterOptions, EFFECT_TARGETS } from './options.ts'
import { checkMargin } from './prepare.ts'
import { type ClusterLaw, simulateClusters } from './simulate.ts'

const MOST_POINTS = 500_000
/** Keeps an ellipse from becoming a line. */
const MOST_CORRELATION = 0.9999

type Target = (typeof EFFECT_TARGETS)[number]

export interface PreparedSimulation extends Prepared {
  mode: 'simulate'
  pattern: Pattern
  domain: Domain
  law: ClusterLaw
}

/** The sum of slope times centred covariate for one parameter, and a bound on it within `margin` of the window. */
function predictor(
  target: Target,
  { effects = [] }: ClusterOptions,
  covariates: Covariate[],
): { at(x: number, y: number): number; bound(margin: number): number } {
  const terms = covariates.flatMap((covariate) =>
    effects
      .filter((effect) => effect.on === target && effect.covariate === covariate.name)
      .map(({ slope }) => ({ covariate, slope })),
  )
  return {
    at: (x, y) =>
      terms.reduce((total, { covariate, slope }) => total + slope * (covariate.at(x, y) - covariate.mean), 0),
    bound: (margin) =>
      sum(
        terms.map(({ covariate, slope }) =>
          Math.max(...covariate.range(margin).map((end) => slope * (end - covariate.mean))),
        ),
      ),
  }
}

function confoundingNotices({ effects = [] }: ClusterOptions): Notice[] {
  const onKappa = new Set(effects.filter(({ on }) => on === 'kappa').map(({ covariate }) => covariate))
  return effects
    .filter(({ on, covariate }) => on === 'alpha' && onKappa.has(covariate))
    .map(({ covariate }) => ({
      level: 'warning',
      text: `"${covariate}" acts on both the number of clusters and their size. A pattern can barely tell those two effects apart.`,
    }))
}

export function prepareSimulation(data: Dataset, given: ClusterOptions): PreparedSimulation {
  const pattern = patternOf(data, { atLeast: 0 })
  const { window, units } = pattern
  const side = longerSideOf(window)
  const {
    kappa = (25 * units.areaSize) / window.area,
    alpha = 10,
    sigma1 = 0.04 * side,
    sigma2 = 0.02 * side,
    rho = 0,
    effects = [],
  } = given
  const { covariates, notices } = covariatesOf(data, window, [...new Set(effects.map(({ covariate }) => covariate))])
  const [onKappa, onAlpha, onFirst, onSecond, onRho] = (['kappa', 'alpha', 'sigma1', 'sigma2', 'rho'] as const).map(
    (target) => predictor(target, given, covariates),
  )
  const widest = Math.max(sigma1 * Math.exp(onFirst.bound(0)), sigma2 * Math.exp(onSecond.bound(0)))
  if (widest > side) {
    throw new InputError(
      `Clusters would be wider than the study window, which is ${formatNumber(side)} ${units.length} across. Lower the spread or its slopes, which are per unit of the covariate.`,
    )
  }
  const { margin = Math.min(4 * widest, 2 * side) } = given
  checkMargin(margin, side)
  const domain = domainOf(window, margin)
  const greatestKappa = (kappa / units.areaSize) * Math.exp(onKappa.bound(margin))
  if (Math.max(1, greatestKappa * domain.area) * Math.max(1, alpha * Math.exp(onAlpha.bound(margin))) > MOST_POINTS) {
    throw new InputError(
      `The simulation could need over ${formatCount(MOST_POINTS)} points. Ask for fewer or smaller clusters, or gentler slopes, which are per unit of the covariate.`,
    )
  }
  const spreadOf = (sigma: number, effect: number): number =>
    Math.max(1e-9 * side, Math.min(1e3 * side, sigma * Math.exp(effect)))
  const law: ClusterLaw = {
    kappa: (x, y) => (kappa / units.areaSize) * Math.exp(onKappa.at(x, y)),
    greatestKappa,
    alpha: (x, y) => alpha * Math.exp(onAlpha.at(x, y)),
    ellipse(x, y) {
      const [first, second] = [spreadOf(sigma1, onFirst.at(x, y)), spreadOf(sigma2, onSecond.at(x, y))]
      const correlation = Math.max(
        -MOST_CORRELATION,
        Math.min(MOST_CORRELATION, Math.tanh(Math.atanh(rho) + onRho.at(x, y))),
      )
      return new Ellipse().set(first ** 2, second ** 2, correlation * first * second)
    },
  }
  return {
    mode: 'simulate',
    options: { ...given, mode: 'simulate', kappa, alpha, sigma1, sigma2, rho, effects, margin },
    used: 0,
    notices: [...notices, ...confoundingNotices(given)],
    pattern,
    domain,
    law,
  }
}

export function summariseSimulation({ pattern, domain, law }: PreparedSimulation, rng: Rng): Conclusions {
  const simulated = simulateClusters(pattern.window, domain, law, rng)
  const { x, centres } = simulated
  const clusters = centres.map(([atX, atY]) => ({ x: atX, y: atY, ellipse: law.ellipse(atX, atY) }))
  return {
    findings: [
      `The simulated pattern has ${countOf(x.length, 'event')} in the study window, from ${countOf(centres.length, 'cluster')}.`,
    ],
    estimates: {
      count: { mean: x.length, label: 'Simulated events', format: 'integer' },
      clusters: { mean: centres.length, label: 'Simulated clusters with an event in the window', format: 'integer' },
    },
    blocks: [
      {
        ...simulatedBlock(simulated),
        caption: 'Each ellipse holds 95% of the events of its cluster, on average.',
        over: ['ellipses'],
      },
      { ...ellipsesBlock(clusters), title: 'Simulated clusters', placement: 'layer' },
    ],
  }
}
