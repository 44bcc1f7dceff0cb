/**
 * Rounded times, read as exact, turn the posterior of a flexible hazard into a comb of spikes. So the d events recorded
 * at t are spread evenly over the recording interval, to t - w (i - 0.5)/d. Classical estimates keep the recorded times.
 */
import { z } from 'zod'
import { type Notice, rowNotices } from '../../contract/notice.ts'
import { countOf, formatCount, formatNumber } from '../../contract/wording.ts'
import { shuffle } from '../../numerics/random.ts'
import { seededRng } from '../../numerics/rng.ts'
import { countBelow, extent } from '../../numerics/statistics.ts'
import type { FollowUp, Subjects } from './follow-up.ts'
import { RiskSet } from './risk-set.ts'

/** More events than this at one time are a heavy tie. */
export const LIGHT_TIE = 5

export const tieOptions = {
  ties: z
    .enum(['auto', 'spread', 'exact'])
    .default('auto')
    .meta({
      title: 'Tied event times',
      description: 'Rounded times are taken as rounded up, and their events spread over the interval before.',
      labels: { auto: 'Spread if ties are heavy', spread: 'Always spread', exact: 'Take as exact' },
      advanced: true,
    }),
  recordingUnit: z
    .number()
    .positive()
    .optional()
    .meta({
      title: 'Times were rounded to',
      placeholder: 'The smallest gap between times',
      shownWhen: { ties: ['auto', 'spread'] },
      advanced: true,
    }),
}
export type TieOptions = z.output<z.ZodObject<typeof tieOptions>>

export interface Untied {
  /** The same subjects and groups, in the same order, with every event strictly after its entry. */
  followUp: FollowUp
  options: TieOptions
  notices: Notice[]
}

function smallestGap(ascending: Float64Array): number {
  return extent(ascending.map((time, k) => time - (k === 0 ? NaN : ascending[k - 1])))[0]
}

/** Heavily tied times show the unit better than a stray exact time does. */
function recordingUnitOf({ times, events }: RiskSet): number {
  const heavy = times.filter((_, k) => events[k] > LIGHT_TIE)
  const tied = times.filter((time, k) => events[k] > 1 || time === 0)
  return Number(smallestGap(heavy.length >= 3 ? tied : times).toPrecision(12))
}

function spread<Some extends Subjects>(subjects: Some, unit: number, isSpread: (time: number) => boolean): Some {
  const { entry, event } = subjects
  const { times, events } = new RiskSet(subjects)
  const exit = subjects.exit.slice()
  const placed = new Float64Array(times.length)
  // In a fixed shuffled order, or a file sorted by a covariate would lend it an effect.
  const order = subjects.rows.map((_, i) => i).filter((i) => event[i] === 1 && isSpread(exit[i]))
  shuffle(seededRng(0, 'ties'), order)
  for (const i of order) {
    const k = countBelow(times, exit[i])
    const share = (++placed[k] - 0.5) / events[k]
    exit[i] = exit[i] === 0 ? unit * share : exit[i] - Math.min(unit, exit[i] - entry[i]) * share
  }
  return { ...subjects, exit }
}

/** Each group is spread by itself, and `all` as one. An event at time 0 always moves into the first interval. */
export function untie(followUp: FollowUp, { ties, recordingUnit }: TieOptions): Untied {
  const { all, groups, end } = followUp
  const pooled = new RiskSet(all)
  const largestTie = extent(pooled.events)[1]
  const isSpread = ties === 'spread' || (ties === 'auto' && largestTie > LIGHT_TIE)
  const atZero = Array.from(all.rows.filter((_, i) => all.event[i] === 1 && all.exit[i] === 0))
  if (!isSpread && atZero.length === 0) {
    const text = `Up to ${formatCount(largestTie)} events share one time and are taken as exact, which can put false spikes in the hazard.`
    return {
      followUp,
      options: { ties, recordingUnit },
      notices: largestTie > LIGHT_TIE ? [{ level: 'warning', text }] : [],
    }
  }

  const unit = recordingUnit ?? recordingUnitOf(pooled)
  const move = <Some extends Subjects>(subjects: Some): Some =>
    spread(subjects, Math.min(unit, end), (time) => isSpread || time === 0)
  const moved = groups.map(move)
  const width = `${formatNumber(unit)} ${unit === 1 ? (followUp.unit ?? 'units').replace(/s$/, '') : (followUp.unit ?? 'units')}`
  const spreadText =
    `The times look rounded (up to ${countOf(largestTie, 'event')} at one time), so each event was placed within the ` +
    `${width} before its recorded time. The classical estimates use the recorded times.`
  return {
    followUp: { ...followUp, all: moved.length === 1 ? moved[0] : move(all), groups: moved },
    options: { ties, recordingUnit: unit },
    notices: [
      ...(isSpread ? [{ level: 'info' as const, text: spreadText }] : []),
      ...rowNotices(atZero, {
        level: 'info',
        text: `Took ${countOf(atZero.length, 'event')} at time 0 to have happened between 0 and ${formatNumber(unit)}.`,
      }),
    ],
  }
}
