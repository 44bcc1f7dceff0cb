/** From a window, any observed points and the options, to a simulation that can be run. */
import type { Dataset, Variable } from '../../../contract/dataset.ts'
import { InputError } from '../../../contract/errors.ts'
import type { Notice } from '../../../contract/notice.ts'
import { countOf, formatCount, formatNumber, listOf, listOfNames } from '../../../contract/wording.ts'
import type { Prepared } from '../../model.ts'
import { type Pattern, patternOf } from '../pattern.ts'
import { boundOf, type Law, rangeOf } from './interaction.ts'
import { resolveLaw, typesAskedFor } from './law.ts'
import { FAMILIES, FAMILIES_OF, type Family, MAX_TYPES, METHODS_OF, type SimulationOptions } from './options.ts'
import { type Algorithm, resolveAlgorithm } from './samplers.ts'

const USUAL_DRAWS = 99
/** Limits on the dominating process's mean count: for one draw, for the usual number, and over all draws. */
const MAX_EXPECTED = 300_000
const MAX_EXPECTED_FOR_MANY = 20_000
const MAX_EXPECTED_IN_ALL = 200_000_000
const MAX_EXPECTED_FOR_STUDY = 5000
/** Limits on the draws times the types, with and without curves of K to hold. */
const MAX_CURVES = 50_000
const MAX_TALLIES = 2_000_000

export interface Simulation extends Prepared {
  options: SimulationOptions & { draws: number }
  law: Law
  algorithm: Algorithm
  /** The window, and the observed events if there are any. */
  pattern: Pattern
  typeNames: string[]
  /** Each observed event's position in `typeNames`. Absent without data. */
  observedTypes?: Int32Array
}

const hasTypes = (family: Family): boolean => (FAMILIES_OF.types as Family[]).includes(family)

/** Drops the options that this family and method do not read, and says so. */
function withoutUnused(given: SimulationOptions): { options: SimulationOptions; notices: Notice[] } {
  const unreadBy = (readers: Record<string, string[]>, reader: string): string[] =>
    Object.keys(readers).filter((name) => !readers[name].includes(reader))
  const unread = [...unreadBy(FAMILIES_OF, given.family), ...unreadBy(METHODS_OF, given.method)]
  const entries = Object.entries(given).filter(([, value]) => value !== undefined)
  const unused = entries.filter(([name]) => unread.includes(name)).map(([name]) => name)
  const text = `Not used by the ${FAMILIES[given.family]} model with this method: ${listOfNames(unused, unread.length)}.`
  return {
    options: Object.fromEntries(entries.filter(([name]) => !unread.includes(name))) as SimulationOptions,
    notices: unused.length > 0 ? [{ level: 'warning', text }] : [],
  }
}

type Observed = Pick<Simulation, 'pattern' | 'typeNames' | 'observedTypes'>

function typedEvents(data: Dataset, column: Variable & { type: 'category' }, asked: number | undefined): Observed {
  const unless = { test: (record: number): boolean => column.codes[record] < 0, because: 'with no type' }
  const pattern = patternOf(data, { atLeast: 2, unless })
  const codes = pattern.records.map((record) => column.codes[record])
  const present = [...new Set(codes)].sort((a, b) => a - b)
  const typeNames = present.map((code) => column.levels[code])
  const found = `The column "${column.name}" has ${countOf(present.length, 'type')} in the window`
  if (present.length > MAX_TYPES) {
    throw new InputError(`${found}, and the most is ${MAX_TYPES}. Choose another column, or none.`, 'columns')
  }
  if (asked !== undefined && asked !== present.length) {
    throw new InputError(
      `${found} (${listOf(typeNames)}), but the options ask for ${asked}. Give values for each of them in that order.`,
    )
  }
  const quoted = listOfNames(typeNames)
  const text = `The types, in order, are ${quoted}. To ignore them, set the option "types" to 1.`
  pattern.notices.push({ level: 'info', text })
  return { pattern, typeNames, observedTypes: codes.map((code) => present.indexOf(code)) }
}

