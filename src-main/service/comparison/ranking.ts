/** Ranks survival fits by leave-one-out, among those that predict the very same observations. */
import type { Comparison, RankedFit } from '../../contract/comparison.ts'
import { type Notice, rowNotices } from '../../contract/notice.ts'
import { type Loo, LOO_BLOCK, type LooTarget } from '../../contract/result.ts'
import { countOf, formatCount, formatNumber, listOf } from '../../contract/wording.ts'
import { LIGHT_TIE } from '../../models/survival/ties.ts'
import { variance } from '../../numerics/statistics.ts'
import type { Subject } from './subject.ts'

/** Below this difference, or with fewer rows than this, its standard error tends to be too small. */
const SMALL_DIFFERENCE = 4
const FEW_ROWS = 100
/** A difference is clear from this many of its errors. */
const CLEAR = 2

interface Scored extends Subject {
  loo: Extract<Loo, { status: 'computed' }>
}

interface RowScore {
  row: number
  elpd: number
  /** Infinity where no tail could be fitted. */
  k: number
  isSampled: boolean
}

/** None in a copy that holds results only. */
function rowScoresOf({ result }: Subject): RowScore[] {
  const { row = [], elpd = [], k = [], sampled } = result.blocks.find(({ id }) => id === LOO_BLOCK)?.columns ?? {}
  return row.map((number, i) => ({
    row: Number(number),
    elpd: Number(elpd[i]),
    k: Number(k[i] ?? Infinity),
    isSampled: !sampled || sampled[i] === 1,
  }))
}

/** Why a fit's score cannot be set against that of the one with this letter, if it cannot. */
function obstacleTo(own: LooTarget, other: LooTarget, letter: string): string | undefined {
  const differs = (part: keyof LooTarget['digests']): boolean => own.digests[part] !== other.digests[part]
  const counts = (part: 'rows' | 'events' | 'intervals' | 'lateEntries', noun: string, plural?: string): string =>
    `${countOf(own[part], noun, plural)}, and ${letter} ${formatCount(other[part])}`
  if (own.unit && other.unit && own.unit !== other.unit && differs('times') && !differs('rows'))
    return `Its times are in ${own.unit}, and those of ${letter} in ${other.unit}. A density depends on its unit, so use the same times for both.`
  if (own.start !== other.start)
    return `Its clock starts at ${formatNumber(own.start, 6)}, and that of ${letter} at ${formatNumber(other.start, 6)}. Give both the same start.`
  if (differs('rows')) {
    const cause = own.rows === other.rows ? `It uses other rows than ${letter}` : `It uses ${counts('rows', 'row')}`
    return `${cause}. Fit both to the same rows: a filter, or a missing group or covariate, leaves some out.`
  }
  if (differs('events'))
    return `It counts other rows as events: it has ${counts('events', 'event')}. Read the status in the same way for both.`
  if (own.intervals !== other.intervals)
    return `It takes ${counts('intervals', 'event')} as lying in an interval, whose probability cannot be set against a density. Give both the same times, with no event at time 0.`
  if (differs('times'))
    return `Its times are not those of ${letter}: they come from another column or file, or are in another unit. Use the same times for both.`
  if (differs('entries'))
    return `It takes other times of entry: it has ${counts('lateEntries', 'late entry', 'late entries')}. Give both the same entry column.`
  return undefined
}

/** Vehtari et al. (2017), equation 24. Of very many rows, the variance is that in the sample which every fit scores. */
function seOfDifference(fit: Scored, best: Scored): number | undefined {
  const ofBest = new Map(rowScoresOf(best).map(({ row, elpd }) => [row, elpd]))
  const differences = rowScoresOf(fit).flatMap(({ row, elpd, isSampled }) => {
    const other = ofBest.get(row)
    return isSampled && other !== undefined ? [elpd - other] : []
  })
  return differences.length > 1 ? Math.sqrt(fit.loo.target.rows * variance(differences)) : undefined
}

function rank(fits: Scored[]): RankedFit[] {
  return fits.map((fit, place) => {
    const { analysis, letter, loo } = fit
    const { elpd, se, pLoo, highK } = loo
    const differenceSe = place === 0 ? 0 : seOfDifference(fit, fits[0])
    const difference = elpd - fits[0].loo.elpd
    return { analysis, letter, elpd, se, pLoo, difference, ...(differenceSe !== undefined && { differenceSe }), highK }
  })
}

function findingOf(fits: Scored[], [best, ...others]: RankedFit[]): string {
  const isClear = ({ difference, differenceSe = Infinity }: RankedFit, i: number): boolean => {
    const error = Math.hypot(differenceSe, fits[0].loo.mcse, fits[i + 1].loo.mcse)
    return -difference >= Math.max(SMALL_DIFFERENCE, CLEAR * error)
  }
  const lettersOf = (some: RankedFit[]): string => listOf(some.map(({ letter }) => letter))
  const behind = others.filter(isClear)
  const close = others.filter((fit) => !behind.includes(fit))
  const verdicts = [
    behind.length > 0 && `${best.letter} predicts left-out rows clearly better than ${lettersOf(behind)}.`,
    close.length > 0 && `Leave-one-out does not clearly separate ${lettersOf([best, ...close])}.`,
  ]
  const [{ letter, difference, differenceSe }] = others
  const error = differenceSe === undefined ? 'unknown' : formatNumber(differenceSe, 2)
  const figures = `The score of ${best.letter} is above that of ${letter} by ${formatNumber(-difference, 2)} (standard error ${error}).`
  const doubted = fits.filter(({ loo, status }) => loo.highK > 0 || status === 'unconverged').map((fit) => fit.letter)
  const doubt = doubted.length > 0 && `See the warnings on ${listOf(doubted.sort())} before relying on this.`
  return [...verdicts, figures, doubt].filter(Boolean).join(' ')
}

