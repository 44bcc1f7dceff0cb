/** From options to the law of a family, with defaults scaled to the window and to any observed pattern. */
import { InputError } from '../../../contract/errors.ts'
import { countOf } from '../../../contract/wording.ts'
import type { Window } from '../../../geometry/window.ts'
import { sum } from '../../../numerics/statistics.ts'
import { betaFor } from './intensity.ts'
import type { Law, PairwiseLaw } from './interaction.ts'
import { FAMILIES, type SimulationOptions } from './options.ts'

const USUAL_COUNT = 100
const USUAL_GAMMA = 0.5

type Parameters = Partial<SimulationOptions>
interface Shaped {
  /** With a beta of 1 for each type. */
  law: Law
  parameters: Parameters
}

/** The number of types that the options themselves ask for, if they do. */
export function typesAskedFor({ types, beta, gamma, r }: SimulationOptions): number | undefined {
  return types ?? [beta, gamma, r].find((value) => Array.isArray(value))?.length
}

function tableOf(name: string, value: number | number[][], types: number, within: number | undefined): number[][] {
  if (!Array.isArray(value)) {
    const entry = (i: number, j: number): number => (i === j && types > 1 ? (within ?? value) : value)
    return Array.from({ length: types }, (_, i) => Array.from({ length: types }, (_, j) => entry(i, j)))
  }
  if (value.length !== types || value.some((row) => row.length !== types)) {
    throw new InputError(
      `With ${countOf(types, 'type')}, the option "${name}" must be one number or ${countOf(types, 'row')} of ${types}.`,
    )
  }
  if (value.some((row, i) => row.some((entry, j) => entry !== value[j][i])))
    throw new InputError(`The table "${name}" must be symmetric: a pair of types has one value, either way round.`)
  return value
}

function single(name: string, value: number | number[][], { family }: SimulationOptions): number {
  if (!Array.isArray(value)) return value
  throw new InputError(`The ${FAMILIES[family]} model has no types, so the option "${name}" must be one number.`)
}

function pairwise(options: SimulationOptions, types: number, range: number): Shaped {
  const { family, gamma = USUAL_GAMMA, r = range, sigma = range / 3, hardCore } = options
  if (family === 'widom-rowlinson' && types < 2) {
    throw new InputError('The Widom-Rowlinson model needs at least two types. For one, choose the hard-core model.')
  }
  const law: PairwiseLaw = {
    kind: 'pairwise',
    beta: new Array(types).fill(1),
    gamma: tableOf('gamma', family === 'strauss' ? gamma : 0, types, family === 'hard-core' ? 0 : 1),
    r: tableOf('r', family === 'cauchy' ? 3 * sigma : r, types, undefined),
    hardCore: hardCore ?? 0,
    sigma: family === 'cauchy' ? sigma : undefined,
  }
  const own = family === 'cauchy' ? { sigma } : family === 'strauss' ? { gamma, r } : { r }
  return { law, parameters: { types, ...own } }
}

function candy(options: SimulationOptions, range: number): Shaped {
  const gamma = single('gamma', options.gamma ?? USUAL_GAMMA, options)
  const { length = 0.8 * range, minLength = length, delta = 0.05, tau = 0.1 } = options
  const { gammaCrossing = gamma, gammaAlignment = gamma } = options
  if (minLength > length) throw new InputError('The option "minLength" must be at most "length", the greatest length.')
  const parameters = { length, minLength, gammaCrossing, gammaAlignment, delta, tau }
  return { law: { kind: 'candy', beta: [1], ...parameters }, parameters }
}

function shapeOf(options: SimulationOptions, types: number, range: number): Shaped {
  if (options.family === 'candy') return candy(options, range)
  if (options.family !== 'area-interaction') return pairwise(options, types, range)
  const parameters = { r: single('r', options.r ?? range / 2, options), eta: options.eta ?? 1 }
  return { law: { kind: 'area', beta: [1], ...parameters }, parameters }
}

export interface Setting {
  types: number
  window: Window
  /** The unit of area of the option `beta`, in the plane's units. */
  areaSize: number
  /** The observed count of each type. */
  observed?: number[]
}

/** The law, and the options that describe it in full. */
export function resolveLaw(options: SimulationOptions, { types, window, areaSize, observed }: Setting): Shaped {
  const { area } = window
  const given = options.beta === undefined ? undefined : [options.beta].flat()
  if (Array.isArray(options.beta) && options.beta.length !== types) {
    throw new InputError(`The model has ${countOf(types, 'type')}. Give one "beta", or one for each type.`)
  }
  const count = observed ? sum(observed) : given ? ((sum(given) / given.length) * area) / areaSize : USUAL_COUNT
  const { law, parameters } = shapeOf(options, types, 0.5 * Math.sqrt(area / count))
  const intensities = observed?.map((each) => each / area)
  const suited = (intensities ? betaFor(law, intensities, window) : [USUAL_COUNT / area]).map(
    (value) => value * areaSize,
  )
  const beta = options.beta ?? (suited.length === 1 ? suited[0] : suited)
  const inPlane = law.beta.map((_, type) => (Array.isArray(beta) ? beta[type] : beta) / areaSize)
  return { law: { ...law, beta: inPlane } as Law, parameters: { ...parameters, beta } }
}
