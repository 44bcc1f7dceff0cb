/** The options that every survival result shares, resolved against the data. */
import { z } from 'zod'
import { InputError } from '../../../contract/errors.ts'
import type { Axis } from '../../../contract/result.ts'
import { extent, quantileOfSorted } from '../../../numerics/statistics.ts'
import { levelOption } from '../../model.ts'
import { type FollowUp, startTimeOption } from '../follow-up.ts'

const CURVE_POINTS = 120

/** Spread these into a model's options. Pass `startTime` to `followUpOf`. */
export const reportOptions = {
  at: z.array(z.number().min(0)).min(1).max(50).optional().meta({
    title: 'Survival at times',
    description: 'Times at which to report survival. The curves include them exactly.',
    placeholder: 'Round times within follow-up',
  }),
  horizon: z.number().positive().optional().meta({
    title: 'Restricted mean up to',
    description: 'The restricted mean is the average time lived, or passed without the event, before this.',
    placeholder: 'The last time at which every group is followed',
    advanced: true,
  }),
  startTime: startTimeOption,
  level: levelOption,
}
export type ReportOptions = z.output<z.ZodObject<typeof reportOptions>>

export interface Settings {
  /** With the recorded times, not spread ones. */
  followUp: FollowUp
  /** Spread these into the resolved options. */
  options: ReportOptions
  at: number[]
  horizon: number
  level: number
  /** Where curves are evaluated: ascending from the start, through every `at` and the horizon, to the last of them. */
  times: Float64Array
}

/** Multiples of 1, 2 or 5 times a power of ten in (from, to]: at most `most` of them. */
export function roundTimes(from: number, to: number, most: number): number[] {
  const least = (to - from) / most
  const power = 10 ** Math.floor(Math.log10(least))
  const step = power * ([1, 2, 5].find((factor) => factor * power >= least) ?? 10)
  const first = Math.floor(from / step) + 1
  const times = Array.from({ length: most }, (_, i) => Number(((first + i) * step).toPrecision(12)))
  return times.filter((time) => time > from && time <= to)
}

export function settingsOf(followUp: FollowUp, options: ReportOptions): Settings {
  const { start, end, groups } = followUp
  const lastTimes = groups.map(({ exit }) => extent(exit)[1]).filter((time) => time > start)
  const { horizon = Math.min(...lastTimes), startTime, level } = options
  // A long tail of follow-up would put the round times where hardly anyone is left.
  const mostExits = quantileOfSorted(followUp.all.exit.filter((time) => time > start).sort(), 0.9)
  const wellFollowed = Math.min(mostExits, ...lastTimes)
  const at = [...new Set(options.at ?? roundTimes(start, wellFollowed, 4))].sort((a, b) => a - b)
  if (horizon <= start || at[0] < start) {
    const option = horizon <= start ? 'horizon' : 'at'
    throw new InputError(`Nobody is followed before ${start}, so the option "${option}" must come after that.`)
  }
  const last = Math.max(end, horizon, ...at)
  const evenly = (to: number): number[] =>
    Array.from({ length: CURVE_POINTS }, (_, i) => start + ((to - start) * i) / CURVE_POINTS)
  const times = new Float64Array(
    new Set([...evenly(end), ...evenly(last).filter((time) => time > end), end, horizon, ...at]),
  ).sort()
  return { followUp, options: { at, horizon, startTime, level }, at, horizon, level, times }
}

export function timeAxis({ unit }: FollowUp): Axis {
  return { label: unit ? `Time (${unit})` : 'Time' }
}

export function hazardAxis({ unit }: FollowUp): Axis {
  return { label: `Hazard (events per ${unit?.replace(/s$/, '') ?? 'unit of time'} at risk)` }
}

export const SURVIVAL_AXIS: Axis = { label: 'Still without the event', format: 'percent' }
