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

let entries: Entry[] | undefined

export function catalogue(): Entry[] {
  entries ??= brotliDecompressSync(Buffer.from(PACKED, 'base64'))
    .toString()
    .split('\n')
    .map((line) => {
      const [code, isCurrent, name, area, boxes, wkt] = line.split('\t')
      return { code, isCurrent: isCurrent === '1', name, area, boxes: JSON.parse(boxes), wkt }
    })
  return entries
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
  const ending = `:${number}`
  return number === undefined ? undefined : catalogue().find(({ code }) => code.endsWith(ending))
}
