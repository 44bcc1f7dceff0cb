/** Medians, restricted means and survival at chosen times, their differences, and the sentences that report them. */
import type { Estimate } from '../../../contract/result.ts'
import { formatNumber, formatPercent, formatProbability } from '../../../contract/wording.ts'
import type { Draws } from '../../../inference/draws.ts'
import { quantileOfSorted, shareOf, sorted } from '../../../numerics/statistics.ts'
import { estimateFrom, estimateName, intervalWords, labelFor } from '../../estimates.ts'
import type { Conclusions } from '../../model.ts'
import { describeTime } from '../follow-up.ts'
import type { Path } from '../paths.ts'
import type { PosteriorCurve } from './posterior-curves.ts'
import type { Settings } from './settings.ts'

type Numbers = Pick<Conclusions, 'findings' | 'estimates'>

/** With more curves than this, findings name the comparisons only, and the table has the rest. */
const MAX_DESCRIBED = 3

function valuesOf({ paths }: PosteriorCurve, read: (path: Path) => number): Float64Array {
  return new Float64Array(paths.length).map((_, draw) => read(paths[draw]))
}

/** A median beyond follow-up is not known, so the posterior is summarised by the quantiles that fall within it. */
function medianOf({ followUp, level }: Settings, curve: PosteriorCurve): Numbers {
  const { end, unit } = followUp
  const medians = sorted(valuesOf(curve, (path) => path.median()))
  const within = (share: number): number | undefined => {
    const time = quantileOfSorted(medians, share)
    return time <= end ? time : undefined
  }
  const [median, lower, upper] = [0.5, (1 - level) / 2, (1 + level) / 2].map(within)
  const beyond = shareOf(medians, (time) => time > end)
  const chance: Estimate = {
    mean: beyond,
    label: labelFor('Probability that the median lies beyond follow-up', curve.name),
    format: 'probability',
  }
  const estimates = upper === undefined ? { [estimateName('medianBeyondFollowUp', curve.name)]: chance } : {}
  const subject = curve.name ? `For "${curve.name}", the` : 'The'
  if (median === undefined) {
    return {
      estimates,
      findings: [
        `${subject} median time to the event lies beyond follow-up (probability ${formatProbability(beyond)}).`,
      ],
    }
  }
  const estimate = {
    mean: median,
    median,
    lower,
    upper,
    label: labelFor('Median time to the event (posterior median)', curve.name),
  }
  return {
    estimates: { [estimateName('median', curve.name)]: estimate, ...estimates },
    findings: [
      `${subject} median time to the event is ${formatNumber(median)}${unit ? ` ${unit}` : ''} ${intervalWords(estimate, level)}.`,
    ],
  }
}

function numbersOf(settings: Settings, curve: PosteriorCurve, draws?: Draws): Numbers {
  const { followUp, at, horizon, level } = settings
  const { name, exact } = curve
  const estimate = (read: (path: Path) => number, known: number | undefined, label: string): Estimate => {
    const drawn = estimateFrom(valuesOf(curve, read), level, draws)
    return { ...drawn, ...(known !== undefined && { mean: known, mcse: 0 }), label: labelFor(label, name) }
  }
  const { estimates, findings } = medianOf(settings, curve)
  const until = describeTime(horizon, followUp.unit)
  estimates[estimateName('restrictedMean', name)] = estimate(
    (path) => path.restrictedMean(horizon),
    exact?.restrictedMean?.(horizon),
    `Mean time without the event up to ${until}`,
  )
  for (const time of at) {
    const label = `Survival at ${describeTime(time, followUp.unit)}`
    estimates[estimateName('survival', time, name)] = {
      ...estimate((path) => path.survival(time), exact?.survival?.(time), label),
      format: 'percent',
    }
  }
  const landmark = at[Math.floor((at.length - 1) / 2)]
  const survival = estimates[estimateName('survival', landmark, name)]
  findings[0] += ` At ${describeTime(landmark, followUp.unit)}, ${formatPercent(survival.mean)} are still without it ${intervalWords(survival, level, formatPercent)}.`
  return { estimates, findings }
}

function differenceOf(settings: Settings, reference: PosteriorCurve, curve: PosteriorCurve, draws?: Draws): Numbers {
  const { followUp, at, horizon, level } = settings
  const [pair, words] = [`${curve.name} - ${reference.name}`, `${curve.name} minus ${reference.name}`]
  const estimates: Conclusions['estimates'] = {}
  const add = (time: number | '', label: string, measure: 'survival' | 'restrictedMean'): [Estimate, number] => {
    const when = time === '' ? horizon : time
    const read = (path: Path): number => path[measure](when)
    const known = (curve.exact?.[measure]?.(when) ?? NaN) - (reference.exact?.[measure]?.(when) ?? NaN)
    const base = valuesOf(reference, read)
    const differences = valuesOf(curve, read).map((value, draw) => value - base[draw])
    const estimate = {
      ...estimateFrom(differences, level, draws),
      ...(!Number.isNaN(known) && { mean: known, mcse: 0 }),
      label: `${label}: ${words}`,
      ...(measure === 'survival' && { format: 'percent' as const }),
    }
    const chance = shareOf(differences, (difference) => difference > 0)
    estimates[estimateName(`${measure}Difference`, time, pair)] = estimate
    estimates[estimateName(`${measure}Higher`, time, pair)] = {
      mean: chance,
      label: `${label}: probability that ${curve.name} is above ${reference.name}`,
      format: 'probability',
    }
    return [estimate, chance]
  }
  const until = describeTime(horizon, followUp.unit)
  const [gain, chance] = add('', `Mean time without the event up to ${until}`, 'restrictedMean')
  for (const time of at) add(time, `Survival at ${describeTime(time, followUp.unit)}`, 'survival')

  // Worded from the side that does better, so that the size reads as a gain.
  const { mean, lower = 0, upper = 0 } = gain
  const isAhead = mean >= 0
  const [better, worse] = isAhead ? [curve.name, reference.name] : [reference.name, curve.name]
  const lead = isAhead ? gain : { mean: -mean, lower: -upper, upper: -lower }
  const verdict =
    lower > 0 || upper < 0
      ? `"${better}" goes longer without the event than "${worse}"`
      : `"${curve.name}" and "${reference.name}" do not clearly differ`
  const size = `${formatNumber(lead.mean)}${followUp.unit ? ` ${followUp.unit}` : ''} ${intervalWords(lead, level)}`
  const finding =
    `${verdict}: up to ${until}, the mean time of "${better}" is longer by ${size}. ` +
    `The probability that it is longer is ${formatProbability(isAhead ? chance : 1 - chance)}.`
  return { estimates, findings: [finding] }
}

/** Comparisons with the first curve come first. */
export function posteriorNumbers(settings: Settings, curves: PosteriorCurve[], draws?: Draws): Numbers {
  const differences = curves.slice(1).map((curve) => differenceOf(settings, curves[0], curve, draws))
  const own = curves.map((curve) => numbersOf(settings, curve, draws))
  return {
    findings: [...differences, ...(curves.length > MAX_DESCRIBED ? [] : own)].flatMap(({ findings }) => findings),
    estimates: Object.fromEntries([...own, ...differences].flatMap(({ estimates }) => Object.entries(estimates))),
  }
}
