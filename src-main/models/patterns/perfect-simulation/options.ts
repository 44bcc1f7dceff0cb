import { z } from 'zod'
import type { OptionMeta } from '../../../contract/analysis.ts'
import { levelOption } from '../../model.ts'
import { correctionOption } from '../edge-weights.ts'

export const FAMILIES = {
  strauss: 'Strauss',
  'hard-core': 'Hard-core',
  'widom-rowlinson': 'Widom-Rowlinson',
  cauchy: 'Cauchy',
  candy: 'Candy',
  'area-interaction': 'Area-interaction',
} as const
export type Family = keyof typeof FAMILIES

export const METHODS = {
  cftp: 'Coupling from the past (exact)',
  'clan-range': 'Clan of ancestors, by range (exact)',
  'clan-index': 'Clan of ancestors, by incompatibility index (exact)',
  'metropolis-hastings': 'Metropolis-Hastings on cells (exact)',
  'lattice-monotone': 'Lattice, monotone Gibbs (approximate)',
  'lattice-multigamma': 'Lattice, multigamma Gibbs (approximate)',
  'birth-death': 'Birth-death MCMC (not exact)',
} as const
export type MethodName = keyof typeof METHODS

export const MAX_TYPES = 100
export const MAX_BUDGET = 32_000_000

const keysOf = <Key extends string>(labels: Record<Key, string>): [Key, ...Key[]] =>
  Object.keys(labels) as [Key, ...Key[]]

/** The options that only some families read, and those families. */
export const FAMILIES_OF = {
  types: ['strauss', 'hard-core', 'widom-rowlinson', 'cauchy'],
  gamma: ['strauss', 'candy'],
  r: ['strauss', 'hard-core', 'widom-rowlinson', 'area-interaction'],
  hardCore: ['strauss', 'cauchy', 'widom-rowlinson'],
  sigma: ['cauchy'],
  eta: ['area-interaction'],
  length: ['candy'],
  minLength: ['candy'],
  gammaCrossing: ['candy'],
  gammaAlignment: ['candy'],
  delta: ['candy'],
  tau: ['candy'],
} satisfies Record<string, Family[]>

/** The same for samplers. */
export const METHODS_OF = {
  mesh: ['metropolis-hastings', 'lattice-monotone', 'lattice-multigamma'],
  birthProbability: ['metropolis-hastings'],
} satisfies Record<string, MethodName[]>

const distance = z.number().positive().max(1e15)
const strength = z.number().min(0).max(1)
const angle = z
  .number()
  .min(0)
  .max(Math.PI / 2)
const byPairOfTypes = (value: z.ZodNumber): z.ZodUnion<[z.ZodNumber, z.ZodArray<z.ZodArray<z.ZodNumber>>]> =>
  z.union([value, z.array(z.array(value)).min(1).max(MAX_TYPES)])

/** Optional, so that a value given to a family that would ignore it can be pointed out. */
function ofFamilies<Schema extends z.ZodType>(
  name: keyof typeof FAMILIES_OF,
  schema: Schema,
  meta: OptionMeta,
): z.ZodOptional<Schema> {
  return schema.optional().meta({ ...meta, shownWhen: { family: FAMILIES_OF[name] } })
}

