/** What is wrong with a value in a form, in words that fit beneath its control. */
import type { TimeScale } from '../../src-main/contract/dataset.ts'
import { fromLocalIso } from '../../src-main/contract/wall-clock.ts'
import { countOf, formatNumber } from '../../src-main/contract/wording.ts'
import { branchOf, type Options, type Property, type Schema, shapeOf, shownProperties, type Word } from './schema.ts'

function numberProblem(schema: Schema, value: unknown): string | undefined {
  const { minimum = -Infinity, maximum = Infinity, exclusiveMinimum = -Infinity, exclusiveMaximum = Infinity } = schema
  const show = (bound: number): string => formatNumber(bound, Number.isInteger(bound) ? 3 : 10)
  if (typeof value !== 'number' || !Number.isFinite(value)) return 'Enter a number, with a point for decimals.'
  if (schema.type === 'integer' && !Number.isInteger(value)) return 'Enter a whole number.'
  if (value < minimum) return `Must be at least ${show(minimum)}.`
  if (value <= exclusiveMinimum) return `Must be more than ${show(exclusiveMinimum)}.`
  if (value > maximum) return `Must be at most ${show(maximum)}.`
  return value >= exclusiveMaximum ? `Must be less than ${show(exclusiveMaximum)}.` : undefined
}

function timeProblem(value: unknown, scale?: TimeScale): string | undefined {
  if (scale !== 'date-time') return numberProblem({}, value)
  return Number.isNaN(fromLocalIso(String(value))) ? 'Enter a date such as 2016-02-01 or 2016-02-01 18:00.' : undefined
}

function lengthProblem(length: number, noun: string, least: number = 0, most: number = Infinity): string | undefined {
  if (length < least) return `Needs at least ${countOf(least, noun)}.`
  return length > most ? `Takes at most ${countOf(most, noun)}.` : undefined
}

function itemsProblem(schemas: Schema[], values: unknown[], scale?: TimeScale): string | undefined {
  return schemas
    .map((schema, i) => (values[i] === undefined ? 'Fill in every box.' : problemOf(schema, values[i], scale)))
    .find(Boolean)
}

export function problemOf(schema: Schema, value: unknown, scale?: TimeScale): string | undefined {
  if (value === undefined) return undefined
  const shape = shapeOf(schema)
  const items = Array.isArray(value) ? value : [value]
  switch (shape.kind) {
    case 'number':
      return numberProblem(schema, value)
    case 'time':
      return timeProblem(value, scale)
    case 'text':
      return lengthProblem(String(value).length, 'character', schema.minLength, schema.maxLength)
    case 'choice': {
      if (shape.words.includes(value as Word)) return undefined
      const branch = shape.others[branchOf(value, shape.others)]
      return branch ? problemOf(branch, value, scale) : 'Choose one from the list.'
    }
    case 'list':
      return (
        itemsProblem(Array(items.length).fill(shape.item), items, scale) ??
        lengthProblem(items.length, 'value', schema.minItems, schema.maxItems)
      )
    case 'tuple':
      return itemsProblem(shape.items, items, scale)
    case 'object': {
      const [first] = faultyProperties(schema, value as Options, scale)
      return first && `Check “${first.schema.title ?? first.name}”.`
    }
    default:
      return undefined
  }
}

export function propertyProblem(property: Property, values: Options, scale?: TimeScale): string | undefined {
  const value = values[property.name]
  return value === undefined && property.isRequired ? 'This needs a value.' : problemOf(property.schema, value, scale)
}

export function faultyProperties(schema: Schema, values: Options, scale?: TimeScale): Property[] {
  return shownProperties(schema, values).filter((property) => propertyProblem(property, values, scale))
}
