/** The risk in each period, and the paper's two approximations beside it. */
import type { Block, Estimate } from '../../../contract/result.ts'
import { formatCount, formatLevel, formatNumber } from '../../../contract/wording.ts'
import type { Draws } from '../../../inference/draws.ts'
import { columnsFrom, type Row } from '../../columns.ts'
import { estimateFrom, estimateName, intervalWords, labelFor } from '../../estimates.ts'
import type { Conclusions } from '../../model.ts'
import { hazardAxis } from '../report/settings.ts'
import { type GroupFits, meanLevels } from './fits.ts'
import { describePeriod } from './periods.ts'
import type { Ready } from './prepare.ts'
import { type Moments, oriented } from './problem.ts'

/** With more groups than this, only the table gives their levels. */
const MAX_DESCRIBED = 3

function placeOf({ knots }: Ready, name: string, i: number): Row {
  return { group: name || undefined, from: knots[i], to: knots[i + 1] ?? null }
}

function placeHeadings({ settings: { followUp } }: Ready): Block['headings'] {
  const unit = followUp.unit ? ` (${followUp.unit})` : ''
  return {
    ...(followUp.groupColumn && { group: { label: followUp.groupColumn } }),
    from: { label: `From${unit}` },
    to: { label: `Until${unit}` },
  }
}

/** Moments that need no draws replace those of the draws. */
function withMoments(estimate: Estimate, known: Moments | undefined): Estimate {
  return known ? { ...estimate, ...known, mcse: 0 } : estimate
}

function estimatesOf(
  ready: Ready,
  { fits: [fit], laplace }: GroupFits,
  draws?: Draws,
): { level: Estimate; increment: Estimate }[] {
  const { columns } = fit
  const known = laplace ?? fit.exact
  const rising = ready.knots.map((_, i) => {
    const steps = columns[i].map((value, draw) => value - (i === 0 ? 0 : columns[i - 1][draw]))
    return {
      level: withMoments(estimateFrom(columns[i], ready.settings.level, draws), known?.levels[i]),
      increment: withMoments(estimateFrom(steps, ready.settings.level, draws), known?.increments[i]),
    }
  })
  return oriented(rising, ready.options.shape)
}

function levelsFinding({ knots, settings, options }: Ready, name: string, levels: Estimate[]): string {
  const { unit } = settings.followUp
  const per = ` events per ${unit?.replace(/s$/, '') ?? 'unit of time'} at risk`
  const words = (i: number, suffix: string): string =>
    `${formatNumber(levels[i].mean)}${suffix} ${describePeriod(knots, i, unit)} ${intervalWords(levels[i], settings.level)}`
  const subject = name ? `the risk for "${name}"` : 'the risk'
  if (knots.length === 1) return `Taken as constant, ${subject} is ${words(0, per)}.`
  return `If ${subject} can only ${options.shape === 'increasing' ? 'rise' : 'fall'}, it is ${words(0, per)}, and ${words(knots.length - 1, '')}.`
}

