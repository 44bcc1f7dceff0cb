/** The result in plain sentences. */
import { formatNumber, formatPercent, formatProbability } from '../../../contract/wording.ts'
import { summarise } from '../../../inference/draws.ts'
import type { PreparedCurve } from './prepare.ts'
import { chanceAbove, standsOut, sumOfDraws, type Windows } from './windows.ts'

export interface Patterns {
  /** Windows of one bin, and of the length asked for. */
  peaks: Windows
  windows: Windows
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

export function formatLevel(level: number): string {
  return `${formatNumber(100 * level)}%`
}

/** "31% of events (95% interval 26% to 36%)" */
function shareWords(draws: Float64Array, level: number): string {
  const { mean, lower, upper } = summarise(draws, level)
  const percent = (share: number): string => formatPercent(share, mean < 0.1 || upper - lower < 0.03 ? 1 : 0)
  return `${percent(mean)} of events (${formatLevel(level)} interval ${percent(lower)} to ${percent(upper)})`
}

function evenWords(share: number): string {
  return `an even spread would give ${formatPercent(share, share < 0.1 ? 1 : 0)}`
}

function peakFinding({ bins }: PreparedCurve, { busiest, chances }: Windows): string {
  const name = bins.describe(busiest, 1)
  const chance = formatProbability(chances[busiest])
  return chances[busiest] >= 0.5
    ? `The peak ${bins.noun} is most likely ${name} (probability ${chance}).`
    : `The single peak ${bins.noun} is uncertain: the best estimate is ${name}, with a probability of ${chance}.`
}

function timingFindings(prepared: PreparedCurve, { peaks, windows }: Patterns): string[] {
  const { bins, level } = prepared
  const { length, busiest, quietest, shares, chances, even } = windows
  const stretch = bins.cycle === 'none' ? 'stretch' : `${length}-hour window`
  const hasWindow = standsOut(windows, 'busiest', level)
  const hasPeak = hasWindow || standsOut(peaks, 'busiest', level)
  const findings: string[] = []
  if (hasWindow) {
    const caution = chances[busiest] < 0.8 ? ', so others may be as busy' : ''
    findings.push(
      `The busiest ${stretch} is estimated to be ${bins.describe(busiest, length)}, with ${shareWords(shares[busiest], level)}; ` +
        `${evenWords(even)}. The probability that it is the very busiest is ${formatProbability(chances[busiest])}${caution}.`,
    )
  }
  if (hasPeak && !(hasWindow && length === 1)) findings.push(peakFinding(prepared, peaks))
  if (!hasPeak) {
    const time = bins.cycle === 'none' ? 'part of the period' : `time of ${bins.cycle === 'day' ? 'day' : 'the week'}`
    findings.push(
      `No ${time} stands out as the busiest. Either events are spread fairly evenly, or these records are too few ` +
        'or too vague to show a pattern.',
    )
  }
  if (standsOut(windows, 'quietest', level)) {
    findings.push(
      `The quietest ${stretch} is estimated to be ${bins.describe(quietest, length)}, with ${shareWords(shares[quietest], level)}.`,
    )
  }
  return findings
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
    `(${formatLevel(level)} interval ${formatNumber(lower)} to ${formatNumber(upper)}; ` +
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
  if (patterns.change) findings.push(changeFinding(patterns.change, level))
  if (shift && patterns.shift) {
    findings.push(
      `The shift from ${shift.words} has ${shareWords(patterns.shift, level)}; ${evenWords(shift.bins.length / bins.count)}.`,
    )
  }
  return [...findings, `${ASSUMPTION} ${bins.cycle === 'none' ? PHASES : ABSENCES}`]
}
