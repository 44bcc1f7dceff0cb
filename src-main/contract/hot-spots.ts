/** Where events happen at each hour of the day or the week: one map for every hour. */
import { z } from 'zod'
import type { Block } from './result.ts'
import { rowListSchema } from './row-list.ts'

/** The model whose draws weight the events. */
export const CURVE_MODEL = 'aoristic-curve'

export const hotSpotSettingsSchema = z.strictObject({
  cycle: z.enum(['day', 'week']),
  /** The length of the stretch that each frame shows. Frames start an hour apart. */
  hours: z.int().min(1).max(12),
  /** The bandwidth, as a multiple of the one that suits the events. */
  smoothing: z.number().min(0.1).max(10),
  /** Without it, all rows. */
  rows: rowListSchema.optional(),
})
export type HotSpotSettings = z.output<typeof hotSpotSettingsSchema>

export interface HotSpots {
  /** In the dataset's plane. */
  grid: NonNullable<Block['grid']>
  /** The standard deviation of the Gaussian kernel, in units of the plane. */
  bandwidth: number
  /**
   * Frame after frame, from midnight or from Monday 00:00, each row by row from the bottom: the expected number of
   * events in each cell. Over the area of a cell, that is a density.
   */
  frames: Float32Array
  /** The expected number of events in each single hour. */
  hourly: Float64Array
  /** For each frame: the sum of the events' weights, and how many events have any weight. */
  expected: Float64Array
  contributing: Int32Array
  /** Events on the maps, and those of them that could lie in more than one hour. */
  events: number
  uncertain: number
  /** Chosen events that are on no map: with no time or no location, outside the fit's period, or far from the rest. */
  leftOut: { incomplete: number; outsidePeriod: number; farOff: number }
  /** The draws of the curve that were averaged over. Absent for classical weights. */
  draws?: number
}
