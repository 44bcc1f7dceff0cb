/** The options of the partition's prior that the mixtures share. */
import { z } from 'zod'
import type { OptionMeta } from '../../../contract/analysis.ts'
import { betaPair, gammaPair } from '../../prior-options.ts'

/** Below a shape of 1/2, a prior has real weight on values that double precision cannot tell from its limits. */
const shape = z.number().min(0.5).max(1e6)

export const betaPrior = betaPair(shape)
export const gammaPrior = gammaPair(shape, z.number().min(1e-3).max(1e6))

export function massOption(meta: Omit<OptionMeta, 'description'>): z.ZodOptional<z.ZodNumber> {
  const description = 'A number fixes it. Larger values give more clusters.'
  return z
    .number()
    .min(1e-3)
    .max(1e3)
    .optional()
    .meta({ description, advanced: true, ...meta })
}

export function ownShareOption(meta: Partial<OptionMeta>): z.ZodOptional<z.ZodNumber> {
  const description = 'A number fixes it: 0 gives the groups the same clusters, and 1 lets them share none.'
  return z
    .number()
    .min(0)
    .max(1)
    .optional()
    .meta({ title: 'Independence of the groups (z)', description, advanced: true, ...meta })
}

export const separationOption = z.number().min(0.2).max(10).default(1).meta({
  title: 'Separation of the best partition',
  description:
    'How many times worse it is to join rows wrongly than to part them wrongly. Try 2 or 3 to keep overlapping clusters apart. It does not change the fit.',
  advanced: true,
})
