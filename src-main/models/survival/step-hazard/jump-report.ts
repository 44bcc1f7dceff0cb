/** How many changes there are, against the prior, and when they come. */
import type { Block } from '../../../contract/result.ts'
import type { Draws } from '../../../inference/draws.ts'
import { logGamma } from '../../../numerics/special.ts'
import { extent } from '../../../numerics/statistics.ts'
import { columnsFrom } from '../../columns.ts'
import { estimateName, labelFor } from '../../estimates.ts'
import type { Conclusions } from '../../model.ts'
import { timeAxis } from '../report/settings.ts'
import { type Prior, stiffnessName } from './options.ts'
import type { PreparedSteps } from './prepare.ts'
import type { DrawnHazard } from './snapshots.ts'

const DENSITY_BINS = 40

/** Poisson, or negative binomial when the rate has a gamma prior. */
export function priorProbability({ mu, muShape: c }: Prior, span: number, count: number): number {
  const mean = mu * span
  const mixing =
    c === undefined ? -mean : logGamma(c + count) - logGamma(c) + c * Math.log(c) - (c + count) * Math.log(c + mean)
  return Math.exp(count * Math.log(mean) - logGamma(count + 1) + mixing)
}

function countBlock({ settings, prior, groups }: PreparedSteps, counts: Float64Array[]): Block {
  const span = settings.followUp.end - settings.followUp.start
  let most = Math.max(...counts.map((column) => extent(column)[1]))
  while (most < prior.mu * span || priorProbability(prior, span, most + 1) > 1e-3) most++
  const posteriors = counts.flatMap((column, group) => {
    const times = new Array<number>(most + 1).fill(0)
    for (const count of column) times[count]++
    const series = labelFor('Posterior', groups[group].name)
    return times.map((seen, x) => ({ x, mean: seen / column.length, series }))
  })
  const priors = Array.from({ length: most + 1 }, (_, x) => ({
    x,
    mean: priorProbability(prior, span, x),
    series: 'Prior',
  }))
  return {
    id: 'jump-count',
    title: 'Number of changes',
    caption:
      'Many small steps can draw a smooth curve, so this count describes the fit, not real turning points. ' +
      'A posterior well above the prior means that the data ask for more or larger changes.',
    kind: 'curve',
    placement: 'detail',
    axes: { x: { label: 'Number of changes', format: 'integer' }, y: { label: 'Probability', format: 'percent' } },
    columns: columnsFrom([...posteriors, ...priors]),
  }
}

function densityBlock({ settings: { followUp }, prior, groups }: PreparedSteps, hazards: DrawnHazard[][]): Block {
  const { start, end, unit } = followUp
  const width = (end - start) / DENSITY_BINS
  const rows = hazards.flatMap((drawn, group) => {
    const counts = new Array<number>(DENSITY_BINS).fill(0)
    for (const { knots } of drawn) {
      for (let k = 1; k < knots.length; k++)
        counts[Math.min(DENSITY_BINS - 1, Math.floor((knots[k] - start) / width))]++
    }
    return counts.map((count, bin) => ({
      x: start + bin * width,
      xEnd: start + (bin + 1) * width,
      mean: count / drawn.length / width,
      series: groups[group].name || undefined,
    }))
  })
  return {
    id: 'jump-density',
    title: 'When the risk changes',
    caption: 'A peak well above the prior marks a time at which the data show the risk changing.',
    legend: 'Posterior mean',
    kind: 'curve',
    placement: groups.length > 1 ? 'detail' : 'main',
    axes: { x: timeAxis(followUp), y: { label: `Changes per ${unit?.replace(/s$/, '') ?? 'unit of time'}` } },
    guides: [{ axis: 'y', from: prior.mu, label: 'Prior' }],
    columns: columnsFrom(rows),
  }
}

export function jumpReport(prepared: PreparedSteps, hazards: DrawnHazard[][], draws: Draws): Partial<Conclusions> {
  const { groups, prior, settings } = prepared
  const symbols = ['jumps', ...(prior.muShape ? ['mu'] : []), ...(prior.stiffnessShape ? [stiffnessName(prior)] : [])]
  const names = symbols.flatMap((symbol) => groups.map(({ name }) => estimateName(symbol, name)))
  const estimates = Object.fromEntries(names.map((name) => [name, draws.estimate(name, settings.level)]))
  const counts = groups.map(({ name }) => draws.column(estimateName('jumps', name)))
  estimates.jumps ??= {
    ...draws.estimateOf(
      counts.reduce((total, column) => total.map((count, draw) => count + column[draw])),
      settings.level,
    ),
    label: 'Number of changes in the risk, over all groups',
  }
  return { estimates, blocks: [densityBlock(prepared, hazards), countBlock(prepared, counts)] }
}
