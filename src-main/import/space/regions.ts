/** Regions: their outlines in the plane and on the map, their areas, and their neighbours. */
import type { Plane, Regions } from '../../contract/dataset.ts'
import { InputError } from '../../contract/errors.ts'
import type { Notice } from '../../contract/notice.ts'
import type { CrsInfo } from '../../contract/preview.ts'
import type { MultiPolygon, Reading, RoleColumns } from '../../contract/reading.ts'
import { countOf, listOf } from '../../contract/wording.ts'
import { findTouches } from '../../geometry/adjacency.ts'
import type { Repair } from '../../geometry/repair.ts'
import { mapRings } from '../../geometry/rings.ts'
import type { Columns } from '../columns.ts'
import type { Report } from '../table.ts'
import { chooseFrame, distortionNotices, type Frame } from './frame.ts'
import { decidePlacement } from './placement.ts'
import { readPolygonSource } from './polygon-source.ts'
import { regionIds } from './region-ids.ts'
import { noticeOfRows } from './row-notices.ts'
import { sampleVertices, swapped } from './sample.ts'
import {
  isFinitePolygons,
  reachesAntipode,
  REPAIR_TEXTS,
  shapeOf,
  transformPolygons,
  tryRepair,
  unwrapped,
  withoutPolarSeams,
} from './shapes.ts'

/** Looser than for a window, since no point is tested against these outlines; areas are still true to 1 in 10,000. */
const BEND_SHARE = 1e-5

export interface RegionsReport extends Report {
  /** The table row of each region, from 0. */
  rows: Int32Array
  regions: Regions
  plane: Plane
  crs?: CrsInfo
}

interface Region {
  row: number
  id: string
  /** In the file's coordinates. */
  polygons: MultiPolygon
  inPlane: MultiPolygon
  repairs: Set<Repair>
  /** Completes "The region ...". */
  fault?: string
}

/** `rows` are the table rows still usable, from 0 and ascending. Those without a valid outline are left out. */
export function readRegions(columns: Columns, roles: RoleColumns, reading: Reading, rows: Int32Array): RegionsReport {
  const source = readPolygonSource(columns, roles, rows)
  const vertices = source?.shapes.flatMap((polygons) => polygons?.flat(2) ?? []) ?? []
  const given = sampleVertices(vertices)
  if (!source || given.length === 0) {
    throw new InputError(
      'No polygons were found. Regions come from a shapefile or GeoJSON of polygons, or a column of WKT polygons.',
      columns.table.geometry ? 'as' : 'columns',
    )
  }
  const { system, swap, notices: placementNotices } = decidePlacement(given, source, reading)
  const frame = chooseFrame(swap ? given.map(swapped) : given, system)
  const { ids, notices: idNotices } = regionIds(columns, { id: roles.id ?? reading.columns?.id }, rows)
  const all = source.shapes.map((polygons, i): Region => {
    const outline = outlineOf(polygons && swap ? mapRings(polygons, (ring) => ring.map(swapped)) : polygons, frame)
    return { row: rows[i], id: ids[i], ...outline }
  })
  const kept = all.filter(({ fault }) => !fault)
  const faults = faultNotices(all.filter(({ fault }) => fault))
  if (kept.length === 0) throw new InputError(`No region has a usable outline. ${faults[0].text}`)

  const contiguity = reading.contiguity ?? 'point'
  const { neighbours, notices: neighbourNotices } = neighboursOf(kept, contiguity)
  const shapes = kept.map(({ inPlane }) => shapeOf(inPlane, frame))
  const reach = sampleVertices(kept.flatMap(({ inPlane }) => inPlane.flat(2))).reduce(
    (most, [x, y]) => Math.max(most, Math.hypot(x, y)),
    0,
  )
  return {
    decided: { contiguity, ...(swap && { swapAxes: true }) },
    notices: [
      ...placementNotices,
      ...idNotices,
      ...faults,
      ...repairNotices(kept),
      ...distortionNotices(frame, reach),
      ...neighbourNotices,
    ],
    questions: [],
    rows: Int32Array.from(kept, ({ row }) => row),
    regions: { ids: kept.map(({ id }) => id), shapes, neighbours },
    plane: frame.plane,
    crs: system?.info,
  }
}

