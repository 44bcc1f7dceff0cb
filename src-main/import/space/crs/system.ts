/** Coordinate systems, from a code or the text of a .prj. */
import { InputError } from '../../../contract/errors.ts'
import type { CrsInfo } from '../../../contract/preview.ts'
import { type Bounds, isInBounds, type Position } from '../../../geometry/rings.ts'
import { type Transform, transformPosition, wrapLongitude } from '../../../contract/projection/transform.ts'
import type { Grid } from '../../../contract/projection/transverse-mercator.ts'
import { catalogue, type Entry, entryOfNumber, numberInCode } from './catalogue.ts'
import { checkedDegrees, geographicToLonLat, gridOf, projectedToLonLat } from './conversion.ts'
import { shiftAt, shiftsOf } from './datums.ts'
import { type Definition, definitionOfWkt, plainName } from './definition.ts'
import { definitionOfKeywords, isKeywordPrj } from './keywords.ts'
import { methodOf } from './methods.ts'

export interface CoordinateSystem {
  info: CrsInfo
  isGeographic: boolean
  /** Metres in a unit of a projected system, or degrees in a unit of a geographic one. */
  unit: number
  /** Where it is meant for, in degrees; empty when that is not known. */
  boxes: Bounds[]
  /** Present when it is a transverse Mercator grid on a datum that matches WGS84. */
  grid?: Grid
  /** Converting a point takes microseconds, not nanoseconds. */
  isCostly: boolean
  /** What an analyst must be told when it is used. */
  caution?: string
  /** An old datum is shifted differently from region to region, so this takes a typical position of the data. */
  toLonLatNear(position: Position): Transform
}

const LONGEST_PRJ = 100_000

/** The commonest system, which needs no catalogue. */
export const LON_LAT: CoordinateSystem = {
  info: { code: 'EPSG:4326', name: 'WGS 1984', area: 'World' },
  isGeographic: true,
  unit: 1,
  boxes: [],
  isCostly: false,
  toLonLatNear: () => checkedDegrees,
}

export function titleOf({ info }: CoordinateSystem): string {
  return info.code ? `${info.name} (${info.code})` : info.name
}

export function infoOf({ code, name, area }: Entry): CrsInfo {
  return area ? { code, name, area } : { code, name }
}

/** Whether a longitude and latitude lie within `margin` degrees of where a system is meant for. */
export function isInArea({ boxes }: Pick<CoordinateSystem, 'boxes'>, [lon, lat]: Position, margin: number): boolean {
  if (boxes.length === 0) return !Number.isNaN(lon)
  return boxes.some((box) => isInBounds(box, wrapLongitude(lon, (box[0] + box[2]) / 2), lat, margin))
}

export function systemOfCode(code: string): CoordinateSystem {
  const number = numberInCode(code)
  if (number === 4326) return LON_LAT
  const entry = entryOfNumber(number)
  if (!entry)
    throw new InputError(
      `"${code.slice(0, 60)}" is not the code of a known horizontal coordinate system, such as EPSG:27700.`,
      'crs',
    )
  return systemOf(definitionOfWkt(entry.wkt), entry)
}

export function systemOfPrj(prj: string): CoordinateSystem {
  const text = prj.slice(0, LONGEST_PRJ).trim()
  if (text.length < 100 && numberInCode(text) !== undefined) return systemOfCode(text)
  const definition = isKeywordPrj(text) ? definitionOfKeywords(text) : definitionOfWkt(text)
  const isLonLat = !definition.projection && definition.unit === 1 && definition.datum.primeMeridian === 0
  if (isLonLat && /^(gcs)?wgs(19)?84$/.test(plainName(definition.name))) return LON_LAT
  return systemOf(definition, entryLike(definition))
}

/** The entry that a .prj names. People edit a .prj and keep its name, so the numbers must agree too. */
function entryLike(definition: Definition): Entry | undefined {
  const name = plainName(definition.name)
  const isNamedSo = (entry: Entry): boolean =>
    plainName(entry.wkt.split('"', 2)[1]) === name || plainName(entry.name) === name
  const numbersOf = ({ unit, datum, projection }: Definition): number[] => {
    const { lon0 = 0, falseEasting = 0, falseNorthing = 0 } = projection?.parameters ?? {}
    return [Number(!projection), unit * 1e6, datum.radius, lon0 * 1e5, falseEasting, falseNorthing]
  }
  const own = numbersOf(definition)
  const named = catalogue()
    .filter(isNamedSo)
    .sort((a, b) => Number(b.isCurrent) - Number(a.isCurrent))
  return [entryOfNumber(definition.number), ...named].find(
    (entry) => entry && numbersOf(definitionOfWkt(entry.wkt)).every((value, i) => Math.abs(value - own[i]) < 0.1),
  )
}

function systemOf(definition: Definition, entry: Entry | undefined): CoordinateSystem {
  const { datum, unit, projection } = definition
  const method = projection && methodOf({ ...definition, projection })
  const { shifts, isReliable } = shiftsOf(definition)
  const isShifted = shifts?.some(({ shift }) => shift.some((value) => value !== 0)) ?? false
  const toLonLat = (shift?: number[]): Transform =>
    method ? projectedToLonLat(method, datum, unit, shift) : geographicToLonLat(datum, unit, shift)
  return {
    info: entry ? infoOf(entry) : { name: definition.name.slice(0, 200).replaceAll('_', ' ') },
    isGeographic: !method,
    unit,
    boxes: entry?.boxes ?? [],
    grid: method && gridOf(method, datum, isShifted),
    isCostly: method !== undefined || isShifted,
    caution: isReliable
      ? undefined
      : `No ${shifts ? 'precise ' : ''}shift to WGS 84 is known for the datum ${datum.name.slice(0, 200)}, so places on the map may be off by some hundreds of metres. Distances between them are not affected.`,
    toLonLatNear: (position) => toLonLat(shifts && shiftAt(shifts, transformPosition(toLonLat(), position))),
  }
}
