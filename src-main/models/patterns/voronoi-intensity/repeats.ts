/**
 * Events recorded at shared places (addresses, grid squares, town centres) are not a Poisson process. Taken as one,
 * they draw a tiny tile round every such place, and the chains seldom agree.
 */
import type { Notice } from '../../../contract/notice.ts'
import { countOf, formatCount, formatNumber } from '../../../contract/wording.ts'
import { distinctPlaces, Neighbours } from '../../../geometry/neighbours.ts'
import { evenlySpaced } from '../../../inference/thinning.ts'
import type { Pattern } from '../pattern.ts'
import { type Piles, pilesOf } from './piles.ts'

/** As shares of the root of the window's area: all but the same place, and the widest knot that counts as one. */
const SAME_PLACE = 0.001
const KNOT = 0.01
/** Places are taken to be shared when the average event has half a companion at its own. */
const LEAST_DISPERSION = 1.5
/** The advised dispersion counts the largest pile as this many events. At 5, chains still linger in tiny tiles. */
const WORTH_OF_PILE = 2
const MOST_SEARCHES = 4000

/**
 * The variance of counts over their mean, which for a Poisson process of knots is the mean size of an event's knot.
 * That is the events within a short reach, less those in the ring of equal area beyond it.
 */
function dispersionOf({ x, y, window }: Pattern): number {
  const neighbours = new Neighbours({ x, y })
  const centres = evenlySpaced(Array.from(x.keys()), Math.min(MOST_SEARCHES, Math.ceil(2e8 / x.length)))
  const knotSize = (share: number): number => {
    const reach = share * Math.sqrt(window.area)
    const excess = (i: number): number =>
      2 * neighbours.within(x[i], y[i], reach) - neighbours.within(x[i], y[i], Math.SQRT2 * reach)
    return centres.reduce((total, i) => total + excess(i), 0) / centres.length
  }
  const atSamePlace = knotSize(SAME_PLACE)
  return atSamePlace < LEAST_DISPERSION ? 1 : Number(Math.max(atSamePlace, knotSize(KNOT)).toPrecision(3))
}

function knotSentences(found: number, dispersion: number): string[] {
  const risk = 'Small tiles may spike at such places, and keep the chains from agreeing.'
  const remedy = `A dispersion of ${formatNumber(found)} counts each knot as one event, for a smoother map with wider bands.`
  return found > 1 && dispersion === 1 ? [risk, remedy] : [risk]
}

function pileSentences({ events, largest }: Piles, found: number): string[] {
  return [
    `${formatCount(events)} events are piled up, as many as ${formatCount(largest)} together, at one place or in a short row with exactly the same x or y.`,
    "A tile can shrink on to a pile without limit, so the map's peaks there mean nothing, and if the chains disagree a longer run will not help.",
    `A dispersion of ${formatCount(Math.ceil(Math.max(largest / WORTH_OF_PILE, found)))} prevents this, for a smoother map with wider bands.`,
  ]
}

export function repeatNotices(pattern: Pattern, dispersion: number): Notice[] {
  const repeats = pattern.x.length - distinctPlaces(pattern).x.length
  const found = dispersionOf(pattern)
  const piles = pilesOf(pattern, dispersion)
  if (repeats === 0 && found === 1 && piles.events === 0) return []
  const sentences = [
    repeats > 0 && `${countOf(repeats, 'event lies', 'events lie')} exactly where another does.`,
    found > 1 &&
      `Events come in tight knots of about ${formatNumber(found)}, as with shared addresses or rounded coordinates.`,
    ...(piles.events > 0 ? pileSentences(piles, found) : knotSentences(found, dispersion)),
  ]
  return [{ level: 'warning', text: sentences.filter(Boolean).join(' ') }]
}
