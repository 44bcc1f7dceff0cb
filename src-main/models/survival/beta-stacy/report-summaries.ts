/** Every summary for each group, with differences and ratios against the first group. */
import type { Block, Estimate } from '../../../contract/result.ts'
import { formatNumber, formatPercent } from '../../../contract/wording.ts'
import { quantileOfSorted, shareOf, sorted } from '../../../numerics/statistics.ts'
import { columnsFrom, type Row } from '../../columns.ts'
import { estimateFrom, estimateName, intervalWords, labelFor } from '../../estimates.ts'
import { combine, type Conclusions } from '../../model.ts'
import { describeTime } from '../follow-up.ts'
import type { RecordedPath } from './draws.ts'
import type { GroupFit, PreparedStacy } from './prepare.ts'
import { formAt, quantitiesOf, type Quantity, valuesOf } from './quantities.ts'

type Estimates = Conclusions['estimates']

/** With more groups than this, their means are left to the table. */
const MAX_DESCRIBED = 3

function estimateOf({ name }: Quantity, values: Float64Array, level: number, exactMean?: number): Estimate {
  return {
    ...estimateFrom(values, level),
    ...(exactMean !== undefined && { mean: exactMean, mcse: 0 }),
    ...(name === 'survival' && { format: 'percent' }),
  }
}

/** A ratio may have no mean, so its median stands for it. There is none if some draw is 0 over 0. */
function ratioOf(values: Float64Array, base: Float64Array, level: number): Estimate | undefined {
  const ratios = sorted(values.map((value, draw) => value / base[draw]))
  const [median, lower, upper] = [0.5, (1 - level) / 2, (1 + level) / 2].map((p) => quantileOfSorted(ratios, p))
  if (ratios.some(Number.isNaN) || !Number.isFinite(median)) return undefined
  return { mean: median, median, lower, ...(Number.isFinite(upper) && { upper }) }
}

function tableOf(id: string, title: string, caption: string, rows: Row[], labels: Record<string, string>): Block {
  const columns = columnsFrom(rows)
  const headings = Object.fromEntries(
    Object.keys(columns).map((name) => [
      name,
      { label: labels[name], ...(name === 'higher' && { format: 'probability' as const }) },
    ]),
  )
  return { id, title, caption, kind: 'table', columns, headings }
}

function meanFinding({ settings }: PreparedStacy, fit: GroupFit, mean: Estimate): Partial<Conclusions> {
  const { unit, start } = settings.followUp
  const share = mean.mean > 0 ? 1 - formAt(fit, fit.end).area / mean.mean : 0
  const label = labelFor('Share of the mean that lies beyond the last observation', fit.name)
  const finding =
    `${fit.name ? `For "${fit.name}", the` : 'The'} mean time to the event${start > 0 ? ` after ${describeTime(start, unit)}` : ''} ` +
    `is ${formatNumber(mean.mean)}${unit ? ` ${unit}` : ''} ${intervalWords(mean, settings.level)}.`
  const caution = ` Of that, ${formatPercent(share)} lies beyond the last observation, and depends on the prior guess.`
  return {
    estimates: { [estimateName('meanShareBeyondData', fit.name)]: { mean: share, label, format: 'percent' } },
    findings: settings.followUp.groups.length > MAX_DESCRIBED ? [] : [finding + (share >= 0.005 ? caution : '')],
  }
}

export function groupSummaries(prepared: PreparedStacy, paths: RecordedPath[][]): Conclusions {
  const { fits, settings, isBootstrap } = prepared
  const estimates: Estimates = {}
  const means: Partial<Conclusions>[] = []
  const rows: Row[] = []
  for (const quantity of quantitiesOf(prepared)) {
    const { name, time, label } = quantity
    fits.forEach((fit, group) => {
      if (!quantity.isDefined(fit)) return
      const estimate = estimateOf(quantity, valuesOf(quantity, paths[group]), settings.level, quantity.exactMean?.(fit))
      if (time !== '' && !isBootstrap) estimate.sd = formAt(fit, time).sd
      // The shared report gives the median, cut off at the end of follow-up.
      if (name !== 'median')
        estimates[estimateName(name, time, fit.name)] = { ...estimate, label: labelFor(label, fit.name) }
      if (name === 'mean') means.push(meanFinding(prepared, fit, estimate))
      const { mean, sd, lower, upper, mcse } = estimate
      if (time === '' || time === settings.horizon)
        rows.push({ summary: label, group: fit.name || undefined, mean, sd, lower, upper, mcse })
    })
  }
  const table = tableOf(
    'summaries',
    'Summaries of survival',
    'Survival is a share of 1. Any time beyond the last observation, a median included, comes from the prior guess.',
    rows,
    {
      summary: 'Summary',
      group: settings.followUp.groupColumn ?? 'Group',
      mean: 'Posterior mean',
      sd: 'SD',
      lower: 'Lower limit',
      upper: 'Upper limit',
      mcse: 'Monte Carlo error',
    },
  )
  return combine([{ estimates, blocks: [{ ...table, placement: fits.length > 1 ? 'detail' : 'main' }] }, ...means])
}

export function comparisons(prepared: PreparedStacy, paths: RecordedPath[][]): Partial<Conclusions> {
  const { fits, settings } = prepared
  const { level, horizon } = settings
  const [reference] = fits
  const estimates: Estimates = {}
  const rows: Row[] = []
  for (const quantity of quantitiesOf(prepared).filter(({ isDefined }) => isDefined(reference))) {
    const { name, time, label, exactMean } = quantity
    const base = valuesOf(quantity, paths[0])
    fits.forEach((fit, group) => {
      if (group === 0 || !quantity.isDefined(fit)) return
      const values = valuesOf(quantity, paths[group])
      const differences = values.map((value, draw) => value - base[draw])
      // The shared finding quotes the average of the drawn differences in restricted mean, and the table must agree.
      const known = exactMean && name !== 'restrictedMean' ? exactMean(fit) - exactMean(reference) : undefined
      const difference = estimateOf(quantity, differences, level, known)
      const higher = shareOf(differences, (value) => value > 0)
      const ratio = ratioOf(values, base, level)
      const add = (kind: string, sign: string, estimate: Estimate, words: string): void => {
        const key = estimateName(name + kind, time, `${fit.name} ${sign} ${reference.name}`)
        estimates[key] = { ...estimate, label: `${label}: ${words} ${reference.name}` }
      }
      add('Difference', '-', difference, `${fit.name} minus`)
      add('Higher', '-', { mean: higher, format: 'probability' }, `probability that ${fit.name} is above`)
      if (ratio) add('Ratio', '/', ratio, `median ratio of ${fit.name} to`)
      if (time !== '' && time !== horizon) return
      const { mean, lower, upper } = difference
      const ratios = { ratio: ratio?.mean, ratioLower: ratio?.lower, ratioUpper: ratio?.upper }
      rows.push({ summary: label, group: fit.name, difference: mean, lower, upper, ...ratios, higher })
    })
  }
  if (rows.length === 0) return {}
  const table = tableOf(
    'comparisons',
    `Differences from "${reference.name}", and ratios to it`,
    'Survival is a share of 1. Differences are posterior means, and ratios posterior medians.',
    rows,
    {
      summary: 'Summary',
      group: settings.followUp.groupColumn ?? 'Group',
      difference: 'Difference',
      lower: 'Lower limit',
      upper: 'Upper limit',
      ratio: 'Ratio',
      ratioLower: 'Lower limit of ratio',
      ratioUpper: 'Upper limit of ratio',
      higher: 'Probability of being higher',
    },
  )
  return { estimates, blocks: [table] }
}
