/** Between a value and the text in its box. Text that is no number stays text, for `problemOf` to point out. */
import { type Schema, shapeOf } from './schema.ts'

const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i

export function valueOfText(schema: Schema, text: string): unknown {
  const trimmed = text.trim()
  if (trimmed === '') return undefined
  const shape = shapeOf(schema)
  if (shape.kind === 'list') return trimmed.split(/[,;]/).flatMap((part) => valueOfText(shape.item, part) ?? [])
  const plain = trimmed.replace('−', '-')
  return schema.type !== 'string' && NUMBER.test(plain) ? Number(plain) : trimmed
}

export function textOfValue(value: unknown): string {
  if (Array.isArray(value)) return value.map(textOfValue).join(', ')
  const [, date, time] = /^(\d{4}-\d\d-\d\d)T(\d\d:\d\d):00$/.exec(String(value)) ?? []
  if (date) return time === '00:00' ? date : `${date} ${time}`
  return String(value ?? '')
}
