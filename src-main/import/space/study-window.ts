/** The study window of some points, in their plane, and which of them lie in it. */
import type { Places, StudyWindow } from '../../contract/dataset.ts'
import { InputError } from '../../contract/errors.ts'
import type { Notice } from '../../contract/notice.ts'
import type { MultiPolygon, Question, WindowChoice } from '../../contract/reading.ts'
import { countOf } from '../../contract/wording.ts'
import { convexHull, spansArea } from '../../geometry/hull.ts'
import {
  type Bounds,
  boundsOfPoints,
  boundsOfRings,
  diagonalOf,
  mapRings,
  type Position,
  rectangleRing,
  type Ring,
} from '../../geometry/rings.ts'
import type { Coordinates } from '../../contract/projection/transform.ts'
import { Window } from '../../geometry/window.ts'
import { shareOf } from '../../numerics/statistics.ts'
import type { Report } from '../table.ts'
import { suggestSystems } from './crs/search.ts'
import type { Frame } from './frame.ts'
import { noticeOfRows } from './row-notices.ts'
import { couldBeDegrees, formatPosition, samplePoints } from './sample.ts'
import {
  BEND_SHARE,
  isFinitePolygons,
  reachesAntipode,
  REPAIR_TEXTS,
  repairWindow,
  shapeOf,
  transformPolygons,
  unwrapped,
  withoutPolarSeams,
} from './shapes.ts'

export interface LocatedPoints {
  /** In the file's coordinates, with their table rows. */
  source: Coordinates & { rows: Int32Array }
  places: Places
  frame: Frame
}

export interface WindowReport extends Omit<Report, 'decided'> {
  window?: StudyWindow
  inside?: Uint8Array
}

/** A window that the analyst gave by its corners. */
interface Outline {
  origin: 'polygon' | 'rectangle'
  coordinates: 'lonlat' | 'data'
  polygons: MultiPolygon
  caution?: string
}

function windowNotice(level: Notice['level'], text: string): Notice {
  return { level, text, setting: 'window' }
}

/** With no choice, only a point pattern gets a window. */
export function studyWindowOf(
  choice: WindowChoice | undefined,
  points: LocatedPoints,
  isPattern: boolean,
): WindowReport {
  if (choice?.kind === 'polygon') return fromOutline({ ...choice, origin: 'polygon' }, points)
  if (choice?.kind === 'rectangle' && choice.bounds) {
    return fromOutline(
      { origin: 'rectangle', coordinates: 'data', polygons: [[rectangleOf(choice.bounds, points.frame)]] },
      points,
    )
  }
  if (!choice && !isPattern) return { notices: [], questions: [] }

  const { source, places, frame } = points
  const around = (): Ring | undefined =>
    choice?.kind === 'hull' ? convexHull(places.x, places.y) : rectangleRing(boundsOfPoints(places.x, places.y))
  const ring = spansArea(source.x, source.y) && spansArea(places.x, places.y) ? around() : undefined
  if (!ring) {
    const text =
      'The points lie at one place or on one line, so no study window can be drawn round them. Give a polygon, or the bounds of a rectangle.'
    if (choice) throw new InputError(text, 'window')
    return { notices: [windowNotice('warning', text)], questions: [] }
  }
  const window: StudyWindow = { ...shapeOf([[ring]], frame), origin: choice?.kind ?? 'assumed' }
  if (choice)
    return { window, inside: Uint8Array.from(places.x, (x) => Number(!Number.isNaN(x))), notices: [], questions: [] }
  const text =
    'No study window was chosen, so the box around the points stands in wherever one is needed. Intensities and edge corrections depend on it: for those, give the area that was really observed.'
  return { window, notices: [windowNotice('info', text)], questions: [] }
}

function rectangleOf([xmin, ymin, xmax, ymax]: Bounds, { globe }: Frame): Ring {
  const isDegrees = globe?.system.isGeographic
  // As in a GeoJSON box, a western side with the greater longitude means that it crosses the antimeridian.
  const east = isDegrees && xmin > 0 && xmax < 0 ? xmax + 360 : xmax
  if (!(xmin < east && ymin < ymax)) {
    throw new InputError(
      'The rectangle encloses no area. Give its bounds in the order xmin, ymin, xmax, ymax, each minimum below its maximum.',
      'window',
    )
  }
  const ring = rectangleRing([xmin, ymin, east, ymax])
  if (!isDegrees || east - xmin <= 180) return ring
  // A longer side would be taken the short way round the globe.
  const middle = (xmin + east) / 2
  return ring.toSpliced(3, 0, [middle, ymax]).toSpliced(1, 0, [middle, ymin])
}

