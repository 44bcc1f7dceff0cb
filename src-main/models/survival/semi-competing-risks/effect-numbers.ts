/** The effect among always-survivors as estimates and sentences. */
import type { Estimate } from '../../../contract/result.ts'
import { formatNumber, formatPercent, formatProbability } from '../../../contract/wording.ts'
import type { Summary } from '../../../inference/draws.ts'
import { extent } from '../../../numerics/statistics.ts'
import { estimateName, intervalWords } from '../../estimates.ts'
import type { Conclusions } from '../../model.ts'
import { describeTime } from '../follow-up.ts'
import type { Settings } from '../report/settings.ts'
import type { Named } from './effect-blocks.ts'
import type { Effect } from './effects.ts'

const IDENTIFYING_ASSUMPTIONS =
  'Reading this as cause and effect needs four things that the data cannot check: the arms were assigned at random; ' +
  "given the covariates, leaving follow-up says nothing about progression or death; a patient's lifetimes under the two " +
  "arms are linked as rho says; and once a patient's covariates and lifetime under one arm are known, their lifetime " +
  'under the other says nothing more about progression under the first.'

/** Ratios have heavy tails, so the median stands for the estimate. */
function byMedian({ median, lower, upper }: Summary, label: string): Estimate {
  return { mean: median, median, lower, upper, label }
}

export function effectEstimates(
  { followUp }: Settings,
  effects: Named[],
  name: 'tau' | 'naiveTau',
): Conclusions['estimates'] {
  const estimates: Conclusions['estimates'] = {}
  for (const { time, rho = 'prior', series, tau, lowered } of effects) {
    const where = `by ${describeTime(time, followUp.unit)}, ${series}${name === 'tau' ? '' : ', naive model'}`
    estimates[estimateName(name, time, rho)] = byMedian(tau, `Risk ratio of progression ${where} (posterior median)`)
    if (name !== 'tau') continue
    estimates[estimateName('tauBelowOne', time, rho)] = {
      mean: lowered,
      label: `Probability of a lower risk of progression ${where}`,
      format: 'probability',
    }
  }
  return estimates
}

/** All at one time: the effect for the middle rho, across the whole range of rho, under its prior, and by the naive model. */
export function effectFindings(
  { followUp, level }: Settings,
  middle: Named,
  across: Effect[],
  averaged: Named,
  naive: Effect,
): string[] {
  const [control, treated] = followUp.groups.map(({ name }) => `"${name}"`)
  const ratio = ({ tau }: Effect): string =>
    `${formatNumber(tau.median, 2)} ${intervalWords(tau, level, (limit) => formatNumber(limit, 2))}`
  const directionOf = ({ tau }: Effect): string =>
    tau.upper < 1 ? 'lowers' : tau.lower > 1 ? 'raises' : 'does not clearly change'
  const direction = directionOf(middle)
  const [least, most] = extent(across.map(({ tau }) => tau.median)).map((value) => formatNumber(value, 2))
  const others = across.filter((effect) => directionOf(effect) !== direction).map(({ rho }) => rho)
  const robustness =
    others.length === 0
      ? 'the conclusion is the same throughout'
      : `the conclusion depends on it: it changes at rho ${others.join(', ')}`
  return [
    `Among patients who would be alive at ${describeTime(middle.time, followUp.unit)} under either arm (about ${formatPercent(middle.alive.median)} of all), ${treated} ${direction} the risk of progression by then, assuming ${middle.series}: ` +
      `${formatPercent(middle.risks[1].median)} against ${formatPercent(middle.risks[0].median)} under ${control}, a ratio of ${ratio(middle)}. The probability that it is lower is ${formatProbability(middle.lowered)}.`,
    `No data can tell rho, the link between one patient's lifetimes under the two arms. As it goes from ${across[0].rho} to ${across[across.length - 1].rho}, the ratio lies between ${least} and ${most}, and ${robustness}. With ${averaged.series}, it is ${ratio(averaged)}.`,
    IDENTIFYING_ASSUMPTIONS,
    `The naive model gives a ratio of ${ratio(naive)} at that time, assuming ${middle.series}.`,
  ]
}
