/** The result in plain sentences. */
import { WEEKDAYS } from '../../../contract/wall-clock.ts'
import { formatNumber, formatPercent, formatProbability } from '../../../contract/wording.ts'
import { summarise } from '../../../inference/draws.ts'
import { intervalText, intervalWords } from '../../estimates.ts'
import { type Bins, cyclicBins } from '../bins.ts'
import type { PreparedCurve } from './prepare.ts'
import { chanceAbove, type End, ENDS, standsOut, sumOfDraws, type Windows } from './windows.ts'

export interface Patterns {
  /** Windows of one bin, and of the length asked for. */
  peaks: Windows
  windows: Windows
  /** For a week: windows of the day with all days together, the seven days, and whether those clearly differ. */
  week?: { daily: Windows; weekdays: Windows; daysDiffer: boolean }
  /** Draws of the share in the chosen shift. */
  shift?: Float64Array
  /** With no cycle: draws of the rate in the later half over that in the earlier. */
  change?: Float64Array
}

export function changeOf(binShares: Float64Array[]): Float64Array {
  const half = Math.floor(binShares.length / 2)
  const earlier = sumOfDraws(binShares.slice(0, half))
  return sumOfDraws(binShares.slice(-half)).map((later, draw) => later / earlier[draw])
}

/** "31% of events (95% interval 26% to 36%)" */
function shareWords(draws: Float64Array, level: number): string {
  const { mean, lower, upper } = summarise(draws, level)
  const percent = (share: number): string => formatPercent(share, mean < 0.1 || upper - lower < 0.03 ? 1 : 0)
  if (upper < 0.001) return 'under 0.1% of events'
  return `${mean < 0.0005 ? 'under 0.1%' : percent(mean)} of events ${intervalWords({ lower, upper }, level, percent)}`
}

function evenWords(share: number): string {
  return `an even spread would give ${formatPercent(share, share < 0.1 ? 1 : 0)}`
}

function peakFinding(bins: Bins, { busiest, chances }: Windows): string {
  const name = bins.describe(busiest, 1)
  const chance = formatProbability(chances[busiest])
  return chances[busiest] >= 0.5
    ? `The peak ${bins.noun} is most likely ${name} (probability ${chance}).`
    : `The single peak ${bins.noun} is uncertain: ${name} has the highest estimate, and is the peak with a probability of ${chance}.`
}

/** How to speak of a set of windows. */
interface Words {
  noun: string
  name(first: number, length: number): string
}

function busiestFinding(windows: Windows, { noun, name }: Words, level: number): string {
  const { length, busiest, shares, chances, even } = windows
  const details = `${name(busiest, length)}, with ${shareWords(shares[busiest], level)}; ${evenWords(even)}.`
  const chance = `The probability that it is the very busiest is ${formatProbability(chances[busiest])}`
  if (!standsOut(windows, 'busiest', level))
    return `No ${noun} is clearly the busiest. The best estimate is ${details} ${chance}.`
  return `The busiest ${noun} is estimated to be ${details} ${chance}${chances[busiest] < 0.8 ? ', so others may be as busy' : ''}.`
}

/** A sentence for each end that stands out. */
function clearFindings(windows: Windows, words: Words, level: number, ends: readonly End[] = ENDS): string[] {
  const { length, quietest, shares, even } = windows
  const quiet = `${words.name(quietest, length)}, with ${shareWords(shares[quietest], level)}; ${evenWords(even)}.`
  return ends
    .filter((end) => standsOut(windows, end, level))
    .map((end) =>
      end === 'busiest'
        ? busiestFinding(windows, words, level)
        : `The quietest ${words.noun} is estimated to be ${quiet}`,
    )
}

function isUneven({ peaks, windows, week, change }: Patterns, level: number): boolean {
  const rise = change ? chanceAbove(change, 1) : 0.5
  return (
    Math.min(rise, 1 - rise) < (1 - level) / 2 ||
    week?.daysDiffer ||
    [peaks, windows, ...(week ? [week.daily] : [])].some((each) => ENDS.some((end) => standsOut(each, end, level)))
  )
}

/** No time is named unless something shows that the rate is uneven, and no day unless the days differ. */
function timingFindings({ bins, level }: PreparedCurve, patterns: Patterns): string[] {
  const { peaks, windows, week } = patterns
  if (!isUneven(patterns, level)) {
    const time = { day: 'time of day', week: 'time of the week', none: 'part of the period' }[bins.cycle]
    return [
      `No ${time} stands out as the busiest. Either events are spread fairly evenly, or these records are too few ` +
        'or too vague to show a pattern.',
    ]
  }
  const hours = `${windows.length}-hour window`
  const allDays = { noun: `${hours}, taking all days together,`, name: cyclicBins('day').describe }
  if (week && !week.daysDiffer) {
    return [
      'The days of the week do not clearly differ in these records.',
      busiestFinding(week.daily, allDays, level),
      ...clearFindings(week.daily, allDays, level, ['quietest']),
    ]
  }
  const words = { noun: { day: hours, week: `${hours} of the week`, none: 'stretch' }[bins.cycle], name: bins.describe }
  const busy = [busiestFinding(windows, words, level), ...(windows.length > 1 ? [peakFinding(bins, peaks)] : [])]
  const quiet = clearFindings(windows, words, level, ['quietest'])
  return [
    // What the records do show comes first.
    ...(standsOut(windows, 'busiest', level) ? [...busy, ...quiet] : [...quiet, ...busy]),
    ...(week ? clearFindings(week.weekdays, { noun: 'day', name: (day) => WEEKDAYS[day] }, level) : []),
  ]
}

function changeFinding(change: Float64Array, level: number): string {
  const { median, lower, upper } = summarise(change, level)
  const verdict =
    lower > 1
      ? 'Events became more frequent'
      : upper < 1
        ? 'Events became less frequent'
        : 'There is no clear overall rise or fall'
  return (
    `${verdict}: the rate in the second half of the period is ${formatNumber(median)} times that in the first ` +
    `(${intervalText({ lower, upper }, level)}; ` +
    `probability of a rise ${formatProbability(chanceAbove(change, 1))}).`
  )
}

const ASSUMPTION = 'This assumes that an interval says nothing about the time of its event except that it lies inside.'
const ABSENCES =
  'If offenders strike because people are out, at any point of the absence, the curve puts a false peak in the ' +
  'middle of the usual absence and the classical bars are the better guide.'
const PHASES =
  'If the ranges are standard phases or reporting periods, the curve cannot tell where inside them events lie: ' +
  'compare it with the classical bars.'

export function findingsOf(prepared: PreparedCurve, patterns: Patterns): string[] {
  const { bins, shift, level } = prepared
  const findings = timingFindings(prepared, patterns)
  // With dates the question is usually the trend; with years or numbers, when the bulk of events lies.
  const changeAt = prepared.spans.axis.scale === 'date-time' ? 0 : findings.length
  if (patterns.change) findings.splice(changeAt, 0, changeFinding(patterns.change, level))
  if (shift && patterns.shift) {
    findings.push(
      `The shift from ${shift.words} has ${shareWords(patterns.shift, level)}; ${evenWords(shift.bins.length / bins.count)}.`,
    )
  }
  return [...findings, `${ASSUMPTION} ${bins.cycle === 'none' ? PHASES : ABSENCES}`]
}
