import { z } from 'zod'
import { levelOption } from '../../model.ts'

const IN_LENGTHS = 'In metres for data on the globe, else in the units of x and y.'
const IN_TIMES = "In days for dates, else in years or the file's own units."

const bandsSchema = z.array(z.number().positive()).min(1).max(20).optional()

export const nearRepeatOptions = z.strictObject({
  distanceBands: bandsSchema.meta({
    title: 'Distance bands',
    description: `Where each band ends, such as 100, 200, 300. ${IN_LENGTHS}`,
    placeholder: 'From the data',
  }),
  timeBands: bandsSchema.meta({
    title: 'Time bands',
    description: `Where each band ends, such as 7, 14, 21. ${IN_TIMES}`,
    placeholder: 'From the data',
  }),
  closeDistance: z
    .number()
    .min(0)
    .optional()
    .meta({
      title: 'Close in space',
      description: `The distance for the single Knox test and the map. ${IN_LENGTHS}`,
      placeholder: 'The first band',
      advanced: true,
    }),
  closeTime: z
    .number()
    .min(0)
    .optional()
    .meta({
      title: 'Close in time',
      description: `The gap for the single Knox test and the map. ${IN_TIMES}`,
      placeholder: 'The first band',
      advanced: true,
    }),
  timing: z
    .enum(['interval', 'start', 'middle'])
    .default('interval')
    .meta({
      title: 'Time of each event',
      description: 'For records that give a span of time, or a date alone.',
      labels: {
        interval: 'Anywhere in its interval',
        start: 'Its earliest time',
        middle: 'The middle of its interval',
      },
      advanced: true,
    }),
  simulations: z.int().min(19).max(99_999).optional().meta({
    title: 'Simulations',
    description: 'How many times the times are shuffled among the places.',
    placeholder: '999, or fewer for many events',
    advanced: true,
  }),
  level: levelOption.meta({
    title: 'Confidence level',
    description: 'A band is reported as raised when its adjusted p-value is at most 1 minus this.',
    advanced: true,
  }),
})
export type NearRepeatOptions = z.output<typeof nearRepeatOptions>
