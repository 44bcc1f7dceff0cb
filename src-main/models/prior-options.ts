/** A prior with two parameters is one option, `xPrior`, which holds the pair. */
import { z } from 'zod'

type Pair = z.ZodTuple<[z.ZodNumber, z.ZodNumber], null>

/** Each argument gives the values that the model can compute with. */
export function betaPair(shape: z.ZodNumber): Pair {
  return z.tuple([shape.meta({ title: 'First shape' }), shape.meta({ title: 'Second shape' })])
}

export function gammaPair(shape: z.ZodNumber, rate: z.ZodNumber): Pair {
  return z.tuple([shape.meta({ title: 'Shape' }), rate.meta({ title: 'Rate' })])
}

export function inverseGammaPair(shape: z.ZodNumber, scale: z.ZodNumber): Pair {
  return z.tuple([shape.meta({ title: 'Shape' }), scale.meta({ title: 'Scale' })])
}

export function normalPair(mean: z.ZodNumber, sd: z.ZodNumber): Pair {
  return z.tuple([mean.meta({ title: 'Mean' }), sd.meta({ title: 'Standard deviation' })])
}