function paretoNotices(fit: Scored): Notice[] {
  const { highK, kLimit, draws } = fit.loo
  if (highK === 0) return []
  const high = rowScoresOf(fit).filter(({ k }) => k > kLimit)
  const remedy =
    kLimit < 0.7
      ? `With the ${formatCount(draws)} draws that were used, such rows cannot be scored reliably.`
      : 'Such rows sway the fit too much to be left out by weighting, and its score is probably too high.'
  const text = `In ${fit.letter}, Pareto k is above ${formatNumber(kLimit, 2)} for ${countOf(highK, 'row')}. ${remedy}`
  const notice = { level: 'warning', text } as const
  return high.length > 0
    ? rowNotices(
        high.map(({ row }) => row),
        notice,
      )
    : [notice]
}

function tieNotices(fits: Scored[]): Notice[] {
  const [spread, exact] = [true, false].map((spreads) =>
    listOf(
      fits
        .filter(({ loo }) => loo.target.spreadsTies === spreads)
        .map(({ letter }) => letter)
        .sort(),
    ),
  )
  const { largestTie } = fits[0].loo.target
  const both =
    spread &&
    exact &&
    `Ties are spread in ${spread} and taken as exact in ${exact}. All are scored at the recorded times.`
  if (!exact || largestTie <= LIGHT_TIE) return both ? [{ level: 'info', text: both }] : []
  const opening = both || 'Every fit takes tied times as exact.'
  const text = `${opening} Up to ${formatCount(largestTie)} events share one time, so a fit that takes them as exact can win by putting spikes there, without describing the risk any better.`
  return [{ level: 'warning', text }]
}

function noticesOf(fits: Scored[], ranking: RankedFit[]): Notice[] {
  const { rows } = fits[0].loo.target
  const note = (isDue: boolean, text: string): Notice[] => (isDue ? [{ level: 'info', text }] : [])
  return [
    ...fits.flatMap(paretoNotices),
    ...tieNotices(fits),
    ...note(
      rows < FEW_ROWS,
      `With only ${countOf(rows, 'row')}, the standard errors of leave-one-out scores tend to be too small.`,
    ),
    ...note(
      fits[0].loo.smoothed < rows,
      `Of the ${formatCount(rows)} rows, Pareto k is checked on those with the most influence and on a random sample, which also gives the standard errors of the differences.`,
    ),
    ...note(
      rows > 1 && ranking.some(({ differenceSe }) => differenceSe === undefined),
      'The standard error of a difference needs the scores of single rows, which a copy of results only does not hold.',
    ),
  ]
}

export function rankFits(subjects: Subject[]): Pick<Comparison, 'rankings' | 'unranked' | 'findings' | 'notices'> {
  const scored = subjects.flatMap((subject) => {
    const { loo } = subject.result
    return loo?.status === 'computed' ? [{ ...subject, loo }] : []
  })
  const sets = [
    ...Map.groupBy(scored, ({ loo: { target } }) => JSON.stringify([target.start, target.digests])).values(),
  ]
  const ranked = sets.filter((fits) => fits.length > 1).map((fits) => fits.toSorted((a, b) => b.loo.elpd - a.loo.elpd))
  const rankings = ranked.map(rank)

  const reasonOf = ({ analysis, result: { loo } }: Subject): string | undefined => {
    if (!loo) return 'It was fitted before scores were kept. Run it again.'
    if (loo.status === 'unavailable') return loo.reason
    if (rankings.flat().some((fit) => fit.analysis === analysis)) return undefined
    const other = ranked[0]?.[0] ?? scored.find((fit) => fit.analysis !== analysis)
    return other ? obstacleTo(loo.target, other.loo.target, other.letter) : 'No other fit here has a score.'
  }
  const survival = subjects.filter(({ info, result }) => result.loo ?? info?.data === 'survival')
  const unranked = (survival.length > 1 ? survival : []).flatMap((subject) => {
    const reason = reasonOf(subject)
    return reason ? [{ analysis: subject.analysis, letter: subject.letter, reason }] : []
  })
  const apart: Notice = {
    level: 'warning',
    text: 'The rankings are of different observations, so a score in one says nothing about a score in another.',
  }
  return {
    rankings,
    unranked,
    findings: ranked.map((fits, i) => findingOf(fits, rankings[i])),
    notices: [...(ranked.length > 1 ? [apart] : []), ...ranked.flatMap((fits, i) => noticesOf(fits, rankings[i]))],
  }
}
