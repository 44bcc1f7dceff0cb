/** Whether the data bear out the direction, and how much the prior matters. */
import type { Notice } from '../../../contract/notice.ts'
import type { Block } from '../../../contract/result.ts'
import { formatCount, formatPercent, formatProbability, listOf } from '../../../contract/wording.ts'
import { logSumExp } from '../../../numerics/special.ts'
import { columnsFrom } from '../../columns.ts'
import { estimateName, labelFor } from '../../estimates.ts'
import { combine, type Conclusions } from '../../model.ts'
import { hazardAxis, SURVIVAL_AXIS, timeAxis } from '../report/settings.ts'
import {
  COMPARED_SHAPES,
  type Fit,
  type GroupFits,
  MAX_COMPARISON_WORK,
  meanLevels,
  meanSurvival,
  SCALINGS,
} from './fits.ts'
import { describePeriod, periodOf } from './periods.ts'
import type { Ready } from './prepare.ts'

const SHAPE_WORDS = ['rising', 'falling', 'constant']
/** A shape is called favoured from this probability, and disputed when another is this many times as probable. */
const FAVOURED = 0.9
const DISPUTED = 10
/** The z at which two periods' rates clearly differ. It is high because every pair is looked at. */
const CLEAR_Z = 4

function probabilitiesOf({ logEvidence }: GroupFits): number[] {
  return logEvidence.map((value) => Math.exp(value - logSumExp(logEvidence)))
}

/** Whether the observed rates both clearly rise and clearly fall. The root of a count has a variance of about 1/4. */
function turns({ events, exposure }: GroupFits): boolean {
  const seen = events.flatMap((count, i) =>
    exposure[i] > 0 ? [{ root: Math.sqrt(count / exposure[i]), variance: 0.25 / exposure[i] }] : [],
  )
  const changes = seen.flatMap((later, i) =>
    seen.slice(0, i).map((earlier) => (later.root - earlier.root) / Math.sqrt(later.variance + earlier.variance)),
  )
  return changes.some((z) => z > CLEAR_Z) && changes.some((z) => z < -CLEAR_Z)
}

function shapeVerdict({ options }: Ready, group: GroupFits): Partial<Conclusions> {
  const { name, logEvidence } = group
  const chances = probabilitiesOf(group)
  const [best, chosen] = [chances.indexOf(Math.max(...chances)), COMPARED_SHAPES.indexOf(options.shape)]
  const data = name ? `The data of "${name}"` : 'The data'
  const verdict =
    chances[best] >= FAVOURED ? `favour a ${SHAPE_WORDS[best]} risk` : 'do not settle the direction of the risk'
  const figures = listOf(chances.map((chance, s) => `${formatProbability(chance)} for ${SHAPE_WORDS[s]}`))
  const remedy =
    COMPARED_SHAPES[best] === 'constant'
      ? 'The change that is drawn comes from the assumption.'
      : 'Check the option "shape".'
  const warning: Notice = {
    level: 'warning',
    text: `${data} fit a ${SHAPE_WORDS[best]} risk much better than the ${SHAPE_WORDS[chosen]} one assumed. ${remedy}`,
  }
  const estimates: Conclusions['estimates'] = {}
  COMPARED_SHAPES.forEach((shape, s) => {
    const risk = `a ${SHAPE_WORDS[s]} risk`
    estimates[estimateName('shapeProbability', shape, name)] = {
      mean: chances[s],
      label: labelFor(`Probability of ${risk}`, name),
      format: 'probability',
    }
    estimates[estimateName('logMarginalLikelihood', shape, name)] = {
      mean: logEvidence[s],
      label: labelFor(`Log marginal likelihood of ${risk}`, name),
    }
  })
  if (turns(group)) {
    const text = `${data} show the risk both rising and falling, so no single direction fits and these levels will mislead. Use the model "step-hazard", which assumes none.`
    return { findings: [text], estimates, notices: [{ level: 'warning', text }] }
  }
  return {
    // With one period the three shapes are the same model.
    findings:
      group.events.length > 1
        ? [`${data} ${verdict}: among three shapes held equally likely beforehand, the probability is ${figures}.`]
        : [],
    estimates,
    notices: chances[best] > DISPUTED * chances[chosen] ? [warning] : [],
  }
}

