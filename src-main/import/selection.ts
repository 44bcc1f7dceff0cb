/** Some rows of a dataset as a dataset of their own: the same file, read the same way, with a list of rows. */
import clipping from 'polygon-clipping'
import type { Dataset } from '../contract/dataset.ts'
import { InputError } from '../contract/errors.ts'
import { type DatasetView, type Preview, settled } from '../contract/preview.ts'
import { projectionOf } from '../contract/projection/plane.ts'
import type { MultiPolygon, Reading } from '../contract/reading.ts'
import { continuous, repairWindow, transformPolygons, unwrapped } from './space/shapes.ts'

export interface RowSelection {
  rows: string
  /** What the rows were selected by on the map: longitude and latitude on the globe, else x and y. */
  area?: MultiPolygon
}

/** Fine enough that a point on the old boundary still lies in a window cut down to a small part of it. */
const BEND_SHARE = 1e-7

function sharedBy(area: MultiPolygon, window: MultiPolygon): MultiPolygon {
  const shared = clipping.intersection(area, window)
  if (shared.length > 0) return shared
  throw new InputError('The selected area lies outside the study window. Select an area that overlaps it.')
}

/**
 * The selection was observed where the whole dataset was, or in the part of that which was selected. In the old window
 * a pattern cut by an area would look clustered, and a hull drawn round fewer points would raise their intensity.
 */
function windowOf(
  { window, plane, places }: Dataset,
  given: Reading['window'],
  area?: MultiPolygon,
): Reading['window'] {
  const followsPoints = given?.kind === 'hull' || (given?.kind === 'rectangle' && !given.bounds)
  if (!plane || !places || !(area || followsPoints)) return given
  const toLonLat = projectionOf(plane)?.toLonLat
  const centre = places.lon?.find((lon) => !Number.isNaN(lon)) ?? 0
  const old =
    window &&
    (toLonLat ? transformPolygons(window.polygons, continuous(toLonLat, centre), BEND_SHARE) : window.polygons)
  const drawn = area && repairWindow(toLonLat ? unwrapped(area, centre) : area).polygons
  const polygons = drawn && old ? sharedBy(drawn, old) : (drawn ?? old)
  const name = area ? 'Selected area' : 'Window of the whole dataset'
  return polygons && { kind: 'polygon', name, coordinates: toLonLat ? 'lonlat' : 'data', polygons }
}

/** What was decided about the coordinates from all the rows, where fewer rows would decide otherwise. */
function placementOf(whole: Preview, part: Preview): Reading {
  const isSwapped = whole.reading.swapAxes ?? false
  const isPlacedAlike = whole.facts.onGlobe === part.facts.onGlobe && whole.crs?.code === part.crs?.code
  if (whole.facts.located === 0 || (isPlacedAlike && isSwapped === (part.reading.swapAxes ?? false))) return {}
  const crs = whole.facts.onGlobe ? whole.crs?.code : 'planar'
  return { swapAxes: isSwapped, ...(crs && { crs }) }
}

export async function readingOfSelection(
  read: (reading: Reading) => Promise<DatasetView>,
  reading: Reading,
  { rows, area }: RowSelection,
): Promise<Reading> {
  const whole = settled(await read(reading))
  const window = windowOf(whole.dataset, reading.window, area)
  const chosen = { ...reading, rows, ...(window && { window }) }
  return { ...chosen, ...placementOf(whole.preview, (await read(chosen)).preview) }
}
