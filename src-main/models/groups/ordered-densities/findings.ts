import type { Estimate } from '../../../contract/result.ts'
import { countOf, formatLevel, formatNumber, formatPercent, formatProbability } from '../../../contract/wording.ts'
import { intervalWords } from '../../estimates.ts'
import type { Test, Tests } from './hypotheses.ts'
import type { Ready } from './prepare.ts'
import { stepInWords } from './sampler.ts'

/** With more steps than this, only those with the best evidence of a change get a sentence. */
const MAX_STEPS_TOLD = 6

type Verdict = 'differs' | 'probablyDiffers' | 'unsettled' | 'probablyAlike' | 'assumed'

/** A verdict needs both a high probability and data that moved it there, since the prior favours no difference. */
function verdictOf({ posterior, bayesFactor }: Test): Verdict {
  if (bayesFactor === null) return 'assumed'
  if (bayesFactor >= 3 && posterior <= 0.2) return posterior <= 0.05 ? 'differs' : 'probablyDiffers'
  return bayesFactor <= 1 / 3 && posterior >= 0.8 ? 'probablyAlike' : 'unsettled'
}

function globalFinding({ data, options }: Ready, test: Test): string {
  const [subject, groups] = [`"${data.name}"`, `the groups of "${data.groups.name}"`]
  const opening = {
    differs: `Given the order, ${subject} differs between ${groups}`,
    probablyDiffers: `Given the order, ${subject} probably differs between ${groups}`,
    unsettled: `The data do not settle whether ${subject} differs between ${groups}`,
    probablyAlike: `Given the order, ${subject} is probably alike in all ${groups}`,
    assumed: `The prior alone decides whether ${subject} differs between ${groups}`,
  }[verdictOf(test)]
  const factor = test.bayesFactor === null ? '' : ` (Bayes factor ${test.bound} ${formatNumber(test.bayesFactor, 2)})`
  return (
    `${opening}. The probability that more than ${formatLevel(options.epsilon)} of the population shifts at some step is ` +
    `${formatProbability(1 - test.posterior)}, against ${formatProbability(1 - test.prior)} before the data${factor}.`
  )
}

function stepFinding(ready: Ready, step: number, test: Test, distance: Estimate, change: Estimate): string {
  const [verb, noun] = ready.steps[step].sign > 0 ? ['rises', 'rise'] : ['falls', 'fall']
  const subject = `"${ready.data.name}"`
  const opening = {
    differs: `${subject} ${verb}`,
    probablyDiffers: `${subject} probably ${verb}`,
    unsettled: `It is unclear whether ${subject} ${verb}`,
    probablyAlike: `${subject} probably does not ${noun}`,
    assumed: `The prior decides whether ${subject} ${verb}`,
  }[verdictOf(test)]
  const { mean, lower = mean, upper = mean } = change
  // A limit that is a speck beside the other reads better as 0.
  const shown = (value: number): string => formatNumber(Math.abs(value) < 1e-3 * (upper - lower) ? 0 : value)
  const [where, chance] = [stepInWords(ready, step), formatProbability(1 - test.posterior)]
  // A few who shift a long way move the mean, and yet count as no difference.
  const isMeanOnly = test.posterior > 0.2 && shown(lower) !== '0' && shown(upper) !== '0'
  const verdict = isMeanOnly
    ? `The mean of ${subject} ${verb} ${where}, but the probability that more than ${formatLevel(ready.options.epsilon)} of the population shifts is only ${chance}. `
    : `${opening} ${where} (probability of a ${noun} ${chance}). `
  return (
    verdict +
    `The mean changes by ${shown(mean)} ${intervalWords({ lower, upper }, ready.options.level, shown)}, ` +
    `and the share that shifts is ${formatPercent(distance.mean)} (${formatPercent(distance.lower ?? 0)} to ${formatPercent(distance.upper ?? 1)}).`
  )
}

export function findingsOf(
  ready: Ready,
  { local, global }: Tests,
  distances: Estimate[],
  changes: Estimate[],
): string[] {
  const told = [...local.keys()]
    .sort((a, b) => local[a].posterior - local[b].posterior)
    .slice(0, MAX_STEPS_TOLD)
    .sort((a, b) => a - b)
  const untold = local.length - told.length
  return [
    globalFinding(ready, global),
    ...told.map((step) => stepFinding(ready, step, local[step], distances[step], changes[step])),
    ...(untold > 0
      ? [`The table of steps holds ${countOf(untold, 'more step')}, with no stronger evidence of a change.`]
      : []),
  ]
}
