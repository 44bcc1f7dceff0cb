/** The EPSG and Esri coordinate systems, unpacked when first needed. */
import { brotliDecompressSync } from 'node:zlib'
import type { Bounds } from '../../../geometry/rings.ts'
// Not in the repository: the build makes it, and so does `node scripts/cut-crs-catalogue.ts`.
import { PACKED } from './generated/catalogue.ts'

export interface Entry {
  /** EPSG:N or ESRI:N. */
  code: string
  /** Neither withdrawn nor an old number of another entry. */
  isCurrent: boolean
  name: string
  area: string
  /** Where it is meant for, in degrees. The east exceeds 180 across the antimeridian. */
  boxes: Bounds[]
  /** In Esri's dialect, as in a .prj. */
  wkt: string
}

/** A line for each entry. Most readings need a few entries, so lines are decoded one by one. */
let lines: Buffer | undefined
let entries: Entry[] | undefined

function unpacked(): Buffer {
  // One chunk that holds it all saves a copy.
  return (lines ??= brotliDecompressSync(Buffer.from(PACKED, 'base64'), { chunkSize: 8 << 20 }))
}

function entryOfLine(line: string): Entry {
  const [code, isCurrent, name, area, boxes, wkt] = line.split('\t')
  return { code, isCurrent: isCurrent === '1', name, area, boxes: JSON.parse(boxes), wkt }
}

export function catalogue(): Entry[] {
  return (entries ??= unpacked().toString().split('\n').map(entryOfLine))
}

/** The entries whose lines hold some text, in order. */
export function* entriesWith(text: string): Generator<Entry> {
  const all = unpacked()
  for (let at = all.indexOf(text); at >= 0; at = all.indexOf(text, at)) {
    const start = all.lastIndexOf('\n', at) + 1
    at = all.indexOf('\n', at)
    if (at < 0) at = all.length
    yield entryOfLine(all.toString('utf8', start, at))
  }
}

/** The number in 27700, EPSG:27700, "epsg 27700", or an OGC URN or address. No number is both EPSG's and Esri's. */
export function numberInCode(code: string): number | undefined {
  const text = code.trim()
  if (/^(?:wgs\W?(?:19)?84|(?:.*[:/])?crs:?84h?)$/i.test(text)) return 4326
  const digits = /^(?:(?:.*[:/=])?(?:epsg|esri)(?:[:/][\d.]*[:/]|[:\s_-]*))?(\d{4,6})$/i.exec(text)?.[1]
  if (digits === undefined) return undefined
  // Web Mercator before it had an official code, and WGS 84 with heights.
  return { 900913: 3857, 3785: 3857, 4979: 4326 }[digits] ?? Number(digits)
}

export function entryOfNumber(number: number | undefined): Entry | undefined {
  if (number === undefined) return undefined
  for (const entry of entriesWith(`:${number}\t`)) if (entry.code.endsWith(`:${number}`)) return entry
  return undefined
}
