/** One description of a coordinate system, from Esri's or the OGC's well-known text, version 1 or 2. */
import { InputError } from '../../../contract/errors.ts'
import { RADIANS } from '../../../contract/projection/transform.ts'
import { numberInCode } from './catalogue.ts'
import { childOf, findNode, parseWktTree, type WktNode } from './wkt-tree.ts'

export interface Datum {
  name: string
  /** The code of its geographic system, where the text gives it. */
  number?: number
  radius: number
  /** 0 for a sphere. */
  inverseFlattening: number
  /** Degrees east of Greenwich. */
  primeMeridian: number
  /** The shift to WGS84 that the text itself gives. */
  shift?: number[]
}

/** Degrees, metres or plain numbers. */
export type Parameters = Partial<Record<(typeof PARAMETERS)[number][0], number>>

export interface Definition {
  name: string
  number?: number
  datum: Datum
  /** Metres in a unit of a projected system, or degrees in a unit of a geographic one. */
  unit: number
  /** Absent for a geographic system. The method's name is in the form of `plainName`. */
  projection?: { method: string; parameters: Parameters }
}

const PARAMETERS = [
  ['falseEasting', 'length', /^(falseeasting|eastingat)/],
  ['falseNorthing', 'length', /^(falsenorthing|northingat)/],
  ['height', 'length', /height$/],
  ['lon0', 'angle', /^(centralmeridian|longitudeof(origin|cent|natural|false|projection))/],
  ['lat0', 'angle', /^(centralparallel|latitudeof(origin|cent|natural|false|projection))/],
  ['lat1', 'angle', /^(standardparallel1|latitudeof(1st)?standardparallel)/],
  ['lat2', 'angle', /^(standardparallel2|latitudeof2ndstandardparallel)/],
  ['azimuth', 'angle', /^azimuth/],
  ['rotation', 'angle', /^(rectifiedgridangle|anglefromrectified|xyplanerotation)/],
  ['scale', 'ratio', /^scalefactor/],
  ['xScale', 'ratio', /^xscale/],
] as const

const PROJECTED = /^(PROJCS|PROJCRS|PROJECTEDCRS)$/
const GEOGRAPHIC = /^(GEOGCS|(BASE)?GEO[GD]CRS|GEOGRAPHICCRS|GEODETICCRS)$/
const PARIS = 2.33722917

/** Lower-case letters and digits, so that the dialects' spellings compare equal. */
export function plainName(name: string): string {
  return name.toLowerCase().replace(/[^a-z0-9]/g, '')
}

function numberAt(node: WktNode | undefined, index: number): number {
  const value = Number(node?.values[index] || NaN)
  if (!Number.isFinite(value))
    throw new InputError(`It lacks a number for ${node?.values[0] ?? 'its ellipsoid or unit'}.`, 'crs')
  return value
}

/** In metres or radians. Version 2 may put the unit on each axis. */
function unitOf(node: WktNode | undefined): number | undefined {
  const unit = childOf(node, /UNIT$/) ?? childOf(childOf(node, /^AXIS$/), /UNIT$/)
  if (unit && numberAt(unit, 1) <= 0) throw new InputError('Its unit has no size.', 'crs')
  return unit && numberAt(unit, 1)
}

/** Rounded, since a degree is written to some 15 digits and must come out as exactly 1. */
function degreesIn(node: WktNode | undefined): number | undefined {
  const radians = unitOf(node)
  return radians && Number((radians / RADIANS).toPrecision(7))
}

function codeOf(node: WktNode): number | undefined {
  const id = childOf(node, /^(AUTHORITY|ID)$/)
  return id && numberInCode(id.values.slice(0, 2).join(':'))
}

export function definitionOfWkt(text: string): Definition {
  const root = parseWktTree(text)
  const source = childOf(root, /^SOURCECRS$/) ?? root
  const projected = findNode(source, PROJECTED)
  const geographic = findNode(projected ?? source, GEOGRAPHIC)
  if (!geographic) throw new InputError('It describes a local system, with no place on the globe.', 'crs')
  const datum = datumOf(geographic)
  const degrees = degreesIn(geographic) ?? 1
  const name = (projected ?? geographic).values[0] ?? 'Unnamed'
  if (!projected) return { name, number: codeOf(geographic), datum, unit: degrees }

  const unit = unitOf(projected) ?? numberAt(undefined, 1)
  const conversion = childOf(projected, /^CONVERSION$/) ?? projected
  const parameters: Parameters = {}
  for (const node of conversion.children.filter(({ keyword }) => keyword === 'PARAMETER')) {
    const known = PARAMETERS.find(([, , pattern]) => pattern.test(plainName(node.values[0] ?? '')))
    if (!known) continue
    const [key, kind] = known
    const factor = kind === 'angle' ? (degreesIn(node) ?? degrees) : (unitOf(node) ?? (kind === 'length' ? unit : 1))
    parameters[key] = factor * numberAt(node, 1)
  }
  const method = plainName(childOf(conversion, /^(PROJECTION|METHOD)$/)?.values[0] ?? '')
  return { name, number: codeOf(projected), datum, unit, projection: { method, parameters } }
}

function datumOf(geographic: WktNode): Datum {
  const datum = childOf(geographic, /^(DATUM|GEODETICDATUM|TRF|ENSEMBLE)$/)
  const ellipsoid = childOf(datum, /^(SPHEROID|ELLIPSOID)$/)
  const radius = numberAt(ellipsoid, 1) * (unitOf(ellipsoid) ?? 1)
  if (radius < 6.3e6 || radius > 6.4e6) throw new InputError('Its ellipsoid is not the size of the Earth.', 'crs')
  const meridian = childOf(geographic, /^PRIME(M|MERIDIAN)$/)
  const shift = childOf(datum, /^TOWGS84$/)
  // Writers disagree on whether Paris is given in degrees or in grads.
  const isParis = /paris$/i.test(meridian?.values[0] ?? '')
  return {
    name: datum?.values[0] ?? '',
    number: codeOf(geographic),
    radius,
    inverseFlattening: numberAt(ellipsoid, 2),
    primeMeridian: isParis ? PARIS : meridian ? numberAt(meridian, 1) * (degreesIn(meridian) ?? 1) : 0,
    shift: shift?.values.map((_, i) => numberAt(shift, i)),
  }
}
