/** Points, segments, regions and a surface's contours as GeoJSON (RFC 7946). */
import type { Geometry } from 'geojson'
import { positionsOf, requiredCells } from '../../src-figures/figure.ts'
import { cellsFrom } from '../../src-figures/map/cells.ts'
import { containmentOf } from '../../src-figures/map/containment.ts'
import { contourLines } from '../../src-figures/map/contours.ts'
import { fieldsOf, levelsOf } from '../../src-figures/map/fields.ts'
import type { Exported, Figure } from '../contract/calls/export.ts'
import type { Position, Ring } from '../contract/dataset.ts'
import { InputError } from '../contract/errors.ts'
import { projectionOf } from '../contract/projection/plane.ts'
import { type Transform, transformPath, transformPosition, wrapLongitude } from '../contract/projection/transform.ts'
import type { MultiPolygon } from '../contract/reading.ts'
import type { Block, Cell } from '../contract/result.ts'
import { oriented } from '../geometry/rings.ts'
import { cautionsOf, NOT_ON_THE_GLOBE } from './cautions.ts'
import { fieldIndexOf } from './map-layers.ts'
import { utf8 } from './markup.ts'

/** Without this member every reader takes x and y for longitude and latitude. It is from the GeoJSON of 2008. */
const OFF_THE_GLOBE = {
  type: 'name',
  properties: { name: 'LOCAL_CS["Not placed on the globe",UNIT["unknown",1],AXIS["x",EAST],AXIS["y",NORTH]]' },
}
/** In degrees: about 10 cm for how closely an edge follows its bend, and 1 cm for a coordinate. */
const BEND_TOLERANCE = 1e-6
const DEGREE_DIGITS = 7

interface Feature {
  geometry: Geometry | null
  properties: Record<string, Cell>
}

type Place = (paths: Ring[]) => Ring[]

/** Paths that belong together stay together: across the antimeridian their longitudes run on past 180. */
function onGlobe(toLonLat: Transform): Place {
  return (paths) => {
    const [centre] = transformPosition(toLonLat, paths[0][0])
    const unbroken: Transform = (x, y, out) => {
      toLonLat(x, y, out)
      out[0] = wrapLongitude(out[0], wrapLongitude(centre))
    }
    const rounded = (degrees: number): number => Number(degrees.toFixed(DEGREE_DIGITS))
    return paths.map((path) =>
      transformPath(unbroken, path, BEND_TOLERANCE).map(([lon, lat]) => [rounded(lon), rounded(lat)]),
    )
  }
}

function positionsIn(block: Block, suffix: '' | 'End'): (row: number) => Position {
  const [x, y] = ['x', 'y'].map((channel) => positionsOf(requiredCells(block, channel + suffix)))
  return (row) => [x[row], y[row]]
}

function geometriesOf(block: Block, place: Place): (row: number) => Geometry | null {
  if (block.kind === 'regions') {
    return (row) => {
      const polygons = block.shapes?.[row] ?? []
      return polygons.length > 0 ? { type: 'MultiPolygon', coordinates: oriented(polygons).map(place) } : null
    }
  }
  const ends = [positionsIn(block, ''), ...(block.kind === 'segments' ? [positionsIn(block, 'End')] : [])]
  return (row) => {
    const path = ends.map((at) => at(row))
    if (path.flat().some(Number.isNaN)) return null
    const [coordinates] = place([path])
    return ends.length === 1 ? { type: 'Point', coordinates: coordinates[0] } : { type: 'LineString', coordinates }
  }
}

function rowFeatures(block: Block, place: Place): Feature[] {
  const columns = Object.entries(block.columns)
  const geometryAt = geometriesOf(block, place)
  return Array.from(columns[0]?.[1] ?? [], (_, row) => ({
    geometry: geometryAt(row),
    properties: Object.fromEntries(columns.map(([name, cells]) => [name, cells[row]])),
  }))
}

/** The stretches of lines that lie in the window, since cells on its edge reach beyond it. */
function cutTo(window: MultiPolygon): (line: Ring) => Ring[] {
  const contains = containmentOf(window.flat().map((ring) => Float64Array.from(ring.flat())))
  const crossing = (inside: Position, outside: Position): Position => {
    for (let halving = 0; halving < 24; halving++) {
      const middle: Position = [(inside[0] + outside[0]) / 2, (inside[1] + outside[1]) / 2]
      if (contains(...middle)) inside = middle
      else outside = middle
    }
    return inside
  }
  return (line) => {
    const isIn = line.map((position) => contains(...position))
    const stretches: Ring[] = []
    line.forEach((position, i) => {
      if (!isIn[i]) return
      if (!isIn[i - 1]) stretches.push(i > 0 ? [crossing(position, line[i - 1])] : [])
      stretches[stretches.length - 1].push(
        position,
        ...(isIn[i + 1] === false ? [crossing(position, line[i + 1])] : []),
      )
    })
    return stretches
  }
}

/** One feature for each level that the map draws. */
function contourFeatures(figure: Figure, place: Place): Feature[] {
  const { block, layers, geography } = figure
  const field = fieldsOf([block, ...layers])[0].at(fieldIndexOf(figure))
  if (!block.grid || !field) throw new InputError(`"${block.id}" has no grid of values.`)
  const [x, y] = ['x', 'y'].map((channel) => positionsOf(requiredCells(block, channel)))
  const cells = cellsFrom(block.grid, { x, y })
  const cut = geography?.window ? cutTo(geography.window) : (line: Ring) => [line]
  return levelsOf(field).flatMap(({ value }): Feature[] => {
    const coordinates = contourLines(cells, field.values, value)
      .flatMap(cut)
      .flatMap((line) => place([line]))
    const properties = { level: value, layer: field.label }
    return coordinates.length > 0 ? [{ geometry: { type: 'MultiLineString', coordinates }, properties }] : []
  })
}

export function blockGeojson(figure: Figure): Exported {
  const { block, geography } = figure
  const projection = geography && projectionOf(geography.plane)
  const place: Place = projection ? onGlobe(projection.toLonLat) : (paths) => paths
  const features = block.kind === 'surface' ? contourFeatures(figure, place) : rowFeatures(block, place)
  const warnings = projection ? [] : [NOT_ON_THE_GLOBE]
  const head = JSON.stringify({
    type: 'FeatureCollection',
    description: [`${block.title}.`, ...cautionsOf(figure), ...warnings].join(' '),
    crs: projection ? undefined : OFF_THE_GLOBE,
  })
  if (block.kind === 'surface' && features.length === 0) warnings.push('This layer is too even to have contours.')
  const lines = features.map((feature, i) =>
    utf8(`${i > 0 ? ',' : ''}\n${JSON.stringify({ type: 'Feature', ...feature })}`),
  )
  return { bytes: Buffer.concat([utf8(`${head.slice(0, -1)},"features":[`), ...lines, utf8('\n]}\n')]), warnings }
}