function outlineOf(given: MultiPolygon | undefined, { globe, toPlane }: Frame): Omit<Region, 'row' | 'id'> {
  const unusable = { polygons: [], inPlane: [], repairs: new Set<Repair>() }
  if (!given) return { ...unusable, fault: 'has text that is not a whole polygon' }
  if (given.length === 0) return { ...unusable, fault: 'has no outline' }
  const isDegrees = globe?.system.isGeographic
  const { polygons, repairs, fault } = tryRepair(isDegrees ? unwrapped(given, globe.sourceCentre[0]) : given)
  if (fault) return { ...unusable, fault }
  const inPlane = globe
    ? transformPolygons(isDegrees ? withoutPolarSeams(polygons) : polygons, toPlane, BEND_SHARE)
    : polygons
  if (globe?.keepsGrid === false && reachesAntipode(inPlane))
    return { ...unusable, fault: 'lies on the far side of the globe from the rest' }
  return isFinitePolygons(inPlane)
    ? { polygons, inPlane, repairs }
    : { ...unusable, fault: 'has impossible coordinates' }
}

function noticeOfRegions(
  regions: Region[],
  notice: Omit<Notice, 'rows' | 'text'>,
  say: (names: string, rows: string) => string,
): Notice[] {
  return noticeOfRows(
    regions.map(({ row }) => row),
    notice,
    (rows) => say(listOf(regions.map(({ id }) => id)), rows),
  )
}

function faultNotices(faulty: Region[]): Notice[] {
  const faults = listOf(faulty.map(({ id, fault }) => `${id} ${fault}`))
  return noticeOfRegions(
    faulty,
    { level: 'warning' },
    (_, rows) => `${rows} ${faulty.length === 1 ? 'was' : 'were'} set aside: region ${faults}.`,
  )
}

function repairNotices(regions: Region[]): Notice[] {
  return (Object.keys(REPAIR_TEXTS) as Repair[]).flatMap((repair) =>
    noticeOfRegions(
      regions.filter(({ repairs }) => repairs.has(repair)),
      { level: 'info' },
      (names) => `In region ${names}, ${REPAIR_TEXTS[repair]}.`,
    ),
  )
}

function neighboursOf(regions: Region[], contiguity: 'edge' | 'point'): { neighbours: number[][]; notices: Notice[] } {
  const touches = findTouches(regions.map(({ polygons }) => polygons))
  const counted = touches.filter(({ kind }) => kind !== 'point' || contiguity === 'point')
  const neighbours = regions.map((): number[] => [])
  for (const [a, b] of counted.map(({ pair }) => pair)) {
    neighbours[a].push(b)
    neighbours[b].push(a)
  }
  for (const list of neighbours) list.sort((a, b) => a - b)

  const corners = countOf(touches.filter(({ kind }) => kind === 'point').length, 'pair')
  const rule =
    contiguity === 'point'
      ? `Regions are neighbours if they share any point, which is the default: ${countOf(counted.length, 'pair')}, including ${corners} meeting only at a corner.`
      : `Regions are neighbours if they share an edge: ${countOf(counted.length, 'pair')}, leaving out ${corners} meeting only at a corner.`
  const islands = regions.filter((_, i) => neighbours[i].length === 0)
  const overlapping = new Set(touches.flatMap(({ kind, pair }) => (kind === 'overlap' ? pair : [])))
  const notices: Notice[] = [
    { level: 'info', text: rule, setting: 'contiguity' },
    ...noticeOfRegions(
      islands,
      { level: 'warning', setting: 'contiguity' },
      (names) => `${countOf(islands.length, 'region has', 'regions have')} no neighbour: ${names}.`,
    ),
    ...noticeOfRegions(
      regions.filter((_, i) => overlapping.has(i)),
      { level: 'warning' },
      (names) => `The outlines of ${names} overlap others. Regions that overlap count as neighbours.`,
    ),
  ]
  return { neighbours, notices }
}
