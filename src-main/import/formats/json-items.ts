/** Cuts JSON into features and what surrounds them, so that a large file is never parsed at once. */
import { InputError } from '../../contract/errors.ts'
import { checkLimit, MAX_FEATURE_LENGTH, MAX_JSON_DEPTH } from '../limits.ts'

export interface JsonItem {
  /** True for a member of a "features" list or of an outermost list. An outermost value comes with that list emptied. */
  isListed: boolean
  value: unknown
}

const QUOTE = 0x22
const COMMA = 0x2c
const BACKSLASH = 0x5c
const OPEN_LIST = 0x5b
const CLOSE_LIST = 0x5d
const OPEN_OBJECT = 0x7b
const CLOSE_OBJECT = 0x7d

/** Keeps the digits of an identifier that is too long for a double. */
function keepLongIntegers(_key: string, value: unknown, context?: { source?: string }): unknown {
  const isRounded = typeof value === 'number' && !Number.isSafeInteger(value) && /^-?\d+$/.test(context?.source ?? '')
  return isRounded ? context?.source : value
}

/** Python and GDAL write NaN and Infinity, which JSON lacks. */
function withNulls(text: string): string {
  return text.replace(/"[^"\\]*(?:\\.[^"\\]*)*"|NaN|-?Infinity/g, (token) => (token[0] === '"' ? token : 'null'))
}

function parse(text: string, place: string): unknown {
  try {
    const json = /NaN|Infinity/.test(text) ? withNulls(text) : text
    return JSON.parse(json, /:\s*-?\d{16}/.test(json) ? keepLongIntegers : undefined)
  } catch (error) {
    const cause = error instanceof Error ? error.message.replace(/ (?:in JSON )?at position.*/s, '') : ''
    throw new InputError(`The file is not valid JSON ${place} (${cause}). Correct it, or export it again.`)
  }
}

export function* jsonItems(pieces: Iterable<string>): Generator<JsonItem> {
  let depth = 0
  /** The depth of the members of the list being cut, or 0 outside it. */
  let listDepth = 0
  let isInString = false
  let isEscaped = false
  let outer = ''
  let member = ''
  let listed = 0
  for (const piece of pieces) {
    let from = 0
    for (let at = 0; at < piece.length; at++) {
      const code = piece.charCodeAt(at)
      if (isInString) {
        isInString = isEscaped || code !== QUOTE
        isEscaped = !isEscaped && code === BACKSLASH
      } else if (code === QUOTE) isInString = true
      else if (code === OPEN_LIST || code === OPEN_OBJECT) {
        checkLimit(++depth, MAX_JSON_DEPTH, 'levels of nesting', 'Check that it is GeoJSON.')
        if (code !== OPEN_LIST || listDepth > 0 || depth > 2) continue
        const before = piece.slice(from, at + 1)
        const tail = before.length > 100 ? before.slice(-100) : outer.slice(-100) + before
        if (depth === 2 && !/"features"\s*:\s*\[$/.test(tail)) continue
        outer += before
        from = at + 1
        listDepth = depth
      } else if (code === COMMA || code === CLOSE_LIST || code === CLOSE_OBJECT) {
        if (listDepth > 0 && depth === listDepth) {
          const text = member + piece.slice(from, at)
          if (text.trim() !== '') yield { isListed: true, value: parse(text, `in feature ${++listed}`) }
          member = ''
          from = code === COMMA ? at + 1 : at
          if (code !== COMMA) listDepth = 0
        }
        if (code === COMMA || --depth > 0) continue
        // GeoJSON text sequences put a record separator before each value.
        yield {
          isListed: false,
          value: parse((outer + piece.slice(from, at + 1)).replace('\x1e', ''), 'at its outer level'),
        }
        outer = ''
        from = at + 1
      }
    }
    if (listDepth > 0) member += piece.slice(from)
    else outer += piece.slice(from)
    const longest = Math.max(member.length, outer.length)
    checkLimit(longest, MAX_FEATURE_LENGTH, 'characters in one feature', 'Simplify it, or save it as a shapefile.')
  }
  if (depth > 0) throw new InputError('The GeoJSON file ends early or is damaged. Copy or export it again.')
  if (outer.trim() !== '') parse(outer, 'at its end')
}
