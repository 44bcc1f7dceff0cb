/** The prior that the options come to once it is scaled to the data. */
import { InputError } from '../../../contract/errors.ts'
import type { Notice } from '../../../contract/notice.ts'
import { countOf, listOf, listOfNames } from '../../../contract/wording.ts'
import { countUpTo } from '../../../numerics/statistics.ts'
import type { Term } from '../../terms.ts'
import { crudeRateOf, type FollowUp } from '../follow-up.ts'
import type { EffectOptions } from './options.ts'

const BASELINE = { step: 0.4, sd: 2 }
const EFFECT = { step: 0.3, sd: 1 }
const SHAPES = { flat: undefined, increasing: [-1, 1], decreasing: [1, -1], bathtub: [1, -0.5, -0.5, 1] }
/** Beyond this typical step in a log hazard, draws from the prior overflow. */
const MAX_STEP = 30
const MIN_STEP = 1e-6

export interface Field {
  /** Absent for the log baseline. */
  term?: Term
  meanAt(time: number): number
  sigma: number
  c: number
}

export interface Prior {
  start: number
  end: number
  /** J, the expected number of jumps. */
  changes: number
  isRing: boolean
  /** The log baseline, then the effects that may vary, then the constant ones. */
  fields: Field[]
  /** How many of the fields vary, counting the baseline. */
  varying: number
  constantSd: number
}

function termsNamed(terms: Term[], option: string, names: string[]): Term[] {
  const unknown = names.find((name) => !terms.some(({ covariate }) => covariate === name))
  if (unknown === undefined) return terms.filter(({ covariate }) => names.includes(covariate))
  const known = listOf([...new Set(terms.map(({ covariate }) => `"${covariate}"`))], 20)
  throw new InputError(`The option "${option}" names "${unknown}", which is not among the covariates: ${known}.`)
}

/** One value for the baseline and one for each term, from a list that may stop after one or two. */
function perField(option: string, given: number[] | undefined, terms: Term[], usual: [number, number]): number[] {
  if (given && given.length > 2 && given.length !== terms.length + 1) {
    const each = listOfNames(terms.map(({ name }) => name))
    throw new InputError(
      `The option "${option}" has ${given.length} values. Give one for the baseline, and then one for all effects or one for each of ${each}.`,
    )
  }
  return [given?.[0] ?? usual[0], ...terms.map((_, j) => given?.[j + 1] ?? given?.[1] ?? usual[1])]
}

/** Straight lines between the values, and level outside them. */
function trendOf({ start, end }: FollowUp, mu: number, values: number[] = [0], knots?: number[]): Field['meanAt'] {
  if (values.length === 1) return () => mu + values[0]
  const times = knots ?? values.map((_, i) => start + ((end - start) * i) / (values.length - 1))
  if (times.length !== values.length || times.some((time, i) => i > 0 && time <= times[i - 1])) {
    throw new InputError(
      `The option "knots" must give ${countOf(values.length, 'time')} in rising order, one for each value of the trend.`,
    )
  }
  return (time) => {
    const i = Math.min(times.length - 1, Math.max(1, countUpTo(times, time)))
    const share = Math.min(1, Math.max(0, (time - times[i - 1]) / (times[i] - times[i - 1])))
    return mu + values[i - 1] + share * (values[i] - values[i - 1])
  }
}

export function priorOf(
  followUp: FollowUp,
  terms: Term[],
  options: EffectOptions,
): { prior: Prior; options: Partial<EffectOptions>; notices: Notice[] } {
  const { start, end, all } = followUp
  const { changes, stepSize, effectSd, shape, baselineTrend, effectTrend, trendFor, knots } = options
  const effect = { step: stepSize ?? EFFECT.step, sd: effectSd ?? EFFECT.sd }
  const rootWidth = Math.sqrt((end - start) / (changes + 1))
  const closeness = ({ step, sd }: typeof effect): number => Math.max(0, 1 - (step / sd) ** 2 / (2 * (changes + 1)))
  const mu = perField('mu', options.mu, terms, [Math.log(crudeRateOf(all)), 0])
  const sigma = perField('sigma', options.sigma, terms, [BASELINE.step * rootWidth, effect.step * rootWidth])
  const c = perField('c', options.c, terms, [closeness(BASELINE), closeness(effect)])
  if (sigma.some((scale) => scale > MAX_STEP * rootWidth || scale < MIN_STEP * rootWidth)) {
    throw new InputError('The option "sigma" is far out of scale with these times. Clear it, and set "stepSize".')
  }

  const constant = termsNamed(terms, 'constant', options.constant ?? [])
  const varying = terms.filter((term) => !constant.includes(term))
  const trending = trendFor?.length ? termsNamed(terms, 'trendFor', trendFor) : varying
  const held = trending.find((term) => constant.includes(term))
  if (held) throw new InputError(`"${held.covariate}" is in both "constant" and "trendFor". Remove it from one.`)
  const effects = [...varying, ...constant].map((term): Field => {
    const f = terms.indexOf(term) + 1
    const meanAt = trendOf(followUp, mu[f], trending.includes(term) ? effectTrend : undefined, knots)
    return { term, meanAt, sigma: sigma[f], c: c[f] }
  })
  const meanAt = trendOf(followUp, mu[0], baselineTrend ?? SHAPES[shape], knots)
  const fields = [{ meanAt, sigma: sigma[0], c: c[0] }, ...effects]

  const differs = (values: number[], usual: number): boolean =>
    values.slice(1).some((value) => Math.abs(value - usual) > 1e-9 * usual)
  const remarks = [
    stepSize && differs(sigma, effect.step * rootWidth) && 'The option "sigma" takes the place of "stepSize".',
    effectSd && differs(c, closeness(effect)) && 'The option "c" takes the place of "effectSd" for effects that vary.',
    baselineTrend && shape !== 'flat' && 'The option "baselineTrend" takes the place of "shape".',
    trendFor?.length && !effectTrend && 'The option "trendFor" does nothing without "effectTrend".',
    effectTrend && varying.length === 0 && 'The option "effectTrend" does nothing when every effect is constant.',
    knots && !effectTrend && !baselineTrend && shape === 'flat' && 'The option "knots" does nothing without a trend.',
  ]
  const isRing = options.ends === 'ring'
  return {
    prior: { start, end, changes, isRing, fields, varying: 1 + varying.length, constantSd: effect.sd },
    options: { mu, sigma, c },
    notices: remarks.filter((text) => typeof text === 'string').map((text) => ({ level: 'warning', text })),
  }
}