export function shapeReport(ready: Ready, groups: GroupFits[]): Partial<Conclusions> {
  if (groups[0].logEvidence.length === 0) {
    const text = `Rising, falling and constant risks were not compared, since that is too slow when events times periods exceed ${formatCount(MAX_COMPARISON_WORK)}. Use fewer periods to compare them.`
    return { notices: [{ level: 'info', text }] }
  }
  const { groupColumn } = ready.settings.followUp
  const rows = groups.flatMap((group) =>
    probabilitiesOf(group).map((probability, s) => ({
      group: group.name || undefined,
      shape: COMPARED_SHAPES[s],
      logMarginalLikelihood: group.logEvidence[s],
      probability,
    })),
  )
  const table: Block = {
    id: 'shapes',
    title: 'Rising, falling or constant?',
    caption: 'The three share one prior of alpha, on which the comparison depends. A risk that turns is none of them.',
    kind: 'table',
    placement: 'detail',
    columns: columnsFrom(rows),
    headings: {
      ...(groupColumn && { group: { label: groupColumn } }),
      shape: { label: 'Shape' },
      logMarginalLikelihood: { label: 'Log marginal likelihood' },
      probability: { label: 'Probability', format: 'probability' },
    },
  }
  return combine([...groups.map((group) => shapeVerdict(ready, group)), { blocks: [table] }])
}

export function sensitivityReport(ready: Ready, groups: GroupFits[]): Partial<Conclusions> {
  const { knots, settings } = ready
  const { times, followUp } = settings
  const curves = (valuesOf: (fit: Fit) => number[]): Block['columns'] =>
    columnsFrom(
      groups.flatMap(({ name, fits }) =>
        fits.flatMap((fit, s) =>
          valuesOf(fit).map((mean, t) => ({ x: times[t], mean, series: labelFor(SCALINGS[s].label, name) })),
        ),
      ),
    )
  const hazardOf = (fit: Fit): number[] => {
    const levels = meanLevels(ready, fit)
    return Array.from(times, (time) => levels[periodOf(knots, time)])
  }
  const shifts = groups.flatMap(({ name, fits }) => {
    const [chosen, ...others] = fits.map((fit) => meanLevels(ready, fit))
    return others.flatMap((levels) => levels.map((level, i) => ({ name, i, size: Math.abs(level / chosen[i] - 1) })))
  })
  const { name, i, size } = shifts.reduce((most, shift) => (shift.size > most.size ? shift : most))
  const where = `${describePeriod(knots, i, followUp.unit)}${name ? ` for "${name}"` : ''}`
  const common = {
    kind: 'curve',
    placement: 'detail',
    legend: 'Posterior mean',
    caption:
      'The same fit with alpha, or its prior, scaled by a quarter and by four. Where the curves part, the prior matters.',
  } as const
  return {
    findings: [
      size < 0.01
        ? 'Expecting steps four times larger or smaller changes the risk by less than 1% in every period.'
        : `Expecting steps four times larger or smaller changes the risk by up to ${formatPercent(size)}, most of all ${where}.`,
    ],
    blocks: [
      {
        ...common,
        id: 'sensitivity-hazard',
        title: 'Risk under other priors',
        shape: 'step',
        axes: { x: timeAxis(followUp), y: hazardAxis(followUp) },
        columns: curves(hazardOf),
      },
      {
        ...common,
        id: 'sensitivity-survival',
        title: 'Survival under other priors',
        axes: { x: timeAxis(followUp), y: SURVIVAL_AXIS },
        columns: curves((fit) => meanSurvival(ready, fit)),
      },
    ],
  }
}
