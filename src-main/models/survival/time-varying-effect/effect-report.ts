/** What the result says about one term: its hazard ratio over time, and whether that changes. */
import type { Block, Estimate } from '../../../contract/result.ts'
import { formatNumber, formatProbability } from '../../../contract/wording.ts'
import type { Draws } from '../../../inference/draws.ts'
import { countBelow, extent, shareOf, variance } from '../../../numerics/statistics.ts'
import { columnsFrom, type Row } from '../../columns.ts'
import { estimateFrom, estimateName, intervalWords } from '../../estimates.ts'
import type { Conclusions } from '../../model.ts'
import type { Term } from '../../terms.ts'
import { describeTime } from '../follow-up.ts'
import { bandOf } from '../report/posterior-curves.ts'
import { timeAxis } from '../report/settings.ts'
import type { PreparedEffects } from './prepare.ts'
import type { Drawn } from './state.ts'

export interface Posterior extends PreparedEffects {
  draws: Draws
  drawn: Drawn[]
}

export interface EffectReport extends Omit<Conclusions, 'memo' | 'loo'> {
  /** The probability of the likelier direction of change, or 0 for a constant effect. */
  evidence: number
  /** For the table of effects. */
  row: Row
  /** P(effect > 0) over time. */
  chances: Row[]
}

/** The difference in a covariate that its hazard ratios are stated for. */
interface Comparison {
  units: number
  /** Such as `10 more in "karno"`. */
  words: string
}

/** A field's value in every draw. */
export function levelsAt({ drawn, prior }: Posterior, field: number, time: number): Float64Array {
  const values = new Float64Array(drawn.length)
  drawn.forEach(({ starts, levels }, draw) => {
    values[draw] = levels[Math.max(0, countBelow(starts, time) - 1) * prior.fields.length + field]
  })
  return values
}

/** Weighted by the events, so that a long thin tail of follow-up, where the prior rules, does not decide it. */
function averageOver({ drawn, prior, likelihood }: Posterior, field: number, from: number, to: number): Float64Array {
  const hasEvents = likelihood.eventsIn(from, to) > 0
  const weightOf = (a: number, b: number): number => (b <= a ? 0 : hasEvents ? likelihood.eventsIn(a, b) : b - a)
  const whole = weightOf(from, to)
  return Float64Array.from(drawn, ({ starts, levels }) => {
    let total = 0
    for (let k = 0; k < starts.length; k++) {
      const weight = weightOf(Math.max(from, starts[k]), Math.min(to, starts[k + 1] ?? to))
      total += weight * levels[k * prior.fields.length + field]
    }
    return total / whole
  })
}

/** Two values are compared with each other; otherwise the step is a power of ten near the sd. */
function comparisonOf({ design }: Posterior, { covariate, level, values, centre, scale }: Term): Comparison {
  const first = design.covariates.find(({ name }) => name === covariate)?.levels?.[0]
  if (level !== undefined) return { units: 1, words: `"${level}" against "${first}" in "${covariate}"` }
  const [least, most] = extent(values)
  const tidy = (value: number): string => {
    const original = centre + scale * value
    return formatNumber(Math.abs(original) < 1e-9 * scale * (most - least) ? 0 : original, 6)
  }
  if (values.every((value) => value === least || value === most))
    return { units: scale * (most - least), words: `${tidy(most)} against ${tidy(least)} in "${covariate}"` }
  const units = 10 ** Math.floor(Math.log10(2 * scale * Math.sqrt(variance(values))))
  return { units, words: `${formatNumber(units)} more in "${covariate}"` }
}

function effectBlocks(posterior: Posterior, field: number, term: Term, cox?: number): [Block[], Row[]] {
  const { times, level, followUp } = posterior.settings
  const { units, words } = comparisonOf(posterior, term)
  const rows = Array.from(times, (x) => {
    const effects = levelsAt(posterior, field, x)
    const band = bandOf(effects.length, level, (draw) => effects[draw] / term.scale)
    return { x, ...band, chance: shareOf(effects, (effect) => effect > 0) }
  })
  const ratioOf = (effect: number): number => Math.exp(effect * units)
  const x = timeAxis(followUp)
  const ratio: Block = {
    id: estimateName('effect', term.name),
    title: `Hazard ratio over time for ${words}`,
    caption: 'Above 1 the risk is raised, and below 1 lowered. Where few remain at risk, the curve is mostly prior.',
    legend: 'Posterior geometric mean',
    kind: 'curve',
    axes: { x, y: { label: 'Hazard ratio', log: true } },
    guides: [
      { axis: 'y', from: 1, label: 'No effect' },
      ...(cox === undefined ? [] : [{ axis: 'y' as const, from: ratioOf(cox), label: 'Cox estimate (constant)' }]),
    ],
    columns: columnsFrom(
      rows.map((row) => ({ x: row.x, mean: ratioOf(row.mean), lower: ratioOf(row.lower), upper: ratioOf(row.upper) })),
    ),
  }
  const coefficient: Block = {
    id: estimateName('coefficient', term.name),
    title: `Log hazard ratio per unit of ${term.label}`,
    legend: 'Posterior mean',
    kind: 'curve',
    placement: 'detail',
    axes: { x, y: { label: 'Log hazard ratio' } },
    guides: [{ axis: 'y', from: 0, label: 'No effect' }],
    columns: columnsFrom(rows.map(({ x, mean, sd, lower, upper }) => ({ x, mean, sd, lower, upper }))),
  }
  return [[ratio, coefficient], rows.map(({ x, chance }) => ({ x, mean: chance, series: term.label }))]
}

