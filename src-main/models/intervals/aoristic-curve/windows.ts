/** Which stretch of the cycle or period holds the most events, and how sure that is. */
import { extent, mean } from '../../../numerics/statistics.ts'
import { type BinLayout, runOfBins } from '../bins.ts'

export const ENDS = ['busiest', 'quietest'] as const
export type End = (typeof ENDS)[number]

export interface Windows {
  length: number
  /** By the bin in which the window starts: draws of its share, and the probability that it is the greatest. */
  shares: Float64Array[]
  chances: Float64Array
  /** The starts with the greatest and the least mean share. */
  busiest: number
  quietest: number
  /** The share of any window if events were spread evenly. */
  even: number
}

export function sumOfDraws(columns: Float64Array[]): Float64Array {
  const total = new Float64Array(columns[0].length)
  for (const column of columns) for (let draw = 0; draw < total.length; draw++) total[draw] += column[draw]
  return total
}

export function windowsOf(bins: BinLayout, binShares: Float64Array[], length: number): Windows {
  const starts = bins.cycle === 'none' ? bins.count - length + 1 : bins.count
  const shares = Array.from({ length: starts }, (_, first) =>
    sumOfDraws(runOfBins(bins, first, length).map((bin) => binShares[bin])),
  )
  const draws = shares[0].length
  const wins = new Float64Array(starts)
  for (let draw = 0; draw < draws; draw++) {
    let best = 0
    for (let first = 1; first < starts; first++) if (shares[first][draw] > shares[best][draw]) best = first
    wins[best]++
  }
  const means = shares.map(mean)
  const [quietest, busiest] = extent(means).map((value) => means.indexOf(value))
  return { length, shares, chances: wins.map((count) => count / draws), busiest, quietest, even: length / bins.count }
}

export function chanceAbove(draws: Float64Array, limit: number): number {
  return draws.reduce((count, value) => (value > limit ? count + 1 : count), 0) / draws.length
}

/**
 * Some window comes first even in flat data. So one stands out only when its interval excludes an even share at a
 * level raised for the number of separate windows that it was picked from.
 */
export function standsOut(windows: Windows, which: End, level: number): boolean {
  const above = chanceAbove(windows.shares[windows[which]], windows.even)
  return (which === 'busiest' ? 1 - above : above) < ((1 - level) / 2) * windows.even
}

/** Whether any window of the week clearly has more or less than a seventh of the events in those hours of all days. */
export function someDayDeparts(week: Windows, day: Windows, level: number): boolean {
  return week.shares.some((shares, first) => {
    const ofAllDays = shares.map((share, draw) => share / day.shares[first % 24][draw])
    const above = chanceAbove(ofAllDays, 1 / 7)
    return Math.min(above, 1 - above) < ((1 - level) / 2) * week.even
  })
}