export function periodReport(ready: Ready, groups: GroupFits[], draws?: Draws): Conclusions {
  const { knots, settings, options, prior } = ready
  const isRising = options.shape === 'increasing'
  const step = isRising ? 'Rise from the period before' : 'Fall to the period after'
  const estimates: Conclusions['estimates'] = {}
  const findings: string[] = []
  const rows = groups.flatMap((group) => {
    const { name, events, exposure } = group
    const periods = estimatesOf(ready, group, draws)
    findings.push(
      levelsFinding(
        ready,
        name,
        periods.map(({ level }) => level),
      ),
    )
    if (prior.kind !== 'fixed') {
      const [{ columns, exact }] = group.fits
      const alpha = withMoments(estimateFrom(columns[knots.length], settings.level, draws), exact?.alpha)
      estimates[estimateName('alpha', name)] = { ...alpha, label: labelFor('Alpha, the rate of the steps', name) }
    }
    return periods.map(({ level, increment }, i) => {
      const period = describePeriod(knots, i, settings.followUp.unit)
      estimates[estimateName('level', i + 1, name)] = { ...level, label: labelFor(`Hazard ${period}`, name) }
      estimates[estimateName('increment', i + 1, name)] = {
        ...increment,
        label: labelFor(`Step in the hazard ${period}`, name),
      }
      return {
        ...placeOf(ready, name, i),
        events: events[i],
        exposure: exposure[i],
        rate: events[i] / exposure[i],
        mean: level.mean,
        sd: level.sd,
        lower: level.lower,
        upper: level.upper,
        increment: increment.mean,
        incrementSd: increment.sd,
        incrementLower: increment.lower,
        incrementUpper: increment.upper,
      }
    })
  })
  const percent = formatLevel(settings.level)
  const table: Block = {
    id: 'intervals',
    title: 'Risk in each period',
    caption:
      `${hazardAxis(settings.followUp).label}. The step of the ${isRising ? 'first' : 'last'} period is its whole hazard. ` +
      'Every step is above 0 by assumption, so that is no evidence of change.',
    kind: 'table',
    columns: columnsFrom(rows),
    headings: {
      ...placeHeadings(ready),
      events: { label: 'Events', format: 'integer' },
      exposure: { label: 'Time at risk' },
      rate: { label: 'Observed rate' },
      mean: { label: 'Hazard' },
      sd: { label: 'Sd' },
      lower: { label: `Lower ${percent}` },
      upper: { label: `Upper ${percent}` },
      increment: { label: step },
      incrementSd: { label: 'Sd of step' },
      incrementLower: { label: `Lower ${percent} of step` },
      incrementUpper: { label: `Upper ${percent} of step` },
    },
  }
  return { findings: groups.length > MAX_DESCRIBED ? [] : findings, estimates, blocks: [table] }
}

function comparisonTable(ready: Ready, groups: GroupFits[], id: 'laplace' | 'importance', title: string): Block {
  const { shape } = ready.options
  const rows = groups.flatMap((group) => {
    const reference = meanLevels(ready, group.fits[0])
    const increments = oriented(group[id]?.increments ?? [], shape)
    return oriented(group[id]?.levels ?? [], shape).map((level, i) => ({
      ...placeOf(ready, group.name, i),
      reference: reference[i],
      ...level,
      increment: increments[i].mean,
      incrementSd: increments[i].sd,
    }))
  })
  const headings = {
    ...placeHeadings(ready),
    reference: { label: ready.isExact ? 'Exact hazard' : 'Hazard by the Gibbs sampler' },
    mean: { label: 'Hazard by this method' },
    sd: { label: 'Its sd' },
    increment: { label: 'Step by this method' },
    incrementSd: { label: 'Sd of step' },
  }
  return { id, title, kind: 'table', columns: columnsFrom(rows), headings }
}

export function approximationReport(ready: Ready, groups: GroupFits[]): Partial<Conclusions> {
  const sound = ready.isExact ? 'the exact recursion' : 'the Gibbs sampler'
  if (ready.options.method === 'laplace') {
    const text = `The means and sds of the hazard and its steps, and mean survival, are Laplace approximations. That method gives no intervals, so they and the other figures come from ${sound}.`
    return {
      blocks: [comparisonTable(ready, groups, 'laplace', 'Laplace approximation')],
      notices: [{ level: 'info', text }],
    }
  }
  const sizes = groups.flatMap(({ name, importance }) => (importance ? [{ name, size: importance.effectiveSize }] : []))
  if (sizes.length === 0) return {}
  const least = formatNumber(Math.min(...sizes.map(({ size }) => size)))
  const text =
    'The importance sampler is unsound, since its weights have infinite variance, and is shown only for comparison. ' +
    `Its ${formatCount(ready.draws)} draws have an effective sample size of ${least}${sizes.length > 1 ? ' in the worst group' : ''}. Every other figure comes from ${sound}.`
  return {
    blocks: [{ ...comparisonTable(ready, groups, 'importance', 'Importance sampling (unsound)'), caption: text }],
    estimates: Object.fromEntries(
      sizes.map(({ name, size }) => [
        estimateName('importanceEss', name),
        { mean: size, label: labelFor('Effective sample size of the unsound importance sampler', name) },
      ]),
    ),
    notices: [{ level: 'warning', text }],
  }
}
