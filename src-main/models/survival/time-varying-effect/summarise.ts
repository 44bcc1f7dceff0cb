import type { Block } from '../../../contract/result.ts'
import { formatNumber, listOf } from '../../../contract/wording.ts'
import { countBelow } from '../../../numerics/statistics.ts'
import { columnsFrom } from '../../columns.ts'
import { combine, type Conclusions, type Evidence } from '../../model.ts'
import { poissonLaw, priorCurveBlock, priorFrom } from '../../priors.ts'
import { fitCox } from '../cox.ts'
import type { Profile } from '../../profiles.ts'
import { StepHazardPath } from '../paths.ts'
import { observe, priorDrivenGuides } from '../report/classical.ts'
import { type Hazards, looReport, underHazards } from '../report/leave-one-out.ts'
import { bandOfValues, type PosteriorCurve } from '../report/posterior-curves.ts'
import { hazardAxis, timeAxis } from '../report/settings.ts'
import { withSurvivalPrior } from '../report/survival-prior.ts'
import { survivalReport } from '../report/survival-report.ts'
import { effectReport, type EffectReport, levelsAt, type Posterior } from './effect-report.ts'
import type { PreparedEffects } from './prepare.ts'
import { priorDraws } from './prior-draws.ts'
import { unpack } from './state.ts'

/** Of the effect curves, those with the clearest change are shown at once. */
const MAIN_EFFECTS = 2
const MAIN_SHARED = ['survival', 'at-risk']
/** Survival is 0 or 1 long before this, and the squares of such hazards are still finite. */
const MAX_LOG_HAZARD = 300

function curveOf({ drawn, prior: { fields }, design }: Posterior, { name, x }: Profile): PosteriorCurve {
  const weights = fields.map(({ term }) => (term ? x[design.terms.indexOf(term)] : 1))
  const paths = drawn.map(({ starts, levels }) => {
    const hazards = starts.map((_, k) => {
      const log = weights.reduce((total, weight, f) => total + weight * levels[k * weights.length + f], 0)
      return Math.exp(Math.max(-MAX_LOG_HAZARD, Math.min(MAX_LOG_HAZARD, log)))
    })
    return new StepHazardPath(starts, hazards)
  })
  return { name, paths }
}

function baselineBlocks(posterior: Posterior): Block[] {
  const { times, level, followUp } = posterior.settings
  const centres = posterior.design.terms.map(({ name, centre }) => `"${name}" is ${formatNumber(centre)}`)
  const logs = Array.from(times, (x) => ({ x, ...bandOfValues(levelsAt(posterior, 0, x), level) }))
  const hazards = logs.map(({ x, mean, lower, upper }) => ({
    x,
    mean: Math.exp(mean),
    lower: Math.exp(lower),
    upper: Math.exp(upper),
  }))
  const common = { kind: 'curve', placement: 'detail', caption: `For a subject whose ${listOf(centres, 60)}.` } as const
  const x = timeAxis(followUp)
  return [
    {
      ...common,
      id: 'baseline',
      title: 'Baseline hazard',
      legend: 'Posterior geometric mean',
      axes: { x, y: hazardAxis(followUp) },
      columns: columnsFrom(hazards),
    },
    {
      ...common,
      id: 'log-baseline',
      title: 'Log baseline hazard',
      legend: 'Posterior mean',
      axes: { x, y: { label: 'Log hazard', zero: false } },
      columns: columnsFrom(logs),
    },
  ]
}

function tableOf(effects: EffectReport[]): Block {
  return {
    id: 'effects',
    title: 'Hazard ratios, early and late',
    caption: 'Early and late each hold about half of the events.',
    kind: 'table',
    headings: {
      effect: { label: 'For' },
      cox: { label: 'Cox (constant)' },
      early: { label: 'Early' },
      late: { label: 'Late' },
      higherLate: { label: 'Probability higher late', format: 'probability' },
    },
    columns: columnsFrom(effects.map(({ row }) => row)),
  }
}

function chanceBlocks({ settings }: Posterior, effects: EffectReport[]): Block[] {
  const rows = effects.flatMap(({ chances }) => chances)
  const block: Block = {
    id: 'probability-raised',
    title: 'Probability that the risk is raised',
    caption: 'By a higher value of each covariate, at each time. Near 0%, the risk is almost surely lowered.',
    kind: 'curve',
    axes: { x: timeAxis(settings.followUp), y: { label: 'Probability', format: 'percent' } },
    guides: [{ axis: 'y', from: 0.5, label: 'Either way' }],
    columns: columnsFrom(rows),
  }
  return rows.length > 0 ? [block] : []
}

