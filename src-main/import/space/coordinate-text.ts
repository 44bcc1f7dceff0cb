/** Coordinates written as text: degrees, minutes and seconds, hemisphere letters, and pairs in one cell. */

export interface Angle {
  degrees: number
  /** Known when a hemisphere was written. */
  axis?: 'lon' | 'lat'
}

export interface Pair {
  first: number
  second: number
  /** Known when hemispheres were written. */
  order?: 'lon-lat' | 'lat-lon'
}

const LONGEST_TEXT = 200
const AMOUNT = String.raw`(\d+(?:[.,]\d+)?)`
/** Lower-case d, m and s are units, and are taken only as a full set, since a lone s is the south. */
const LETTERED_UNITS = /(\d)\s*d\s*(\d+)\s*m\s*([\d.,]+)\s*s/
const ANGLE = new RegExp(
  String.raw`^([NSEW])? ?([+-])? ?${AMOUNT}(?:(?: ?[°:] ?| )${AMOUNT}(?:(?: ?[':] ?| )${AMOUNT} ?"?| ?')?| ?°)? ?([NSEW])?$`,
)
const DECIMAL = String.raw`([+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?)`
/** A third number, the height, is taken only where no comma could be a decimal mark. */
const PLAIN_PAIR = new RegExp(String.raw`^${DECIMAL}(?: ?[,;] ?| )${DECIMAL}$`, 'i')
const PAIR_WITH_HEIGHT = /^([+-]?\d+\.\d+)(?:, ?| )([+-]?\d+\.\d+)(?:, ?| )[+-]?[\d.]+$/

/** Undefined unless the text is one angle, with minutes and seconds below 60 and a fraction on its last part only. */
export function parseAngle(text: string): Angle | undefined {
  if (text.length > LONGEST_TEXT) return undefined
  const match = ANGLE.exec(withPlainMarks(text))
  if (!match) return undefined
  const [, before, sign, degrees, minutes, seconds, after] = match
  const hemisphere = before ?? after
  if ((before && after) || (sign === '-' && /[NE]/.test(hemisphere ?? ''))) return undefined
  const parts = [degrees, minutes, seconds].filter((part) => part !== undefined)
  if (parts.slice(0, -1).some((part) => /[.,]/.test(part))) return undefined
  const [whole, sixtieths = 0, rest = 0] = parts.map((part) => Number(part.replace(',', '.')))
  // Programs that round write 59.996 seconds as 60.
  if (whole > 360 || sixtieths >= 60 || rest > 60) return undefined
  const isNegative = sign === '-' || hemisphere === 'S' || hemisphere === 'W'
  const size = whole + sixtieths / 60 + rest / 3600
  return {
    degrees: isNegative ? -size : size,
    axis: hemisphere ? (/[NS]/.test(hemisphere) ? 'lat' : 'lon') : undefined,
  }
}

function withPlainMarks(text: string): string {
  return text
    .replace(/[−–]/g, '-')
    .replace(/[º˚]|\s*deg(?:rees?)?/gi, '°')
    .replace(/[′’‘´`]/g, "'")
    .replace(/[″”“]|''/g, '"')
    .normalize('NFKC')
    .replace(LETTERED_UNITS, `$1°$2'$3"`)
    .replace(/\s+/g, ' ')
    .trim()
    .toUpperCase()
    .replace(/(?<=(?:^|[^A-Z])[NSEW])(?:ORTH|OUTH|AST|EST)/, '')
}

/** Two coordinates in one cell, bare or in brackets; the brackets may follow an address, as open-data portals write. */
export function parsePair(cell: string): Pair | undefined {
  if (cell.length > LONGEST_TEXT) return undefined
  const opening = /[)\]]$/.test(cell) ? Math.max(cell.lastIndexOf('('), cell.lastIndexOf('[')) : -1
  const text = (opening < 0 ? cell : cell.slice(opening + 1, -1)).replace(/[−–]/g, '-').replace(/\s+/g, ' ').trim()
  // 12,5 is one number with a decimal comma.
  if (opening < 0 && /^[+-]?[\d.]+,\d+$/.test(text)) return undefined
  const plain = PLAIN_PAIR.exec(text) ?? PAIR_WITH_HEIGHT.exec(text)
  if (plain) return { first: Number(plain[1]), second: Number(plain[2]) }

  // The cut is made at the strongest kind of separator that gives two angles, and only if it does so in one way.
  for (const separator of [/[;/]/g, /, /g, /,/g, / /g, /(?<=[NSEW])|(?=[NSEW])/g]) {
    const pairs = Array.from(text.matchAll(separator), ({ index, 0: found }) =>
      pairOf(text.slice(0, index), text.slice(index + found.length)),
    ).filter((pair) => pair !== undefined)
    if (pairs.length > 0) return pairs.length === 1 ? pairs[0] : undefined
  }
  return undefined
}

function pairOf(firstText: string, secondText: string): Pair | undefined {
  const [first, second] = [firstText, secondText].map(parseAngle)
  if (!first || !second || !first.axis !== !second.axis || (first.axis && first.axis === second.axis)) return undefined
  // Without hemispheres, only a like number of parts shows where one angle ends.
  const partsOf = (text: string): number | undefined => text.match(/[\d.,]+/g)?.length
  if (!first.axis && partsOf(firstText) !== partsOf(secondText)) return undefined
  const order = first.axis && (first.axis === 'lon' ? 'lon-lat' : 'lat-lon')
  return { first: first.degrees, second: second.degrees, order }
}
