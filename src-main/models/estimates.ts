/** Estimates made from draws: their names, their labels, and their intervals in sentences. */
import type { Estimate } from '../contract/result.ts'
import { formatLevel, formatNumber } from '../contract/wording.ts'
import { type Draws, summarise } from '../inference/draws.ts'

type Limits = Pick<Estimate, 'lower' | 'upper'>
type Format = (value: number) => string

/** Values from a chain's every kept draw get its diagnostics; independent ones a plain Monte Carlo error. */
export function estimateFrom(values: Float64Array, level: number, draws?: Draws): Estimate {
  if (draws?.count === values.length) return draws.estimateOf(values, level)
  const { mean, sd, median, lower, upper } = summarise(values, level)
  return { mean, sd, median, lower, upper, ...(!draws && { mcse: sd / Math.sqrt(values.length) }) }
}

/** `median`, `median[placebo]` or `survival[365, placebo]`. Empty qualifiers are passed over. */
export function estimateName(name: string, ...qualifiers: (string | number)[]): string {
  const given = qualifiers.filter((qualifier) => qualifier !== '')
  return given.length === 0 ? name : `${name}[${given.join(', ')}]`
}

/** "Median, placebo" */
export function labelFor(label: string, curve: string): string {
  return curve ? `${label}, ${curve}` : label
}

/** "95% interval 12 to 17". Only a survival time can lack a limit, when that lies past the last observation. */
export function intervalText({ lower, upper }: Limits, level: number, format: Format = formatNumber): string {
  const limit = (value: number | undefined): string => (value === undefined ? 'beyond follow-up' : format(value))
  return `${formatLevel(level)} interval ${limit(lower)} to ${limit(upper)}`
}

/** The same in brackets, to follow the estimate. */
export function intervalWords(limits: Limits, level: number, format?: Format): string {
  return `(${intervalText(limits, level, format)})`
}
