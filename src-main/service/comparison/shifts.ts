/** How much the estimates moved, beside their own spread and their Monte Carlo error. */
import type { ComparedEstimate, Shift } from '../../contract/comparison.ts'
import type { Estimate, Format } from '../../contract/result.ts'
import { formatHourOfDay, formatHourOfWeek } from '../../contract/wall-clock.ts'
import { countOf, formatNumber, formatPercent, formatProbability } from '../../contract/wording.ts'
import { normalQuantile } from '../../numerics/special.ts'
import type { Subject } from './subject.ts'

/** In Monte Carlo errors. Dozens of estimates are looked at, so two would often be passed by chance. */
const NOISE = 3
/** In standard deviations: a change below this seldom alters a conclusion. */
const SLIGHT = 0.25
/** An interval that is this many times wider or narrower is worth a sentence. */
const NOTABLE_WIDTH = 1.25

export function describeValue(value: number | undefined, format: Format | undefined, digits: number = 4): string {
  if (value === undefined) return 'unknown'
  if (format === 'percent') return formatPercent(value, 1)
  if (format === 'probability') return formatProbability(value)
  if (format === 'hour-of-day') return formatHourOfDay(value)
  return format === 'hour-of-week' ? formatHourOfWeek(value) : formatNumber(value, digits)
}

function widthOf({ lower, upper }: Estimate): number | undefined {
  return lower === undefined || upper === undefined ? undefined : upper - lower
}

/** From the interval where there is one, since a heavy tail makes the sd itself erratic. */
function spreadOf(estimate: Estimate, level: number): number | undefined {
  const width = widthOf(estimate)
  return width ? width / (2 * normalQuantile((1 + level) / 2)) : estimate.sd
}

/** A posterior median comes with no error. It is given that of a normal median, from the fit's effective draws. */
function errorOf(estimate: Estimate, { level, result }: Subject): number | undefined {
  const { mean, median, mcse, essBulk = result.convergence.minEss } = estimate
  const spread = spreadOf(estimate, level)
  return mcse ?? (median === mean && spread && essBulk ? spread * Math.sqrt(Math.PI / 2 / essBulk) : undefined)
}

function shiftOf(from: Estimate, to: Estimate, [first, second]: Subject[]): Shift {
  const change = to.mean - from.mean
  const spread = spreadOf(from, first.level)
  const [one, other] = [errorOf(from, first), errorOf(to, second)]
  const mcse = one === undefined || other === undefined ? undefined : Math.hypot(one, other)
  const [before, after] = [widthOf(from), widthOf(to)]
  const judged = mcse === undefined ? 'unknown' : Math.abs(change) <= NOISE * mcse ? 'noise' : 'moved'
  return {
    change,
    ...(spread && { sds: Math.abs(change) / spread }),
    ...(mcse !== undefined && { mcse }),
    ...(before && after && first.level === second.level && { widthRatio: after / before }),
    verdict: Math.abs(change) <= 1e-12 * Math.abs(from.mean) ? 'same' : judged,
  }
}

/** One name may stand for different things, such as restricted means to two horizons, so the labels must agree too. */
export function sharedEstimates(subjects: Subject[]): ComparedEstimate[] {
  const found = subjects.flatMap(({ result }, position) =>
    Object.entries(result.estimates).map(([name, estimate]) => {
      const label = (estimate.label ?? name).replace(' (posterior median)', '')
      return { name, label, estimate, position }
    }),
  )
  return [...Map.groupBy(found, ({ name, label }) => JSON.stringify([name, label])).values()]
    .filter((holders) => holders.length > 1)
    .map((holders) => {
      const [first] = holders
      const estimates = subjects.map((_, i) => holders.find(({ position }) => position === i)?.estimate ?? null)
      const shifts = estimates.map((estimate, i) =>
        estimate && i > first.position
          ? shiftOf(first.estimate, estimate, [subjects[first.position], subjects[i]])
          : null,
      )
      return { name: first.name, label: first.label, format: first.estimate.format, estimates, shifts }
    })
}

interface Pair extends Shift {
  label: string
  from: string
  to: string
}

function largestMove(pairs: Pair[]): string {
  const [largest] = pairs.filter(({ sds }) => sds).sort((a, b) => Number(b.sds) - Number(a.sds))
  if (!largest) return ''
  const { label, from, to, sds = 0, change, mcse } = largest
  const errors = mcse ? ` and ${formatNumber(Math.abs(change) / mcse, 2)} times its Monte Carlo error` : ''
  return `The largest change is in "${label}", from ${from} to ${to}: ${formatNumber(sds, 2)} standard deviations${errors}.`
}

function widthChange(pairs: Pair[]): string {
  const sizeOf = ({ widthRatio = 1 }: Pair): number => Math.max(widthRatio, 1 / widthRatio)
  const [most] = pairs.toSorted((a, b) => sizeOf(b) - sizeOf(a))
  if (sizeOf(most) < NOTABLE_WIDTH) return ''
  return `The interval of "${most.label}" is ${formatNumber(Number(most.widthRatio), 2)} times as wide.`
}

/** What became of the first analysis's estimates in the one at this position. */
export function shiftFinding(subjects: Subject[], shared: ComparedEstimate[], position: number): string {
  const [first, other] = [subjects[0].letter, subjects[position].letter]
  const pairs = shared.flatMap(({ label, format, estimates, shifts }): Pair[] => {
    const [from, to, shift] = [estimates[0], estimates[position], shifts[position]]
    if (!from || !to || !shift) return []
    return [{ ...shift, label, from: describeValue(from.mean, format, 3), to: describeValue(to.mean, format, 3) }]
  })
  if (pairs.length === 0) return `${first} and ${other} report no estimate in common.`
  const count = (...verdicts: Shift['verdict'][]): number =>
    pairs.filter(({ verdict }) => verdicts.includes(verdict)).length
  const sharedWords = countOf(pairs.length, 'shared estimate')
  if (count('same') === pairs.length)
    return `From ${first} to ${other}, nothing moved among the ${sharedWords}. ${widthChange(pairs)}`.trim()
  const large = pairs.filter(({ sds = 0 }) => sds >= SLIGHT).length
  const unjudged = count('unknown') > 0 ? ` (for ${count('unknown')} it is not known)` : ''
  const beyondNoise =
    count('moved', 'noise') > 0
      ? `, and ${count('moved') || 'none'} by more than Monte Carlo error explains${unjudged}`
      : ''
  const head = pairs.some(({ sds }) => sds !== undefined)
    ? `${large || 'none'} of the ${sharedWords} moved by a quarter of a standard deviation or more${beyondNoise}`
    : `${pairs.length - count('same')} of the ${sharedWords} changed`
  return [`From ${first} to ${other}, ${head}.`, largestMove(pairs), widthChange(pairs)].filter(Boolean).join(' ')
}
