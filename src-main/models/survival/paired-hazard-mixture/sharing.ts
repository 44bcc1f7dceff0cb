/** How much the groups share: the posterior of 1 - z, and the correlation that the prior puts between their curves. */
import type { Block, Estimate } from '../../../contract/result.ts'
import { formatNumber, formatPercent } from '../../../contract/wording.ts'
import type { Draws } from '../../../inference/draws.ts'
import { median } from '../../../numerics/statistics.ts'
import { columnsFrom } from '../../columns.ts'
import { intervalWords } from '../../estimates.ts'
import type { Conclusions } from '../../model.ts'
import { priorFrom, uniformLaw } from '../../priors.ts'
import type { Mixture, State } from '../gamma-mixture/mixture.ts'
import { nodesUpTo, reachOf } from '../gamma-mixture/moments.ts'
import { timeAxis } from '../report/settings.ts'
import type { PreparedPaired } from './prepare.ts'

const BINS = 20

/** Given c, beta and z: the prior mean of S(t), and its correlation between two groups (Proposition 1). */
function priorAt(mixture: Mixture, { c, beta, z }: Omit<State, 'clusters'>, time: number): Record<string, number> {
  const nodes = nodesUpTo(mixture, time)
  const [once, twice] = [1, 2].map((r) =>
    nodes.reduce(
      (total, { place, mass }) =>
        total + c * mass * Math.log1p((r * beta * reachOf(mixture, place, time)) / mixture.scale),
      0,
    ),
  )
  const gap = 2 * once - twice
  const correlation = gap > 0 ? (Math.exp(-z * gap) * Math.expm1((z - 1) * gap)) / Math.expm1(-gap) : 1 - z
  return { correlation, priorSurvival: Math.exp(-once) }
}

export function priorCorrelation({ settings, joint }: PreparedPaired, states: State[]): Block {
  const [c, beta, z] = (['c', 'beta', 'z'] as const).map((name) => median(states.map((state) => state[name])))
  const times = Array.from(settings.times)
  return {
    id: 'prior-correlation',
    title: 'Prior correlation between two groups',
    caption: `With c = ${formatNumber(c)}, beta = ${formatNumber(beta)} and z = ${formatNumber(z)}: their fixed values, or else their posterior medians.`,
    kind: 'curve',
    placement: 'detail',
    legend: 'Correlation',
    channels: { mean: 'correlation' },
    axes: { x: timeAxis(settings.followUp), y: { label: 'Correlation' } },
    headings: { priorSurvival: { label: 'Prior mean survival', format: 'percent' } },
    columns: columnsFrom([
      ...times.map((x) => ({ x, ...priorAt(joint, { c, beta, z }, x), series: 'Survival' })),
      ...times.map((x) => ({ x, correlation: 1 - z, series: 'Hazard' })),
    ]),
  }
}

export function sharedFraction({ settings: { level }, joint }: PreparedPaired, draws: Draws): Partial<Conclusions> {
  if (joint.z !== undefined) return {}
  const shares = draws.column('z').map((z) => 1 - z)
  const label = 'Share of the risk that the groups have in common'
  const prior = priorFrom(uniformLaw(0, 1), level)
  const estimate: Estimate = { ...draws.estimateOf(shares, level), label, format: 'percent', prior }
  const heights = new Array<number>(BINS).fill(0)
  for (const share of shares) heights[Math.min(BINS - 1, Math.floor(share * BINS))] += BINS / shares.length
  return {
    findings: [
      `The groups have an estimated ${formatPercent(estimate.mean)} of their risk in common ${intervalWords(estimate, level, formatPercent)}; before the data, every share was equally likely.`,
    ],
    estimates: { sharedFraction: estimate },
    blocks: [
      {
        id: 'shared-fraction',
        title: 'How much the groups have in common',
        caption: 'At 100% the groups have one survival curve. At 0% no rise in the risk is shared.',
        kind: 'bars',
        legend: 'Posterior',
        axes: { x: { label: `${label} (1 - z)`, format: 'percent' }, y: { label: 'Posterior density' } },
        guides: [{ axis: 'y', from: 1, label: 'Prior' }],
        columns: columnsFrom(heights.map((value, bin) => ({ x: bin / BINS, xEnd: (bin + 1) / BINS, value }))),
      },
    ],
  }
}
