/** The parts of an .xlsx file that its sheets share (ECMA-376). */
import { posix } from 'node:path'
import { checkLimit, MAX_TYPED_CELLS } from '../limits.ts'
import type { Entry } from './archive.ts'
import { builtInFormat, formatOfCode, type NumberFormat } from './number-formats.ts'
import { attribute, damagedWorkbook, scanXml } from './xml.ts'

export interface SheetEntry extends Entry {
  isHidden: boolean
}

export interface Workbook {
  sheets: SheetEntry[]
  strings: string[]
  /** By style number. */
  formats: NumberFormat[]
  is1904: boolean
}

const WORKBOOK_PART = /^\/?xl\/workbook\d*\.xml$/i
const [idOf, nameOf, stateOf, date1904Of] = ['id', 'name', 'state', 'date1904'].map(attribute)
const [relationOf, typeOf, targetOf] = ['Id', 'Type', 'Target'].map(attribute)
const [formatIdOf, formatCodeOf] = ['numFmtId', 'formatCode'].map(attribute)

export function isWorkbook(entries: Entry[]): boolean {
  return entries.some(({ name }) => WORKBOOK_PART.test(name))
}

export function isTrue(value: string | undefined): boolean {
  return value === '1' || value === 'true'
}

/** Gathers the runs of a string, without the phonetic guides of Japanese text. */
export class RichText {
  private gathered = ''
  private isInText = false
  private isInGuide = false

  /** To be told of each element as it opens and as it closes. */
  mark(name: string, isOpen: boolean): void {
    if (name === 't' || name === 'v') this.isInText = isOpen
    else if (name === 'rPh') this.isInGuide = isOpen
  }

  add(text: string): void {
    if (this.isInText && !this.isInGuide) this.gathered += text
    checkLimit(this.gathered.length, 1_000_000, 'characters in one cell', 'Shorten it.')
  }

  /** Characters that XML forbids are written as _x000D_. */
  take(): string {
    const text = this.gathered
    this.gathered = ''
    if (!text.includes('_x')) return text.trim()
    return text.replace(/_x([\dA-F]{4})_/gi, (_, code: string) => String.fromCharCode(parseInt(code, 16))).trim()
  }
}

function readStrings(bytes: Uint8Array): string[] {
  const strings: string[] = []
  const rich = new RichText()
  scanXml(bytes, {
    open: (name) => rich.mark(name, true),
    text: (text) => rich.add(text),
    close(name) {
      rich.mark(name, false)
      if (name === 'si') checkLimit(strings.push(rich.take()), MAX_TYPED_CELLS, 'cells')
    },
  })
  return strings
}

function readFormats(bytes: Uint8Array): NumberFormat[] {
  const custom = new Map<number, NumberFormat>()
  const formats: NumberFormat[] = []
  let list = ''
  scanXml(bytes, {
    open(name, attributes) {
      const id = Number(formatIdOf(attributes) ?? 0)
      if (name === 'numFmts' || name === 'cellXfs') list = name
      else if (list === 'numFmts' && name === 'numFmt') custom.set(id, formatOfCode(formatCodeOf(attributes) ?? ''))
      else if (list === 'cellXfs' && name === 'xf') formats.push(custom.get(id) ?? builtInFormat(id))
      checkLimit(custom.size + formats.length, 1_000_000, 'cell formats', 'Save the sheet as CSV.')
    },
    close(name) {
      if (name === list) list = ''
    },
  })
  return formats
}

export function openWorkbook(entries: Entry[]): Workbook {
  const byPath = new Map(entries.map((entry) => [posix.join('/', entry.name).toLowerCase(), entry]))
  const read = (path: string): ReturnType<Entry['read']> => {
    const entry = byPath.get((path.startsWith('/') ? path : posix.join('/xl', path)).toLowerCase())
    if (!entry) throw damagedWorkbook()
    return entry.read()
  }
  const main = posix.basename(entries.find(({ name }) => WORKBOOK_PART.test(name))?.name ?? '')
  const parts = new Map<string | undefined, { kind: string; path: string }>()
  const countPart = (count: number): void =>
    checkLimit(count, entries.length + 1000, 'sheets', 'Save the sheet as CSV.')
  scanXml(read(`_rels/${main}.rels`), {
    open(name, attributes) {
      if (name !== 'Relationship') return
      const kind = posix.basename(typeOf(attributes) ?? '')
      countPart(parts.set(relationOf(attributes), { kind, path: targetOf(attributes) ?? '' }).size)
    },
  })

  const sheets: SheetEntry[] = []
  let is1904 = false
  scanXml(read(main), {
    open(name, attributes) {
      if (name === 'workbookPr') is1904 ||= isTrue(date1904Of(attributes))
      if (name !== 'sheet') return
      const part = parts.get(idOf(attributes))
      if (part?.kind !== 'worksheet') return
      const isHidden = /hidden/i.test(stateOf(attributes) ?? '')
      countPart(sheets.push({ name: nameOf(attributes) ?? '', isHidden, read: () => read(part.path) }))
    },
  })
  if (sheets.length === 0) throw damagedWorkbook()

  const [strings, styles] = ['sharedStrings', 'styles'].map((wanted) =>
    [...parts.values()].find(({ kind }) => kind === wanted),
  )
  return {
    sheets,
    strings: strings ? readStrings(read(strings.path)) : [],
    formats: styles ? readFormats(read(styles.path)) : [],
    is1904,
  }
}
