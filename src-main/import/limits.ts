/** The most that the importer takes on. Past any of these it refuses, before memory runs out. */
import { InputError } from '../contract/errors.ts'
import { formatCount } from '../contract/wording.ts'

const MEGABYTE = 2 ** 20

/** All the files of one source together, and all that is unpacked from an archive or a workbook. */
export const MAX_SOURCE_BYTES = 1200 * MEGABYTE
export const MAX_ROWS = 20_000_000
export const MAX_COLUMNS = 5000
/** Rows times columns. */
export const MAX_CELLS = 500_000_000
/** Cells of a sheet or a GeoJSON file, which are held one by one. */
export const MAX_TYPED_CELLS = 50_000_000
/** Characters in one row of text, and so in one cell. Leaves room for a detailed boundary written as WKT. */
export const MAX_ROW_LENGTH = 16_000_000
/** Characters in one GeoJSON feature. */
export const MAX_FEATURE_LENGTH = 32_000_000
export const MAX_JSON_DEPTH = 64
/** Points, or corners of polygons, in one layer. */
export const MAX_POINTS = 20_000_000
export const MAX_CORNERS = 10_000_000
export const MAX_RINGS_PER_SHAPE = 20_000
export const MAX_ZIP_ENTRIES = 10_000

const MAX_EXPANSION = 500
const ALWAYS_UNPACKED = 32 * MEGABYTE

/** The most that so many packed bytes may unpack to. Real tables shrink by a factor of 5 to 50. */
export function maxUnpackedBytes(packedBytes: number): number {
  return Math.min(MAX_SOURCE_BYTES, Math.max(ALWAYS_UNPACKED, MAX_EXPANSION * packedBytes))
}

export function formatMegabytes(bytes: number): string {
  return `${formatCount(Math.ceil(bytes / MEGABYTE))} MB`
}

/** Of all the files of one source together. */
export function checkSourceSize(bytes: number): void {
  if (bytes <= MAX_SOURCE_BYTES) return
  throw new InputError(
    `The data take ${formatMegabytes(bytes)}, and the most that can be read is ${formatMegabytes(MAX_SOURCE_BYTES)}. ` +
      'Export fewer rows or columns.',
  )
}

/** `things` is a plural, such as "rows". */
export function checkLimit(count: number, limit: number, things: string, remedy: string = 'Export fewer.'): void {
  if (count <= limit) return
  throw new InputError(`The file has more than ${formatCount(limit)} ${things}, the most that can be read. ${remedy}`)
}
