/** Well-known text for points and polygons. */
import type { Position } from '../../contract/dataset.ts'
import type { MultiPolygon } from '../../contract/reading.ts'

/** An EMPTY geometry has no points or no polygons. */
export type Shape = { type: 'points'; points: Position[] } | { type: 'polygons'; polygons: MultiPolygon }

const OPENING = /^\s*(?:SRID\s*=\s*(\d+)\s*;\s*)?(MULTI)?(POINT|POLYGON)\s*(?:ZM|Z|M)?\s*/i
const NUMBER = String.raw`[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?`
const POSITION = new RegExp(String.raw`(${NUMBER})\s+(${NUMBER})(?:\s+(?:${NUMBER}|nan)){0,2}\s*`, 'iy')
const EMPTY = /EMPTY\s*/iy
const OPEN = /\(\s*/y
const CLOSE = /\)\s*/y
const COMMA = /,\s*/y

/** Each method gives undefined where the text is not what it expects. */
class WktReader {
  private readonly text: string
  at: number

  constructor(text: string, at: number) {
    this.text = text
    this.at = at
  }

  private take(pattern: RegExp): RegExpExecArray | undefined {
    pattern.lastIndex = this.at
    const match = pattern.exec(this.text)
    if (match) this.at = pattern.lastIndex
    return match ?? undefined
  }

  private list<Item>(readItem: () => Item | undefined): Item[] | undefined {
    if (this.take(EMPTY)) return []
    if (!this.take(OPEN)) return undefined
    const items: Item[] = []
    do {
      const item = readItem()
      if (item === undefined) return undefined
      items.push(item)
    } while (this.take(COMMA))
    return this.take(CLOSE) && items
  }

  private position(): Position | undefined {
    const match = this.take(POSITION)
    const position: Position | undefined = match && [Number(match[1]), Number(match[2])]
    return position?.every(Number.isFinite) ? position : undefined
  }

  point(): Position[] | undefined {
    const points = this.list(() => this.position())
    return points && points.length <= 1 ? points : undefined
  }

  /** Members are written with or without their own brackets. */
  multiPoint(): Position[] | undefined {
    return this.list(() => {
      const bare = this.position()
      return bare ? [bare] : this.point()
    })?.flat()
  }

  polygon(): MultiPolygon | undefined {
    const rings = this.list(() => this.list(() => this.position()))?.filter((ring) => ring.length > 0)
    return rings && (rings.length > 0 ? [rings] : [])
  }

  multiPolygon(): MultiPolygon | undefined {
    return this.list(() => this.polygon())?.flat()
  }
}

/** Reads a POINT, MULTIPOINT, POLYGON or MULTIPOLYGON, leaving out heights and measures. Anything else gives undefined. */
export function parseWkt(text: string): (Shape & { srid?: number }) | undefined {
  const opening = OPENING.exec(text)
  if (!opening) return undefined
  const [{ length }, srid, isMulti, kind] = opening
  const reader = new WktReader(text, length)
  let shape: Shape | undefined
  if (kind.toUpperCase() === 'POINT') {
    const points = isMulti ? reader.multiPoint() : reader.point()
    shape = points && { type: 'points', points }
  } else {
    const polygons = isMulti ? reader.multiPolygon() : reader.polygon()
    shape = polygons && { type: 'polygons', polygons }
  }
  if (!shape || reader.at < text.length) return undefined
  // PostGIS writes SRID=0 for an unknown system.
  return Number(srid) > 0 ? { ...shape, srid: Number(srid) } : shape
}