export const simulationOptions = z.strictObject({
  family: z
    .enum(keysOf(FAMILIES))
    .default('strauss')
    .meta({
      title: 'Model',
      labels: {
        strauss: 'Strauss: close pairs are rarer',
        'hard-core': 'Hard core: no close pairs',
        'widom-rowlinson': 'Widom-Rowlinson: different types are never close',
        cauchy: 'Cauchy: avoidance fades with distance',
        candy: 'Candy: line segments',
        'area-interaction': 'Area interaction: points bunch or spread',
      },
    }),
  beta: z
    .union([z.number().positive(), z.array(z.number().positive()).min(1).max(MAX_TYPES)])
    .optional()
    .meta({
      title: 'Intensity without interaction (beta)',
      description:
        'Points per km², or per square unit, over all types. Given one for each type, a type has its own divided by ' +
        'the number of types.',
      placeholder: 'To suit the data, or 100 points',
    }),
  gamma: ofFamilies('gamma', byPairOfTypes(strength), {
    title: 'Weight of a close pair (gamma)',
    description:
      'From 0 (never) to 1 (no interaction). With several types, one number acts between different types only, and ' +
      'a table gives it for each pair of types.',
    placeholder: '0.5',
  }),
  r: ofFamilies('r', byPairOfTypes(distance), {
    title: 'Interaction range (r)',
    description:
      'In metres, or the units of the window: one number, or a table by pair of types. For area interaction it is ' +
      'the radius of a disc, and points up to twice as far apart interact.',
    placeholder: 'Half the mean spacing',
  }),
  types: ofFamilies('types', z.int().min(1).max(MAX_TYPES), {
    title: 'Number of types',
    placeholder: 'As in the data, or the fewest',
  }),
  sigma: ofFamilies('sigma', distance, {
    title: 'Scale of avoidance (sigma)',
    description: 'A pair this far apart has weight 0.5. Beyond three times as far, points do not interact.',
    placeholder: 'A sixth of the mean spacing',
  }),
  eta: ofFamilies('eta', z.number().min(-20).max(20), {
    title: 'Bunching (eta)',
    description: 'Above 0 points bunch, and below 0 they keep apart.',
    placeholder: '1',
  }),
  length: ofFamilies('length', distance, {
    title: 'Length of the segments',
    description: 'The greatest length, in metres or the units of the window.',
    placeholder: '0.4 of the mean spacing',
  }),
  draws: z.int().min(1).max(1_000_000).optional().meta({
    title: 'Number of patterns',
    placeholder: '99, or 1 if very large',
  }),
  shown: z.int().min(1).default(1).meta({
    title: 'Pattern to map',
    description: 'The number of the draw that is mapped, and can be kept as a dataset.',
    advanced: true,
  }),
  hardCore: ofFamilies('hardCore', z.number().min(0).max(1e15), {
    title: 'Hard core',
    description: 'No two points, of any types, are this close.',
    placeholder: 'None',
    advanced: true,
  }),
  minLength: ofFamilies('minLength', distance, {
    title: 'Least length of the segments',
    placeholder: 'All the same length',
    advanced: true,
  }),
  gammaCrossing: ofFamilies('gammaCrossing', strength, {
    title: 'Weight of a crossing pair',
    description: 'For segments with centres within half a length of each other, unless at a right angle.',
    placeholder: 'As gamma',
    advanced: true,
  }),
  gammaAlignment: ofFamilies('gammaAlignment', strength, {
    title: 'Weight of a misaligned pair',
    description: 'For segments that meet end to end but are not in line.',
    placeholder: 'As gamma',
    advanced: true,
  }),
  delta: ofFamilies('delta', angle, {
    title: 'Tolerance of a right angle (radians)',
    placeholder: '0.05',
    advanced: true,
  }),
  tau: ofFamilies('tau', angle, {
    title: 'Tolerance of a straight line (radians)',
    placeholder: '0.1',
    advanced: true,
  }),
  method: z.enum(keysOf(METHODS)).default('cftp').meta({ title: 'Method', labels: METHODS, advanced: true }),
  mesh: z
    .int()
    .min(1)
    .max(10_000_000)
    .optional()
    .meta({
      title: 'Cells along the longer side',
      placeholder: 'To suit the model',
      advanced: true,
      shownWhen: { method: METHODS_OF.mesh },
    }),
  birthProbability: z
    .number()
    .min(0.01)
    .max(0.49)
    .optional()
    .meta({
      title: 'Chance of proposing a birth',
      placeholder: '0.1',
      advanced: true,
      shownWhen: { method: METHODS_OF.birthProbability },
    }),
  budget: z.int().min(1000).max(MAX_BUDGET).optional().meta({
    title: 'Events allowed for one draw',
    description: 'If any draw needs more, the whole simulation stops. A million take about 25 MB on each core.',
    placeholder: '2 million, or more for large patterns',
    advanced: true,
  }),
  costStudy: z.boolean().default(false).meta({
    title: 'Study the cost',
    description: "Adds the sampler's mean effort at other intensities and ranges.",
    advanced: true,
  }),
  paperTables: z.boolean().default(false).meta({
    title: "Repeat the paper's Tables 1 and 2",
    description: 'The effort of exact Metropolis-Hastings for a Poisson process, beside the published figures.',
    advanced: true,
  }),
  correction: correctionOption('isotropic'),
  level: levelOption,
})
export type SimulationOptions = z.output<typeof simulationOptions>
