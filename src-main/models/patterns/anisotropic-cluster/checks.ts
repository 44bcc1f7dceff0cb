/** Figures for judging a fit: the predictive envelope, the sector K, prior against posterior, and acceptance rates. */
import type { Block } from '../../../contract/result.ts'
import { formatNumber } from '../../../contract/wording.ts'
import { Neighbours } from '../../../geometry/neighbours.ts'
import type { Draws } from '../../../inference/draws.ts'
import type { Rng } from '../../../numerics/rng.ts'
import { countBelow, quantileOfSorted, sorted, sum } from '../../../numerics/statistics.ts'
import { lawOfDraws, PRIOR_CURVES, priorFrom, type Priors } from '../../priors.ts'
import { envelopeBlocks, globalEnvelope, isRejected } from '../envelope.ts'
import { centredL, distancesUpTo, SecondOrder, usualReach } from '../second-order.ts'
import { describeP } from '../simulation-count.ts'
import type { PreparedFit } from './prepare.ts'
import type { Prior } from './prior.ts'
import { type Draw, type Parameters, parameterMeasures } from './sampler.ts'
import { replicate } from './simulate.ts'
import { MOVES } from './tally.ts'

const DISTANCES = 50
const PRIOR_DRAWS = 20_000
const BINS = 40

export function fitCheck(
  { pattern, problem, options }: PreparedFit,
  draws: Draw[],
  rng: Rng,
): { p: number; finding: string; blocks: Block[] } {
  const { simulations, level } = options
  const reach = usualReach(pattern.window, pattern.x.length)
  const distances = distancesUpTo(reach, DISTANCES).subarray(1)
  const pairs = new Neighbours(pattern).roughPairCount(reach) * simulations
  const secondOrder = new SecondOrder(pattern.window, distances, { pairs })
  const observed = centredL(secondOrder.of(pattern).K, distances)
  const simulated = Array.from({ length: simulations }, (_, at) => {
    const draw = draws[Math.floor((at * draws.length) / simulations)]
    return centredL(secondOrder.of(replicate(problem, draw, rng)).K, distances)
  })
  const envelope = globalEnvelope(observed, simulated, level)
  const { length } = pattern.units
  const figure = {
    id: 'fit',
    title: 'Does the model reproduce the clustering?',
    caption:
      'The band holds patterns simulated from the posterior, with new centres. A curve that leaves it anywhere shows a misfit. Random points would lie along 0.',
    axes: { x: { label: `Distance r (${length})` }, y: { label: `L(r) − r (${length})` } },
  }
  const p = `posterior predictive ${describeP(envelope.p, simulations)}`
  return {
    p: envelope.p,
    finding: isRejected(envelope)
      ? `The model does not reproduce the spacing of the events (${p}), so take its clusters as a rough description only.`
      : `The spacing of the events is within what the fitted model produces (${p}). This check is lenient, and finds only clear misfits.`,
    blocks: envelopeBlocks(figure, distances, observed, envelope, 'Fitted model'),
  }
}

export function sectorBlock({
  sectors,
  options: { sectorReach, sectorHalfAngle },
  pattern: { units },
}: PreparedFit): Block {
  return {
    id: 'sector-k',
    title: 'Close pairs by direction (sector K)',
    caption:
      `Ripley's K at ${formatNumber(sectorReach)} ${units.length}, for pairs within ${formatNumber(sectorHalfAngle)} degrees of each direction. ` +
      'It needs no model. A peak suggests the direction in which clusters are stretched.',
    kind: 'curve',
    columns: { x: [...sectors.keys()], mean: [...sectors] },
    headings: { mean: { label: 'Sector K' } },
    axes: { x: { label: 'Degrees anticlockwise from the x axis (east)' }, y: { label: `Sector K (${units.length}²)` } },
    guides: [{ axis: 'y', from: (Math.PI * sectorReach ** 2 * sectorHalfAngle) / 90, label: 'Random points' }],
  }
}

/** Fewer than asked for, or none, where the ranges leave little of the prior. */
export function priorDraws(prior: Prior, rng: Rng): Parameters[] {
  const draws: Parameters[] = []
  for (let tries = 0; tries < 5 * PRIOR_DRAWS && draws.length < PRIOR_DRAWS; tries++) {
    const [logAlpha, shape] = [prior.tryLogAlpha(rng), prior.tryShape(rng)]
    if (logAlpha !== undefined && shape)
      draws.push({ kappa: prior.drawKappa(rng, logAlpha, 0, 0), alpha: Math.exp(logAlpha), shape })
  }
  return draws
}

export function priorsOf({ problem, pattern, options }: PreparedFit, fromPrior: Parameters[]): Priors {
  const measures = fromPrior.length < PRIOR_CURVES ? [] : parameterMeasures(problem, pattern.units)
  return Object.fromEntries(
    measures.map(({ name, of }) => [name, priorFrom(lawOfDraws(fromPrior.map(of)), options.level)]),
  )
}

export function priorBlocks({ problem, pattern }: PreparedFit, draws: Draws, fromPrior: Parameters[]): Block[] {
  const measures = parameterMeasures(problem, pattern.units).filter(
    ({ name }) => name !== 'sigma2' || problem.spread.form !== 'round',
  )
  return measures.map(({ name, label, of }): Block => {
    const posterior = sorted(draws.column(name))
    const [low, high] = [0.001, 0.999].map((share) => quantileOfSorted(posterior, share))
    const room = (high - low || Math.abs(high) || 1) / 4
    const from = posterior[0] > 0 ? Math.max(0, low - room) : low - room
    const width = (high + room - from) / BINS
    const starts = Array.from({ length: BINS }, (_, bin) => from + bin * width)
    const rows = Object.entries({ Posterior: posterior, Prior: sorted(fromPrior.map(of)) })
      .filter(([, values]) => values.length > 0)
      .flatMap(([series, values]) =>
        starts.map((x) => ({
          series,
          x,
          density: (countBelow(values, x + width) - countBelow(values, x)) / (values.length * width),
        })),
      )
    return {
      id: `prior-${name}`,
      title: `Prior and posterior: ${label.charAt(0).toLowerCase()}${label.slice(1)}`,
      caption: 'Where the two are alike, the events have said little.',
      kind: 'curve',
      placement: 'detail',
      columns: {
        series: rows.map(({ series }) => series),
        x: rows.map(({ x }) => x),
        xEnd: rows.map(({ x }) => x + width),
        mean: rows.map(({ density }) => density),
      },
      axes: { x: { label }, y: { label: 'Density' } },
    }
  })
}

export function acceptanceBlock(draws: Draw[]): Block {
  const total = (at: number): number => sum(draws.map(({ tally }) => tally[at]))
  return {
    id: 'acceptance',
    title: 'Acceptance rates',
    caption:
      'After the warm-up. Few births, deaths, splits and merges are accepted when the number of clusters is clear.',
    kind: 'table',
    placement: 'detail',
    columns: {
      move: [...MOVES],
      rate: MOVES.map((_, move) => (total(move) > 0 ? total(MOVES.length + move) / total(move) : null)),
    },
    headings: { move: { label: 'Proposal' }, rate: { label: 'Accepted', format: 'percent' } },
  }
}