function observedIn(data: Dataset, options: SimulationOptions): Observed {
  const { family } = options
  const asked = hasTypes(family) ? typesAskedFor(options) : 1
  const column = data.variables.type?.[0]
  if (data.rows > 0 && column?.type === 'category' && asked !== 1) {
    const typed = typedEvents(data, column, asked)
    if (typed.typeNames.length > 1) return typed
  }
  const usual = family === 'widom-rowlinson' || (family === 'cauchy' && data.rows === 0) ? 2 : 1
  const typeNames = Array.from({ length: asked ?? usual }, (_, type) => `Type ${type + 1}`)
  if (data.rows === 0) return { pattern: patternOf(data, { atLeast: 0 }), typeNames }
  if (typeNames.length > 1) {
    throw new InputError(
      `The model has ${typeNames.length} types, but the events are not of different types. Choose the column that holds each ` +
        "event's type, or a model with one type.",
      'columns',
    )
  }
  const pattern = patternOf(data, { atLeast: 2 })
  if (column) pattern.notices.push({ level: 'info', text: `The model has one type, so "${column.name}" is not used.` })
  return { pattern, typeNames, observedTypes: new Int32Array(pattern.x.length) }
}

/** The mean number of the dominating process's points within range of one. Exact draws get hard above 2 or 3. */
export function difficultyOf({ law, pattern }: Simulation): number {
  return boundOf(law) * Math.min(pattern.window.area, Math.PI * rangeOf(law) ** 2)
}

function checkSize({ options, law, pattern, typeNames, observedTypes }: Simulation, isBetaGiven: boolean): void {
  const { draws, shown, costStudy, method } = options
  const { window, units } = pattern
  const expected = boundOf(law) * window.area
  if (!(expected <= MAX_EXPECTED)) {
    const remedy = isBetaGiven
      ? `Lower the option "beta", which is per ${units.area}: ${formatNumber((100 * units.areaSize) / window.area)} ` +
        'would propose 100 points in this window.'
      : 'The events are too dense for a model that repels so far and so strongly. Shorten its range or weaken it.'
    throw new InputError(`Each pattern would need over ${formatCount(MAX_EXPECTED)} proposed points. ${remedy}`)
  }
  if (!(expected >= 1e-6)) {
    throw new InputError(`Nearly every pattern would be empty. Raise the option "beta", which is per ${units.area}.`)
  }
  const held = (observedTypes ? MAX_CURVES : MAX_TALLIES) / typeNames.length
  const most = Math.floor(Math.min(MAX_EXPECTED_IN_ALL / expected, held))
  if (draws > most) {
    throw new InputError(
      `${formatCount(draws)} such patterns would take too much time or memory. Ask for at most ${formatCount(most)} draws.`,
    )
  }
  if (shown > draws)
    throw new InputError(`The option "shown" must be at most ${formatCount(draws)}, the number of draws.`)
  if (costStudy && method === 'birth-death') {
    throw new InputError('A birth-death chain never coalesces, so it has no cost to study. Choose another "method".')
  }
  if (costStudy && expected > MAX_EXPECTED_FOR_STUDY) {
    throw new InputError(
      `The cost study takes too long with over ${formatCount(MAX_EXPECTED_FOR_STUDY)} points. Use a smaller window.`,
    )
  }
}

export function prepare(data: Dataset, given: SimulationOptions, askedDraws?: number): Simulation {
  const { options, notices } = withoutUnused(given)
  const observed = observedIn(data, options)
  const { pattern, typeNames, observedTypes } = observed
  const { window, units } = pattern
  const { law, parameters } = resolveLaw(options, {
    types: typeNames.length,
    window,
    areaSize: units.areaSize,
    observed: observedTypes && typeNames.map((_, type) => observedTypes.filter((each) => each === type).length),
  })
  const isLarge = !observedTypes && boundOf(law) * window.area > MAX_EXPECTED_FOR_MANY
  const draws = askedDraws ?? options.draws ?? (isLarge ? 1 : USUAL_DRAWS)
  const simulation: Simulation = {
    ...observed,
    options: { ...options, ...parameters, draws },
    used: pattern.x.length,
    notices: [...notices, ...pattern.notices],
    law,
    algorithm: { method: options.method, budget: 0 },
  }
  checkSize(simulation, options.beta !== undefined)
  const algorithm = resolveAlgorithm(law, window, options)
  return { ...simulation, algorithm, options: { ...simulation.options, ...algorithm } }
}
