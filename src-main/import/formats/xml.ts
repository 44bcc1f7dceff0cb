/** As much of XML as workbooks use, read in pieces. No entity is expanded but the five built in. */
import { InputError } from '../../contract/errors.ts'
import { MAX_ROW_LENGTH } from '../limits.ts'
import { openText, type OnFraction } from './encoding.ts'

/** Names come without their namespace prefix. An empty element is opened and closed. */
export interface XmlHandler {
  open(name: string, attributes: string): void
  close?(name: string): void
  text?(text: string): void
}

const ENTITIES = new Map(Object.entries({ lt: '<', gt: '>', amp: '&', quot: '"', apos: "'" }))
const SPECIAL_TAGS = [
  ['<![CDATA[', ']]>'],
  ['<!--', '-->'],
  ['<?', '?>'],
]
const SPACE = 0x20
const DOUBLE_QUOTE = 0x22
const SINGLE_QUOTE = 0x27
const SLASH = 0x2f
const COLON = 0x3a
const TAG_END = 0x3e

export function damagedWorkbook(): InputError {
  return new InputError(
    'The workbook is damaged. Open it in your spreadsheet program and save it again, as .xlsx or CSV.',
  )
}

function unescape(text: string): string {
  if (!text.includes('&')) return text
  return text.replace(/&(?:#(\d{1,7}|x[\da-fA-F]{1,6})|(\w{2,4}));/g, (whole, digits?: string, name?: string) => {
    if (name) return ENTITIES.get(name) ?? whole
    const code = Number(`0${digits}`)
    return code <= 0x10ffff ? String.fromCodePoint(code) : whole
  })
}

/** A function that finds the named attribute, with any prefix. */
export function attribute(name: string): (attributes: string) => string | undefined {
  const pattern = new RegExp(String.raw`[\s:]${name}\s*=\s*(?:"([^"]*)"|'([^']*)')`)
  return (attributes) => {
    const match = pattern.exec(attributes)
    return match ? unescape(match[1] ?? match[2]) : undefined
  }
}

/** The place of the > that ends the tag, or -1. One inside quotes does not. */
function tagEnd(xml: string, from: number): number {
  let quote = 0
  for (let at = from; at < xml.length; at++) {
    const code = xml.charCodeAt(at)
    if (quote !== 0) quote = code === quote ? 0 : quote
    else if (code === TAG_END) return at
    else if (code === DOUBLE_QUOTE || code === SINGLE_QUOTE) quote = code
  }
  return -1
}

export function scanXml(bytes: Uint8Array, handler: XmlHandler, onFraction?: OnFraction): void {
  let depth = 0
  let rest = ''

  /** Returns the place after the tag, or -1 if it is not whole yet. */
  function readTag(xml: string, start: number): number {
    const second = xml[start + 1]
    if (second === '!' || second === '?') {
      const [opening, closing] = SPECIAL_TAGS.find(([mark]) => xml.startsWith(mark, start)) ?? ['<', '>']
      const end = xml.indexOf(closing, start + opening.length)
      if (end >= 0 && closing === ']]>') handler.text?.(xml.slice(start + opening.length, end))
      return end < 0 ? -1 : end + closing.length
    }
    const end = tagEnd(xml, start)
    if (end < 0) return -1
    const isClosing = second === '/'
    let nameStart = start + (isClosing ? 2 : 1)
    let nameEnd = nameStart
    for (; nameEnd < end; nameEnd++) {
      const code = xml.charCodeAt(nameEnd)
      if (code <= SPACE || code === SLASH) break
      if (code === COLON) nameStart = nameEnd + 1
    }
    const name = xml.slice(nameStart, nameEnd)
    if (!isClosing) {
      depth++
      handler.open(name, xml.slice(nameEnd, end))
    }
    if (isClosing || xml.charCodeAt(end - 1) === SLASH) {
      depth--
      handler.close?.(name)
    }
    return end + 1
  }

  function take(xml: string): string {
    let at = 0
    for (let start = xml.indexOf('<'); start >= 0; start = xml.indexOf('<', at)) {
      if (start > at) handler.text?.(unescape(xml.slice(at, start)))
      at = readTag(xml, start)
      if (at < 0) return xml.slice(start)
    }
    return xml.slice(at)
  }

  let unfinished = 0
  for (const piece of openText(bytes).pieces(onFraction)) {
    rest = [rest, piece].join('')
    if (rest.length < 2 * unfinished) continue
    rest = take(rest)
    unfinished = rest.length
    if (unfinished > MAX_ROW_LENGTH) throw damagedWorkbook()
  }
  if (take(rest).trim() !== '' || depth !== 0) throw damagedWorkbook()
}
