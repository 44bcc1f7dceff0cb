/** From a projection's name and parameters to the terms of a proj4 definition. */
import { InputError } from '../../../contract/errors.ts'
import { type Definition, type Parameters, plainName } from './definition.ts'

type Terms = Record<string, string | number | true | undefined>

export interface Method {
  /** For coordinates in metres, on a datum whose prime meridian is Greenwich. */
  terms: Terms
  /** From the file's x and y to the projection's own, for grids that count south and west. */
  axes: 'xy' | '-x-y' | '-y-x'
  /** Web Mercator takes WGS84 latitudes as if they were on a sphere. */
  isOnSphere: boolean
}

function polar({ lat0, lat1, scale }: Parameters, method: string): Terms {
  // One dialect gives the latitude of true scale as the latitude of origin.
  const trueScale = lat1 ?? lat0 ?? (method.includes('south') ? -90 : 90)
  const atPole = Math.abs(trueScale) === 90
  return {
    proj: 'stere',
    lat_0: 90 * Math.sign(trueScale),
    lat_ts: atPole ? undefined : trueScale,
    lat_1: undefined,
    k_0: atPole ? scale : 1,
  }
}

function obliqueMercator({ lon0, azimuth, rotation }: Parameters, method: string): Terms {
  const isFromCentre = /center$|variantb$|^obliquemercator$/.test(method)
  if (isFromCentre && azimuth === 90 && (rotation ?? 90) === 90) return { proj: 'somerc' }
  return {
    proj: 'omerc',
    lonc: lon0,
    alpha: azimuth,
    gamma: rotation ?? azimuth,
    no_uoff: isFromCentre ? undefined : true,
  }
}

/** The first pattern that matches decides. Terms add to, or replace, the origin and parallels that all methods get. */
const METHODS: [RegExp, string | ((parameters: Parameters, method: string) => Terms)][] = [
  [
    /^(transversemercator(southorientated|complex)?|gausskruger)$/,
    ({ scale = 1 }) => ({ proj: 'tmerc', k_0: Math.abs(scale) }),
  ],
  [
    /^lambert(conformalconic|conicconformal)([12]sp)?$/,
    ({ lat0, lat1 = lat0, lat2 = lat1 }) => ({ proj: 'lcc', lat_1: lat1, lat_2: lat2 }),
  ],
  [
    /^(mercator([12]sp|variant[ab]|auxiliarysphere)?|popularvisualisationpseudomercator)$/,
    ({ lat1 }) => ({ proj: 'merc', lat_ts: lat1 || undefined }),
  ],
  [/^(double|oblique)stereographic$/, 'sterea'],
  [/^(polarstereographic(variant[ab])?|stereographic(north|south)pole)$/, polar],
  [/^stereographic$/, 'stere'],
  [
    /^(hotineobliquemercator(azimuth(center|naturalorigin)|variant[ab])?|obliquemercator|rectifiedskeworthomorphic(center|naturalorigin))$/,
    obliqueMercator,
  ],
  [/^swissoblique(cylindrical|mercator)$/, 'somerc'],
  [/^labordeobliquemercator$/, ({ azimuth }) => ({ proj: 'labrd', azi: azimuth })],
  [/^krovak(northorientated)?$/, 'krovak'],
  [/^albers(conicequalarea|equalarea)?$/, 'aea'],
  [/^lambertazimuthalequalarea(spherical)?$/, 'laea'],
  [/^cassini(soldner)?$/, 'cass'],
  [/^(american)?polyconic$/, 'poly'],
  [/^newzealandmapgrid$/, 'nzmg'],
  [/^(igacplanocartesiano|colombiaurban)$/, ({ height }) => ({ proj: 'col_urban', h_0: height })],
  [
    /^(lambert)?cylindricalequalarea$|^behrmann$/,
    ({ lat1 }, method) => ({ proj: 'cea', lat_ts: method === 'behrmann' ? 30 : (lat1 ?? 0) }),
  ],
  [/^(equidistantcylindrical|equirectangular|platecarree)$/, ({ lat1 = 0 }) => ({ proj: 'eqc', lat_ts: lat1 })],
  [/^azimuthalequidistant$/, 'aeqd'],
  [/^equidistantconic$/, 'eqdc'],
  [/^equalearth$/, 'eqearth'],
  [/^sinusoidal$/, 'sinu'],
  [/^mollweide$/, 'moll'],
  [/^robinson$/, 'robin'],
]

export function methodOf({ name, datum, projection }: Required<Pick<Definition, 'projection'>> & Definition): Method {
  const { method } = projection
  const parameters = { ...projection.parameters, lon0: (projection.parameters.lon0 ?? 0) + datum.primeMeridian }
  const own = METHODS.find(([pattern]) => pattern.test(method))?.[1]
  if (!own) throw new InputError(`The projection of ${name} is not one that Whenabouts can convert.`, 'crs')
  const { lon0, lat0 = 0, lat1, lat2, scale = 1, falseEasting = 0, falseNorthing = 0, xScale } = parameters
  const origin = {
    lon_0: lon0,
    lat_0: lat0,
    lat_1: lat1,
    lat_2: lat2,
    k_0: scale,
    x_0: falseEasting,
    y_0: falseNorthing,
  }
  const terms: Terms = { ...origin, ...(typeof own === 'string' ? { proj: own } : own(parameters, method)) }
  const isSouthWest = scale < 0 || method.endsWith('southorientated')
  // Krovak's own axes are southing and westing; the variant for GIS turns them to east and north.
  const isKrovakSouthWest =
    method === 'krovak' && (xScale === undefined ? !/eastnorth/.test(plainName(name)) : xScale > 0)
  return {
    terms: isSouthWest ? { ...terms, x_0: -falseEasting, y_0: -falseNorthing } : terms,
    axes: isKrovakSouthWest ? '-y-x' : isSouthWest ? '-x-y' : 'xy',
    isOnSphere:
      terms.proj === 'merc' && /auxiliarysphere|(pseudo|web)mercator|popularvis|google/.test(method + plainName(name)),
  }
}

export function proj4Text(terms: Terms): string {
  const given = Object.entries(terms).filter(([, value]) => value !== undefined)
  return given.map(([name, value]) => (value === true ? `+${name}` : `+${name}=${value}`)).join(' ')
}