function hazardsOf({ drawn, prior: { fields } }: Posterior): Hazards {
  const columns = fields.flatMap(({ term }) => (term ? [term.values] : []))
  const hazardIn = (subject: number, levels: Float64Array, segment: number): number => {
    const first = segment * fields.length
    let log = levels[first]
    for (let j = 0; j < columns.length; j++) log += columns[j][subject] * levels[first + 1 + j]
    return Math.exp(log)
  }
  return {
    draws: drawn.length,
    at: (subject, draw, time) =>
      hazardIn(subject, drawn[draw].levels, Math.max(0, countBelow(drawn[draw].starts, time) - 1)),
    upTo(subject, draw, time) {
      const { starts, levels } = drawn[draw]
      let total = 0
      for (let k = 0; k < starts.length && starts[k] < time; k++)
        total +=
          hazardIn(subject, levels, k) * ((k + 1 < starts.length ? Math.min(time, starts[k + 1]) : time) - starts[k])
      return total
    },
  }
}

function withPrior(conclusions: Conclusions, posterior: Posterior): Conclusions {
  const { prior, profiles, settings } = posterior
  const before = { ...posterior, drawn: priorDraws(prior) }
  const effects = combine(prior.fields.flatMap(({ term }, field) => (term ? [effectReport(before, field, term)] : [])))
  const figures = conclusions.blocks
    .filter(({ id }) => id.startsWith('effect['))
    .flatMap((ratio) =>
      effects.blocks.filter(({ id }) => id === ratio.id).map(({ columns }) => priorCurveBlock(ratio, columns)),
    )
  return withSurvivalPrior({ ...conclusions, blocks: [...conclusions.blocks, ...figures] }, settings, {
    curves: profiles.map((profile) => curveOf(before, profile)),
    isShared: false,
    others: { ...effects.estimates, jumps: priorFrom(poissonLaw(prior.changes), settings.level) },
  })
}

export function summarise(prepared: PreparedEffects, { draws }: Evidence<never>): Conclusions {
  if (!draws) throw new Error('The time-varying effects have no draws to summarise.')
  const { settings, prior, design, profiles } = prepared
  const posterior = { ...prepared, draws, drawn: draws.snapshots.map((packed) => unpack(packed, prior.fields.length)) }
  const cox = fitCox(design)
  const effects = prior.fields.flatMap(({ term }, field) => {
    if (!term) return []
    const j = design.terms.indexOf(term)
    return [effectReport(posterior, field, term, cox?.diverges[j] ? undefined : cox?.coefficients[j])]
  })
  const ranked = effects.toSorted((a, b) => b.evidence - a.evidence)
  const gaps = priorDrivenGuides(settings, observe(settings.followUp.groups))
  const ratios = ranked.flatMap(({ blocks }) =>
    blocks.slice(0, 1).map((block) => ({ ...block, guides: [...(block.guides ?? []), ...gaps] })),
  )
  const curves = profiles.map((profile) => curveOf(posterior, profile))
  const shared = survivalReport(settings, curves, { draws })
  const isFolded = ({ id, placement }: Block): boolean => !placement && !MAIN_SHARED.includes(id)
  const folded = (block: Block): Block => ({ ...block, placement: 'detail' })
  const loo = looReport(settings.followUp, [underHazards(design.subjects, hazardsOf(posterior), prepared.exits)])
  const conclusions = {
    ...combine([
      ...ranked,
      shared,
      loo,
      { estimates: { jumps: draws.estimate('jumps', settings.level) }, notices: cox?.notices },
    ]),
    blocks: [
      ...ratios.slice(0, MAIN_EFFECTS),
      tableOf(effects),
      ...shared.blocks.filter((block) => !isFolded(block)),
      ...chanceBlocks(posterior, effects),
      ...[...ratios.slice(MAIN_EFFECTS), ...shared.blocks.filter(isFolded)].map(folded),
      ...baselineBlocks(posterior),
      ...effects.flatMap(({ blocks }) => blocks.slice(1)),
      ...(loo.blocks ?? []),
    ],
  }
  return withPrior(conclusions, posterior)
}
