/** What the result says about bunching. A sign is a finding only when the interval leaves out 0. */
import type { Notice } from '../../../contract/notice.ts'
import type { Estimate } from '../../../contract/result.ts'
import { countOf, formatLevel, formatNumber, formatPercent, formatProbability } from '../../../contract/wording.ts'
import type { Draws } from '../../../inference/draws.ts'
import type { Conclusions } from '../../model.ts'
import { normalLaw, priorFrom } from '../../priors.ts'
import { REPORT_DATE_NOTICE } from '../bins.ts'
import { type Answer, emIn, profilesIn } from './estimation.ts'
import { monteCarloBlocks, posteriorBlock, profileBlocks } from './eta-blocks.ts'
import { bestKappa, MAX_ETA } from './normaliser.ts'
import { ETA_PRIOR_SD } from './parameters.ts'
import { describeDuration, type Problem, unitOf } from './prepare.ts'
import { MAX_PROFILE_ETA } from './profile.ts'

const ETA_LABEL = 'Bunching (eta)'
/** With fewer records narrower than 2r than this share, the data say little about bunching. */
const LEAST_SHARP_SHARE = 0.2

function betaLabel({ axis }: Problem): string {
  return `Activity (beta, per ${unitOf(axis)})`
}

function betaAt(problem: Problem, kappa: number): Estimate {
  return { mean: Math.exp(kappa) / problem.duration, label: betaLabel(problem) }
}

function verdicts({ axis, options }: Problem, { mean, lower, upper }: Estimate): string[] {
  const from = lower === undefined ? `below -${MAX_PROFILE_ETA}` : formatNumber(lower, 2)
  const to = upper === undefined ? `above ${MAX_PROFILE_ETA}` : formatNumber(upper, 2)
  const figures = `the bunching score, eta, is ${formatNumber(mean, 2)} (${formatLevel(options.level)} interval ${from} to ${to})`
  const scale = `over gaps of up to ${describeDuration(axis, 2 * options.r)}`
  const lookAlikes = 'A day-night rhythm, a trend or rounded times also look like bunching'
  if (lower !== undefined && lower > 0) {
    return [
      `The events bunch together in time, ${scale}: ${figures}, where 0 means independent events.`,
      `${lookAlikes}, so this does not show that one event leads to another.`,
    ]
  }
  if (upper !== undefined && upper < 0) {
    return [
      `The events are more evenly spaced than chance would have them, ${scale}: ${figures}, where 0 means independent events.`,
      `${lookAlikes}, and can hide some of the spacing.`,
    ]
  }
  return [
    `There is no clear sign that the events bunch together or keep apart, ${scale}: ${figures}, ` +
      'which includes 0, the value for independent events.',
    `${lookAlikes}, and would push eta up.`,
  ]
}

function dataNotices({ records: { atoms, from, to }, r, used, axis, options }: Problem): Notice[] {
  const notices = axis.scale === 'date-time' ? [REPORT_DATE_NOTICE] : []
  const tied = atoms.filter((time, i) => time === atoms[i - 1] || time === atoms[i + 1]).length
  if (tied > 0) {
    notices.push({
      level: tied > used / 10 ? 'warning' : 'info',
      text: `${countOf(tied, 'exact record')} share their time with another. If they are rounded or duplicated, eta is too high.`,
    })
  }
  const sharpShare = (atoms.length + from.filter((start, i) => to[i] - start <= 2 * r).length) / used
  if (sharpShare < LEAST_SHARP_SHARE) {
    notices.push({
      level: 'warning',
      text:
        `Only ${formatPercent(sharpShare)} of the records are timed to within ${describeDuration(axis, 2 * options.r)}, ` +
        'so the data say little about bunching at this range. Try a larger value of the option "r".',
    })
  }
  return notices
}

function reportGiven(problem: Problem, eta: number): Conclusions {
  const { axis, options, used, r } = problem
  const estimates: Record<string, Estimate> = { eta: { mean: eta, label: `${ETA_LABEL}, as set` } }
  if (!options.intensity && Math.abs(eta) <= MAX_ETA) estimates.beta = betaAt(problem, bestKappa(used, eta, r).at)
  const assumed =
    eta === 0
      ? `are independent, at ${options.intensity ? 'the rates given' : 'a steady rate'}`
      : `${eta > 0 ? 'bunch together' : 'keep apart'} over gaps of up to ${describeDuration(axis, 2 * options.r)}`
  const finding = `The times assume that events ${assumed}: eta was set to ${formatNumber(eta)}, not estimated.`
  return { findings: [finding], estimates, blocks: [] }
}

function reportPosterior(problem: Problem, draws: Draws): Conclusions {
  const { level } = problem.options
  const etas = draws.column('eta')
  const eta = { ...draws.estimate('eta', level), prior: priorFrom(normalLaw(0, ETA_PRIOR_SD), level) }
  const betas = draws.column('kappa').map((kappa) => Math.exp(kappa) / problem.duration)
  const probability = etas.filter((value) => value > 0).length / etas.length
  const [verdict, caution] = verdicts(problem, eta)
  const text = `Eta is pressed against its limit of ±${MAX_ETA}. Look for duplicated, rounded or scheduled times.`
  return {
    findings: [verdict, `The probability that eta is above 0 is ${formatProbability(probability)}.`, caution],
    estimates: {
      eta,
      probabilityBunched: {
        mean: probability,
        label: 'Probability that eta is above 0 (share of draws)',
        format: 'probability',
      },
      beta: { ...draws.estimateOf(betas, level), label: betaLabel(problem) },
    },
    blocks: [posteriorBlock(etas, eta.lower ?? 0, eta.upper ?? 0, level)],
    notices: Math.abs(eta.mean) > 0.9 * MAX_ETA ? [{ level: 'warning', text }] : [],
  }
}

function reportMaximum(problem: Problem, answers: Answer[]): Conclusions {
  const [profile] = profilesIn(answers)
  const em = emIn(answers)
  const best = em ?? profile
  const eta = {
    mean: best.eta,
    lower: profile.lower,
    upper: profile.upper,
    label: `${ETA_LABEL}, by maximum likelihood`,
  }
  const isAtPeak = em ? em.settled : Math.abs(best.eta) < MAX_PROFILE_ETA - 1e-3
  const text =
    `The search for the likeliest eta stopped at ${formatNumber(best.eta, 2)} without finding a peak, so that value ` +
    'is no estimate. Set the option "method" to posterior.'
  return {
    findings: verdicts(problem, eta),
    estimates: { eta, beta: betaAt(problem, best.kappa) },
    blocks: em ? monteCarloBlocks(problem, em) : [],
    notices: isAtPeak ? [] : [{ level: 'warning', text }],
  }
}

export function reportEta(problem: Problem, answers: Answer[], draws?: Draws): Conclusions {
  const { eta, method } = problem.options
  if (eta !== undefined) return reportGiven(problem, eta)
  const report = method === 'posterior' && draws ? reportPosterior(problem, draws) : reportMaximum(problem, answers)
  return {
    ...report,
    blocks: [...report.blocks, ...profileBlocks(problem, profilesIn(answers))],
    notices: [...(report.notices ?? []), ...dataNotices(problem)],
  }
}