function fromOutline(outline: Outline, points: LocatedPoints): WindowReport {
  const { source, places, frame } = points
  const { globe } = frame
  const notices = outline.caution ? [windowNotice('warning', `Study window: ${outline.caution}`)] : []
  const sample = samplePoints(source)
  // A window drawn across the antimeridian runs on past 180, to either side.
  const fitsDegrees = outline.polygons.flat(2).every(([x, y]) => couldBeDegrees([Math.abs(x), y]))
  // Degrees beside projected points: the window's file named no system, but its numbers can mean nothing else.
  const isPlainlyDegrees = fitsDegrees && shareOf(sample, couldBeDegrees) === 0
  const isLonLat =
    globe !== undefined && (outline.coordinates === 'lonlat' || (isPlainlyDegrees && !globe.system.isGeographic))
  const isDegrees = isLonLat || globe?.system.isGeographic === true
  if (isDegrees && !fitsDegrees) throw mismatch('is not in degrees, as the points are', outline, source)
  if (isLonLat && outline.coordinates === 'data')
    notices.push(
      windowNotice(
        'info',
        'The study window was read as longitude and latitude, since it does not fit the system of the points.',
      ),
    )

  const repaired = repairWindow(globe && isDegrees ? unwrapped(outline.polygons, globe.centre[0]) : outline.polygons)
  for (const repair of repaired.repairs)
    notices.push(windowNotice('info', `In the study window, ${REPAIR_TEXTS[repair]}.`))
  let { polygons } = repaired
  if (globe) {
    const toPlane = isLonLat ? globe.local.fromLonLat : frame.toPlane
    polygons = transformPolygons(isDegrees ? withoutPolarSeams(polygons) : polygons, toPlane)
    if (!isFinitePolygons(polygons)) throw mismatch('does not fit the coordinate system of the points', outline, source)
    if (!globe.keepsGrid && reachesAntipode(polygons)) {
      throw new InputError(
        'The study window reaches the far side of the globe from the points, which no flat map can hold. Choose a smaller one.',
        'window',
      )
    }
    polygons = throughBoundaryPoints(polygons, places)
  }

  const window: StudyWindow = { ...shapeOf(polygons, frame), origin: outline.origin }
  const region = new Window(window)
  const inside = new Uint8Array(places.x.length)
  const outside: number[] = []
  for (let i = 0; i < inside.length; i++) {
    if (region.contains(places.x[i], places.y[i])) inside[i] = 1
    else if (!Number.isNaN(places.x[i])) outside.push(source.rows[i])
  }
  if (!inside.includes(1)) {
    if (globe || outline.coordinates === 'data') throw mismatch('holds none of the points', outline, source)
    return { notices, questions: [systemQuestion(sample, region)] }
  }
  if (!globe && outline.coordinates === 'lonlat')
    notices.push(
      windowNotice(
        'info',
        'The study window was read in the same plain x and y as the points, which it fits, and not as longitude and latitude.',
      ),
    )
  notices.push(
    ...noticeOfRows(
      outside,
      { level: 'warning', setting: 'window' },
      (rows) =>
        `Outside the study window: ${countOf(outside.length, 'point')}, in ${rows}. Analyses of the point pattern leave ${outside.length === 1 ? 'it' : 'them'} out.`,
    ),
  )
  return { window, inside, notices, questions: [] }
}

/**
 * Projected edges follow their true course only within a tolerance, so a point on the boundary may fall just outside.
 * Each such point becomes a vertex, which keeps it in the window for every model.
 */
function throughBoundaryPoints(polygons: MultiPolygon, { x, y }: Coordinates): MultiPolygon {
  const region = new Window({ polygons })
  const { edges } = region
  const reach = 3 * BEND_SHARE * diagonalOf(region.bounds)
  const added = new Map<number, Position[]>()
  for (let i = 0; i < x.length; i++) {
    const edge = region.contains(x[i], y[i]) ? -1 : edges.nearest(x[i], y[i], reach)
    if (edge >= 0)
      added
        .set(edge, added.get(edge) ?? [])
        .get(edge)
        ?.push([x[i], y[i]])
  }
  let edge = 0
  return mapRings(polygons, (ring) =>
    ring.flatMap((start, i) => {
      const end = ring.at(i + 1)
      if (!end) return [start]
      const along = ([px, py]: Position): number =>
        (px - start[0]) * (end[0] - start[0]) + (py - start[1]) * (end[1] - start[1])
      const between = (added.get(edge++) ?? []).sort((a, b) => along(a) - along(b))
      return [start, ...between.filter((position, k) => k === 0 || String(position) !== String(between[k - 1]))]
    }),
  )
}

function mismatch(fault: string, { polygons }: Outline, source: Coordinates): InputError {
  const span = ([xmin, ymin, xmax, ymax]: Bounds): string =>
    `from ${formatPosition([xmin, ymin])} to ${formatPosition([xmax, ymax])}`
  return new InputError(
    `The study window ${fault}: it runs ${span(boundsOfRings(polygons.flat()))}, and the points ${span(boundsOfPoints(source.x, source.y))}. Check that it covers the right area, and that the coordinate system of each is right.`,
    'window',
  )
}

function systemQuestion(sample: Position[], lonLatWindow: Window): Question {
  return {
    setting: 'crs',
    text: 'The study window is in longitude and latitude, but the coordinate system of the points is not known, so the two cannot be laid over each other. Which system are the points in?',
    choices: suggestSystems(sample, lonLatWindow).map(({ code, name }) => ({
      label: `${name} (${code})`,
      answer: { crs: code },
    })),
  }
}