/** How a clear change is described, from the early and late log hazard ratios. */
function courseOf(early: Estimate, late: Estimate): string {
  const signOf = ({ lower = 0, upper = 0 }: Estimate): number => (lower > 0 ? 1 : upper < 0 ? -1 : 0)
  if (signOf(early) * signOf(late) < 0) return 'reverses'
  if (Math.abs(late.mean) < Math.abs(early.mean)) return signOf(early) === 0 ? 'changes' : 'fades'
  return signOf(late) === 0 ? 'changes' : 'grows'
}

/** `cox` is the constant estimate per unit, where it is finite. */
export function effectReport(posterior: Posterior, field: number, term: Term, cox?: number): EffectReport {
  const { settings, prior, draws } = posterior
  const { level, at, followUp } = settings
  const { units, words } = comparisonOf(posterior, term)
  const estimates: Conclusions['estimates'] = {}
  const add = (name: string, time: number | '', label: string, levels: Float64Array): Estimate => {
    const perUnit = levels.map((value) => value / term.scale)
    const estimate = {
      ...estimateFrom(perUnit, level, draws),
      label: `Log hazard ratio per unit of ${term.label}${label}`,
    }
    return (estimates[estimateName(name, time, term.name)] = estimate)
  }
  const ratioOf = (effect: number): number => Math.exp(effect * units)
  const stated = (effect: Estimate): string =>
    `${formatNumber(ratioOf(effect.mean))} ${intervalWords(effect, level, (limit) => formatNumber(ratioOf(limit)))}`
  const known = { effect: words, cox: cox === undefined ? null : ratioOf(cox) }
  if (field >= prior.varying) {
    const effect = stated(add('effect', '', '', levelsAt(posterior, field, prior.start)))
    const findings = [`Held constant, the hazard ratio for ${words} is ${effect}.`]
    return { findings, estimates, blocks: [], evidence: 0, chances: [], row: { ...known, early: effect, late: effect } }
  }

  const middle = posterior.middle < prior.end ? posterior.middle : (prior.start + prior.end) / 2
  const when = describeTime(middle, followUp.unit)
  const [before, after] = [
    averageOver(posterior, field, prior.start, middle),
    averageOver(posterior, field, middle, prior.end),
  ]
  const falls = before.map((value, draw) => value - after[draw])
  const early = add('earlyEffect', '', `, up to ${when}`, before)
  const late = add('lateEffect', '', `, after ${when}`, after)
  add('earlyMinusLate', '', ', early minus late', falls)
  // Draws with no jump among the events differ by rounding alone, and count for neither direction.
  const [lower, higher] = [1, -1].map((sign) => shareOf(falls, (fall) => sign * fall > 1e-10))
  estimates[estimateName('higherLate', term.name)] = {
    mean: higher,
    label: `Probability that the hazard ratio of ${term.label} is higher after ${when}`,
    format: 'probability',
  }
  for (const time of at)
    add('effect', time, `, at ${describeTime(time, followUp.unit)}`, levelsAt(posterior, field, time))

  const evidence = Math.max(lower, higher)
  const subject = `effect of "${term.name}"`
  const verdict =
    evidence > (1 + level) / 2
      ? `The ${subject} ${courseOf(early, late)} with time`
      : `The data do not clearly show that the ${subject} changes with time`
  const finding =
    `${verdict}: the hazard ratio for ${words} is ${stated(early)} up to ${when}, and ${stated(late)} afterwards. ` +
    `The probability that it is ${higher > lower ? 'higher' : 'lower'} later is ${formatProbability(evidence)}.`
  const [blocks, chances] = effectBlocks(posterior, field, term, cox)
  const row = { ...known, early: stated(early), late: stated(late), higherLate: higher }
  return { findings: [finding], estimates, blocks, evidence, chances, row }
}
