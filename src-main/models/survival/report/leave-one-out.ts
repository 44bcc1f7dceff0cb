/**
 * How well a fit predicts each row from the others. Every model is scored on the same thing: the density of the recorded
 * time of an event, or the probability of its interval or of lasting until censored, given survival to entry.
 */
import { type Block, LOO_BLOCK } from '../../../contract/result.ts'
import { formatCount, formatNumber } from '../../../contract/wording.ts'
import { FITTED, type LeaveOneOut, leaveOneOut, SCORED } from '../../../inference/leave-one-out.ts'
import { countUpTo } from '../../../numerics/statistics.ts'
import { columnsFrom } from '../../columns.ts'
import type { Conclusions } from '../../model.ts'
import type { FollowUp, Subjects } from '../follow-up.ts'
import type { StepHazardPath } from '../paths.ts'
import { lotOfRow, targetOf } from './loo-target.ts'
import type { PosteriorCurve } from './posterior-curves.ts'

/** Some subjects under a fit's draws. All the parts of a fit have the same draws. */
export interface ScoredPart {
  /** With their recorded times. */
  subjects: Subjects
  draws: number
  spreadsTies: boolean
  /** See `Pointwise`. */
  evaluate(subject: number, draw: number, into: Float64Array): void
}

/** Each subject's hazard in each draw. */
export interface Hazards {
  draws: number
  at(subject: number, draw: number, time: number): number
  /** From the start of follow-up. */
  upTo(subject: number, draw: number, time: number): number
}

/** `fittedExits` are the times that the sampler was given, where it spread ties. */
export function underHazards(subjects: Subjects, hazards: Hazards, fittedExits = subjects.exit): ScoredPart {
  const { entry, exit, event, lower = exit } = subjects
  const logLikelihood = (i: number, draw: number, time: number): number => {
    const before = entry[i] > 0 ? hazards.upTo(i, draw, entry[i]) : 0
    const total = hazards.upTo(i, draw, time)
    if (!event[i]) return before - total
    if (lower[i] === exit[i]) return before - total + Math.log(hazards.at(i, draw, time))
    const survived = hazards.upTo(i, draw, lower[i])
    return before - survived + Math.log(-Math.expm1(survived - total))
  }
  return {
    subjects,
    draws: hazards.draws,
    // An event at time 0 is always moved, whatever is done with ties.
    spreadsTies: exit.some((time, i) => time > 0 && time !== fittedExits[i]),
    evaluate(i, draw, into) {
      into[SCORED] = logLikelihood(i, draw, exit[i])
      into[FITTED] = fittedExits[i] === exit[i] ? into[SCORED] : logLikelihood(i, draw, fittedExits[i])
    },
  }
}

export function hazardsOfPaths(paths: StepHazardPath[]): Hazards {
  return {
    draws: paths.length,
    at: (_, draw, time) => paths[draw].hazard(time),
    upTo: (_, draw, time) => paths[draw].cumulativeHazard(time),
  }
}

export function withoutLoo(reason: string): Pick<Conclusions, 'loo'> {
  return { loo: { status: 'unavailable', reason } }
}

function tableOf({ smoothed, kLimit }: LeaveOneOut, rowOf: (observation: number) => number, rows: number): Block {
  const isPartial = smoothed.length < rows
  const scores = smoothed.map(({ observation, elpd, pLoo, k, isSampled }) => ({
    row: rowOf(observation),
    elpd,
    pLoo,
    k: k === -Infinity ? 0 : k,
    sampled: isPartial ? Number(isSampled) : undefined,
  }))
  const which = isPartial
    ? ` Of the ${formatCount(rows)} rows, these are a random sample and those with the most influence.`
    : ''
  return {
    id: LOO_BLOCK,
    title: 'How well each row is predicted from the others',
    caption: `Higher scores are better. One whose Pareto k is above ${formatNumber(kLimit, 2)}, or missing, is unreliable.${which}`,
    kind: 'table',
    placement: 'detail',
    headings: {
      row: { label: 'Row', format: 'integer' },
      elpd: { label: 'Score (elpd)' },
      pLoo: { label: 'Influence (p_loo)' },
      k: { label: 'Pareto k' },
      ...(isPartial && { sampled: { label: 'In the sample', format: 'integer' } }),
    },
    columns: columnsFrom(scores.sort((a, b) => a.row - b.row)),
  }
}

export function looReport(followUp: FollowUp, parts: ScoredPart[]): Partial<Conclusions> {
  let observations = 0
  const firsts = parts.map(({ subjects }) => (observations += subjects.rows.length) - subjects.rows.length)
  const partOf = new Uint8Array(observations).map((_, observation) => countUpTo(firsts, observation) - 1)
  const rowOf = (observation: number): number =>
    parts[partOf[observation]].subjects.rows[observation - firsts[partOf[observation]]]
  const scores = leaveOneOut({
    observations,
    draws: parts[0].draws,
    evaluate(observation, draw, into) {
      const part = partOf[observation]
      parts[part].evaluate(observation - firsts[part], draw, into)
    },
    lotOf: (observation) => lotOfRow(rowOf(observation)),
  })
  const { elpd, se, mcse, pLoo, draws, kLimit, smoothed } = scores
  if (![elpd, se, mcse, pLoo].every(Number.isFinite))
    return withoutLoo('It gives no chance at all to the recorded time of some row, so its score is minus infinity.')
  const target = targetOf(
    followUp,
    parts.map(({ subjects }) => subjects),
    parts.some(({ spreadsTies }) => spreadsTies),
  )
  const highK = smoothed.filter(({ k }) => k > kLimit).length
  return {
    loo: { status: 'computed', elpd, se, mcse, pLoo, draws, smoothed: smoothed.length, kLimit, highK, target },
    blocks: [tableOf(scores, rowOf, observations)],
  }
}

/** For a model with one curve to each group. `fittedExits` has each group's. */
export function looOfGroups(
  followUp: FollowUp,
  curves: PosteriorCurve<StepHazardPath>[],
  fittedExits: Float64Array[] = [],
): Partial<Conclusions> {
  const parts = followUp.groups.map((group, g) => underHazards(group, hazardsOfPaths(curves[g].paths), fittedExits[g]))
  return looReport(followUp, parts)
}
