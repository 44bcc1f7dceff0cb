/** The part of JSON Schema that models' options use, sorted into the kinds of control that edit them. */
import type { OptionMeta } from '../../src-main/contract/analysis.ts'
import type { Role } from '../../src-main/contract/reading.ts'

export type Word = string | number | boolean | null
export type Options = Record<string, unknown>

export interface Schema extends Partial<OptionMeta> {
  type?: string | string[]
  enum?: Word[]
  const?: Word
  anyOf?: Schema[]
  oneOf?: Schema[]
  default?: unknown
  minimum?: number
  maximum?: number
  exclusiveMinimum?: number
  exclusiveMaximum?: number
  minLength?: number
  maxLength?: number
  items?: Schema | false
  prefixItems?: Schema[]
  minItems?: number
  maxItems?: number
  properties?: Record<string, Schema>
  required?: string[]
}

export type Shape =
  /** `loose` is a number where it reads as one, and text otherwise. */
  | { kind: 'number' | 'text' | 'loose' | 'time' | 'boolean' }
  /** One of some words, or a value of one of the `others`. */
  | { kind: 'choice'; words: Word[]; others: Schema[] }
  | { kind: 'list'; item: Schema }
  | { kind: 'tuple'; items: Schema[] }
  | { kind: 'object' }

function branchesOf(schema: Schema): Schema[] {
  const { anyOf = schema.oneOf, type } = schema
  if (anyOf) return anyOf.flatMap(branchesOf)
  return Array.isArray(type) ? type.map((each) => ({ ...schema, type: each })) : [schema]
}

function wordsOf(schema: Schema): Word[] | undefined {
  if (schema.type === 'null') return [null]
  return schema.enum ?? (schema.const === undefined ? undefined : [schema.const])
}

export function shapeOf(schema: Schema): Shape {
  const { input, type, items, prefixItems } = schema
  // `input` on a list speaks of its items.
  const inherit = (child: Schema): Schema => ({ input, labels: schema.labels, ...child })
  if (prefixItems) return { kind: 'tuple', items: prefixItems.map(inherit) }
  if (type === 'array') return { kind: 'list', item: inherit(items || {}) }

  const branches = branchesOf(schema)
  const words = branches.flatMap((branch) => wordsOf(branch) ?? [])
  const others = branches.filter((branch) => !wordsOf(branch))
  const arePlain = others.every((other) => ['number', 'integer', 'string'].includes(String(other.type)))
  if (words.length > 0 || (others.length > 1 && !arePlain))
    return { kind: 'choice', words, others: others.map(inherit) }
  if (input === 'time') return { kind: 'time' }
  if (type === 'number' || type === 'integer') return { kind: 'number' }
  if (type === 'boolean' || type === 'object') return { kind: type }
  return { kind: type === 'string' ? 'text' : 'loose' }
}

/** Typed into one box: a single value, or a list of them with commas between. */
export function isTyped(schema: Schema): boolean {
  if (schema.input === 'order') return false
  const shape = shapeOf(schema)
  if (shape.kind === 'list') return shapeOf(shape.item).kind !== 'list' && isTyped(shape.item)
  return ['number', 'text', 'loose', 'time'].includes(shape.kind)
}

/** Which of a union's other branches a value is of, by its type alone; -1 for none. */
export function branchOf(value: unknown, others: Schema[]): number {
  if (value === undefined || value === null) return -1
  const type = Array.isArray(value) ? 'array' : typeof value
  const exact = others.findIndex((other) => String(other.type).replace('integer', 'number') === type)
  // Text that is not yet a number belongs to the box that it was typed in.
  return exact >= 0 ? exact : others.findIndex(isTyped)
}

export function labelOf(word: Word, { labels }: Schema): string {
  const text = String(word ?? 'none')
  return labels && Object.hasOwn(labels, text) ? labels[text] : text.charAt(0).toUpperCase() + text.slice(1)
}

export interface Property {
  name: string
  schema: Schema
  isRequired: boolean
}

/** The properties that bear on the values as they stand. */
export function shownProperties({ properties = {}, required = [] }: Schema, values: Options): Property[] {
  const holds = ([name, allowed]: [string, Word[]]): boolean =>
    allowed.includes((values[name] ?? properties[name]?.default ?? null) as Word)
  return Object.entries(properties)
    .filter(([, { shownWhen = {} }]) => Object.entries(shownWhen).every(holds))
    .map(([name, schema]) => ({ name, schema, isRequired: required.includes(name) }))
}

/** Without the properties that concern a role with no column. */
export function schemaForRoles(schema: Schema, hasColumn: (role: Role) => boolean): Schema {
  const kept = Object.entries(schema.properties ?? {}).filter(([, { shownWithRole: role }]) => !role || hasColumn(role))
  return { ...schema, properties: Object.fromEntries(kept) }
}

export function defaultsOf({ properties = {} }: Schema): Options {
  return Object.fromEntries(Object.entries(properties).map(([name, schema]) => [name, schema.default]))
}

/** What is sent: nothing that is hidden or empty. */
export function shownValues(schema: Schema, values: Options): Options {
  const given = shownProperties(schema, values).filter(({ name }) => values[name] !== undefined)
  return Object.fromEntries(given.map(({ name }) => [name, values[name]]))
}

/** Messages name an option as scripts do; the form shows its title. */
export function withOptionTitles(message: string, { properties = {} }: Schema): string {
  return message.replace(/(?<=options? )"(\w+)"/g, (quoted, name) => {
    const title = Object.hasOwn(properties, name) && properties[name].title
    return title ? `"${title}"` : quoted
  })
}
