/** The two kinds of plane that datasets on the globe have, and the way between a plane and the map. */
import type { Plane } from '../dataset.ts'
import { equalArea } from './equal-area.ts'
import type { Projection } from './transform.ts'
import { type Grid, transverseMercator } from './transverse-mercator.ts'

export function equalAreaPlane(lon0: number, lat0: number): Required<Plane> {
  return { projection: `+proj=laea +lon_0=${lon0} +lat_0=${lat0} +x_0=0 +y_0=0 +datum=WGS84 +units=m`, unit: 'm' }
}

export function gridPlane({ lon0, lat0, scale, falseEasting, falseNorthing }: Grid): Required<Plane> {
  const origin = `+lon_0=${lon0} +lat_0=${lat0} +k_0=${scale} +x_0=${falseEasting} +y_0=${falseNorthing}`
  return { projection: `+proj=tmerc ${origin} +datum=WGS84 +units=m`, unit: 'm' }
}

/** Undefined for a plane that is not placed on the globe. */
export function projectionOf(plane: Required<Plane>): Projection
export function projectionOf(plane: Plane): Projection | undefined
export function projectionOf({ projection }: Plane): Projection | undefined {
  if (projection === undefined) return undefined
  const terms = new Map(Array.from(projection.matchAll(/\+(\w+)=(\S+)/g), ([, name, value]) => [name, value]))
  const [lon0, lat0, scale, falseEasting, falseNorthing] = ['lon_0', 'lat_0', 'k_0', 'x_0', 'y_0'].map((name) =>
    Number(terms.get(name)),
  )
  if (terms.get('proj') === 'laea') return equalArea(lon0, lat0)
  if (terms.get('proj') === 'tmerc') return transverseMercator({ lon0, lat0, scale, falseEasting, falseNorthing })
  throw new Error(`Not the projection of a plane: ${projection}`)
}
