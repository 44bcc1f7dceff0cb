import { countOf, formatNumber, listOf } from '../../../contract/wording.ts'
import { extent } from '../../../numerics/statistics.ts'
import { type Envelope, isRejected, stretchesBeyond } from '../envelope.ts'
import { centredL } from '../second-order.ts'
import { describeP } from '../simulation-count.ts'
import { averageIntensity, describeBandwidth, type Envelopes } from './figures.ts'
import type { KernelMap } from './map.ts'
import type { Summaries } from './prepare.ts'
import type { Curves } from './tasks.ts'

const SIDES = [
  { side: 'above', sign: 1, word: 'clustered' },
  { side: 'below', sign: -1, word: 'more evenly spaced than chance' },
] as const

/** Stretches closer than this share of the range are told as one. */
const JOINING_SHARE = 0.05

function describeStretches(stretches: [number, number][], range: number): string {
  const joined: [number, number][] = []
  for (const [from, to] of stretches) {
    const last = joined.at(-1)
    if (last && from - last[1] < JOINING_SHARE * range) last[1] = to
    else joined.push([from, to])
  }
  return listOf(joined.map((ends) => [...new Set(ends.map((end) => formatNumber(end, 2)))].join(' to ')))
}

function verdictOnPairs(
  { distances, pattern, options, used }: Summaries,
  K: Float64Array,
  envelope: Envelope,
): string[] {
  const { length } = pattern.units
  const events = `The ${countOf(used, 'event')}`
  const test = `global envelope test of L: ${describeP(envelope.p, options.simulations)}`
  if (!isRejected(envelope)) {
    return [
      `${events} show no clear clustering or even spacing at distances up to ${formatNumber(options.maxDistance)} ${length} (${test}). That does not prove them random.`,
    ]
  }
  const departures = SIDES.map((each) => ({
    ...each,
    stretches: stretchesBeyond(distances, K, envelope, each.side),
  })).filter(({ stretches }) => stretches.length > 0)
  if (departures.length === 0) return [`${events} are not scattered at random (${test}).`]

  const where = departures.map(
    ({ word, stretches }) => `${word} at distances of ${describeStretches(stretches, options.maxDistance)} ${length}`,
  )
  const { sign, stretches } = departures[0]
  const gaps = centredL(K, distances).map((gap, i) =>
    stretches.some(([from, to]) => from <= distances[i] && distances[i] <= to) ? sign * gap : -Infinity,
  )
  const peak = gaps.indexOf(extent(gaps)[1])
  const others = (value: number): string => formatNumber((value * (used - 1)) / pattern.window.area, 2)
  return [
    `${events} are ${where.join(', and ')} (${test}).`,
    `Within ${formatNumber(distances[peak])} ${length}, an event has on average ${others(K[peak])} others, against ${others(Math.PI * distances[peak] ** 2)} if events fell at random.`,
    ...(sign > 0
      ? [
          'Clustering may mean that events attract each other, or only that some places suit them better. These curves cannot tell which.',
        ]
      : []),
  ]
}

export function findingsOf(prepared: Summaries, map: KernelMap, observed: Curves, { K }: Envelopes): string[] {
  const { pattern } = prepared
  const { area, length } = pattern.units
  const [least, greatest] = extent(map.intensity)
  const average = averageIntensity(pattern)
  const lowest = least < average / 1000 ? 'almost 0' : formatNumber(least)
  return [
    ...(K ? verdictOnPairs(prepared, observed.K, K) : []),
    `There are on average ${formatNumber(average)} events per ${area}. On the map, with a bandwidth of ${describeBandwidth(map, pattern)}, the density runs from ${lowest} to ${formatNumber(greatest)}.`,
    `The nearest other event is on average ${formatNumber(observed.meanNearest)} ${length} away.`,
    ...(pattern.shape.origin === 'assumed'
      ? [
          'The study window is only the box around the events. Any part of it where events cannot occur makes them look clustered.',
        ]
      : []),
  ]
}
