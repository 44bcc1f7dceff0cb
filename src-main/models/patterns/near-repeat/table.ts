/** The near-repeat table and the single Knox test, from the counts of the observed and the permuted data. */
import { formatNumber } from '../../../contract/wording.ts'
import { sum } from '../../../numerics/statistics.ts'
import type { PairSums } from './close-in-time.ts'
import type { TimedEvents } from './events.ts'
import { adjustedPs, permutationMoments, permutationP } from './inference.ts'
import type { NearRepeat } from './prepare.ts'
import type { Places } from './tasks.ts'

/** Over `from` and up to `to`. Without `from` it starts at 0 and includes it. */
export interface Band {
  from?: number
  to: number
}

export interface Count {
  distance: Band
  time: Band
  observed: number
  expected: number
  /** Absent where no pair can fall. */
  ratio?: number
  p: number
  /** The observed count, then each permutation's. */
  counts: Float64Array
}

export interface NearRepeatTable {
  /** Row after row of distance. */
  cells: (Count & { adjustedP: number })[]
  knox: Count & { variance: number; spacePairs: number; timePairs: number }
}

const LABEL_DIGITS = 6

function describeBand({ from = 0, to }: Band, unit: string): string {
  return `${formatNumber(from, LABEL_DIGITS)} to ${formatNumber(to, LABEL_DIGITS)} ${unit}`
}

export function distanceLabel(band: Band, { lengthUnit }: TimedEvents): string {
  return band.to === 0
    ? 'Same place'
    : describeBand(band, band.to === 1 && lengthUnit === 'units' ? 'unit' : lengthUnit)
}

export function timeLabel(band: Band, { timeUnit }: TimedEvents): string {
  return describeBand(band, band.to === 1 ? timeUnit : `${timeUnit}s`)
}

const bandsOf = (limits: number[]): Band[] => limits.map((to, i) => ({ from: limits[i - 1], to }))

/** Differences of sums can leave a crumb where there is nothing. */
const tidied = (count: number): number => (count < 1e-9 ? 0 : count)

export function tableOf(
  prepared: NearRepeat,
  places: Places,
  times: PairSums[],
  tables: Float64Array[],
): NearRepeatTable {
  const { distances, gaps, options, used } = prepared
  const countIn = (distance: Band, time: Band): Count => {
    const rings = Array.from(distances.keys()).filter(
      (ring) => distances[ring] > (distance.from ?? -1) && distances[ring] <= distance.to,
    )
    const inTime = (upTo: (gap: number) => number): number =>
      upTo(gaps.indexOf(time.to)) - (time.from === undefined ? 0 : upTo(gaps.indexOf(time.from)))
    const counts = Float64Array.from(tables, (table) =>
      tidied(inTime((gap) => rings.reduce((total, ring) => total + table[ring * gaps.length + gap], 0))),
    )
    const spacePairs = sum(rings.map((ring) => places.ringSizes[ring]))
    const expected = (2 * spacePairs * tidied(inTime((gap) => times[gap].total))) / (used * (used - 1))
    const ratio = expected > 0 ? counts[0] / expected : undefined
    return { distance, time, observed: counts[0], expected, ratio, p: permutationP(counts), counts }
  }

  const rows = bandsOf([...(places.ringSizes[0] > 0 ? [0] : []), ...options.distanceBands])
  const cells = rows.flatMap((distance) => bandsOf(options.timeBands).map((time) => countIn(distance, time)))
  const adjusted = adjustedPs(cells.map(({ counts }) => counts))
  const closeTimes = times[gaps.indexOf(options.closeTime)]
  return {
    cells: cells.map((cell, i) => ({ ...cell, adjustedP: adjusted[i] })),
    knox: {
      ...countIn({ to: options.closeDistance }, { to: options.closeTime }),
      variance: permutationMoments(used, places.sums, closeTimes).variance,
      spacePairs: places.sums.total,
      timePairs: closeTimes.total,
    },
  }
}
