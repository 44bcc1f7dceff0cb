/** The part of a model's page that follows from its declaration: its columns, further files and options. */
import type { ModelInfo, RoleInfo } from '../src-main/contract/analysis.ts'
import { ROLE_TITLES } from '../src-main/contract/reading.ts'
import { type Schema, shapeOf, type Word } from '../src-renderer/forms/schema.ts'

// Prettier would pad every cell to the longest, so that changing one word rewrote the whole table.
const START = "<!-- prettier-ignore-start -->\n<!-- Written by `npm run docs` from the model's declaration. -->"
const END = '<!-- prettier-ignore-end -->'

/** Limits as far out as this, or as near to 0 as its inverse, only keep the arithmetic finite. */
const VAST = 1e12

const code = (value: unknown): string => `\`${typeof value === 'string' ? value : JSON.stringify(value)}\``
const plain = (text: string): string => text.replace(/[\\`*_<|[]/g, '\\$&')
const number = (value: number): string => value.toLocaleString('en', { maximumSignificantDigits: 9 })
const capitalised = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1)
const either = (words: string[]): string => new Intl.ListFormat('en-GB', { type: 'disjunction' }).format(words)

function table(header: string[], rows: string[][]): string {
  if (rows.length === 0) return ''
  return [header, header.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n')
}

function limitsOf(schema: Schema): string {
  const isTiny = schema.minimum !== undefined && schema.minimum > 0 && schema.minimum <= 1 / VAST
  const [least, above, most, below] = [
    isTiny ? undefined : schema.minimum,
    isTiny ? 0 : schema.exclusiveMinimum,
    schema.maximum,
    schema.exclusiveMaximum,
  ].map((limit) => (limit === undefined || Math.abs(limit) >= VAST ? undefined : number(limit)))
  if (least && most) return ` from ${least} to ${most}`
  const limits = [
    least && `of at least ${least}`,
    above && `above ${above}`,
    most && `up to ${most}`,
    below && `below ${below}`,
  ]
  return limits.some(Boolean) ? ` ${limits.filter(Boolean).join(', ')}` : ''
}

function lengthOf({ minItems = 0, maxItems }: Schema): string {
  if (maxItems === undefined) return minItems > 1 ? ` of ${minItems} or more` : ''
  if (minItems === maxItems) return ` of ${maxItems}`
  return minItems > 1 ? ` of ${minItems} to ${number(maxItems)}` : ` of up to ${number(maxItems)}`
}

function wordOf(word: Word, { labels = {} }: Schema): string {
  const label = labels[String(word)]
  return label && label.toLowerCase() !== word ? `${code(word)} “${plain(label)}”` : code(word)
}

function valuesOf(schema: Schema): string {
  const shape = shapeOf(schema)
  switch (shape.kind) {
    case 'number':
      return `a ${schema.type === 'integer' ? 'whole ' : ''}number${limitsOf(schema)}`
    case 'choice':
      return either([...shape.words.map((word) => wordOf(word, schema)), ...shape.others.map(valuesOf)])
    case 'list':
      return `a list${lengthOf(schema)}, each ${valuesOf(shape.item)}`
    case 'tuple': {
      if (schema.input === 'places') return '`[x, y]`'
      const items = shape.items.map((item) => valuesOf(item) + (item.title ? ` (${item.title.toLowerCase()})` : ''))
      const list = shape.items.length === 2 ? 'a pair' : `a list of ${shape.items.length}`
      return new Set(items).size === 1 ? `${list}, each ${items[0]}` : `${list}: ${items.join(', then ')}`
    }
    case 'object': {
      const fields = Object.entries(schema.properties ?? {}).map(
        ([name, field]) => `${code(name)} (${valuesOf(field)})`,
      )
      return fields.length > 0 ? `an object with ${fields.join(', ')}` : 'an object of values by column'
    }
    default:
      return { boolean: '`true` or `false`', text: 'text', loose: 'text or a number', time: 'a date or a number' }[
        shape.kind
      ]
  }
}

function conditionOf({ shownWhen = {} }: Schema): string {
  const conditions = Object.entries(shownWhen).map(([name, words]) => {
    const values = [...words.filter((word) => word !== null).map(code), ...(words.includes(null) ? ['not set'] : [])]
    return `${code(name)} is ${either(values)}`
  })
  return conditions.length > 0 ? `Applies when ${conditions.join(', and ')}.` : ''
}

function defaultOf({ default: value, placeholder }: Schema): string {
  if (typeof value === 'number') return number(value)
  const isEmpty = value === undefined || (Array.isArray(value) && value.length === 0)
  return isEmpty ? plain(placeholder ?? 'Not set') : code(value)
}

function meaningOf(schema: Schema): string {
  const sentences = [plain(schema.description ?? ''), conditionOf(schema)].filter(Boolean).join(' ')
  return `**${plain(schema.title ?? '')}**${sentences && `. ${sentences}`}`
}

function optionTable(heading: string, options: [string, Schema][]): string {
  const rows = options.map(([name, schema]) => [
    code(name),
    meaningOf(schema),
    capitalised(valuesOf(schema)),
    defaultOf(schema),
  ])
  return table([heading, 'Meaning', 'Takes', 'Default'], rows)
}

function roleOf({ role, title = ROLE_TITLES[role], takesRest }: RoleInfo): string {
  const rest = takesRest ? `, by default all other columns${takesRest === 'numbers' ? ' of numbers' : ''}` : ''
  return `${plain(title)} (${code(role)}${rest})`
}

function dataOf({ data, dataOptional, roles }: ModelInfo): string {
  const list = (lead: string, isRequired: boolean): string => {
    const chosen = roles.filter(({ required }) => required === isRequired).map(roleOf)
    return chosen.length > 0 ? ` ${lead}: ${chosen.join(', ')}.` : ''
  }
  const kind = `[read as ${code(data)}](../reading-files.md#kinds-of-dataset-and-roles)`
  const alone = dataOptional ? ' It also runs with no data, on a study window alone.' : ''
  return `The data are ${kind}.${list('Columns needed', true)}${list('Optional columns', false)}${alone}`
}

function optionTables(model: ModelInfo): string {
  const options = Object.entries((model.options as Schema).properties ?? {})
  const files = (model.attachments ?? []).map(({ name, title, description, required }) => [
    code(name),
    `**${plain(title)}**. ${plain(description)}`,
    required ? 'Yes' : 'No',
  ])
  const { main = [], advanced = [] } = Object.groupBy(options, ([, { advanced }]) => (advanced ? 'advanced' : 'main'))
  const parts = [
    dataOf(model),
    table(['Further file', 'Holds', 'Needed'], files),
    optionTable('Option', main),
    optionTable('Advanced option', advanced),
  ]
  return parts.filter(Boolean).join('\n\n')
}

/** The page with its marked region written afresh. A page without one gains it under its Options heading. */
export function withOptionTables(page: string, model: ModelInfo): string {
  const region = `${START}\n\n${optionTables(model)}\n\n${END}`
  const start = page.indexOf(START)
  const end = page.indexOf(END, start)
  if (start >= 0 && end >= 0) return page.slice(0, start) + region + page.slice(end + END.length)
  if (start >= 0) throw new Error(`The page of ${model.id} has lost the line "${END}".`)
  if (!page.includes('\n## Options\n')) throw new Error(`The page of ${model.id} needs the heading "## Options".`)
  return page.replace('\n## Options\n', (heading) => `${heading}\n${region}\n`)
}
