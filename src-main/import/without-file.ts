/** The dataset of a simulation that has no data file: no records, and a study window. */
import type { Dataset } from '../contract/dataset.ts'
import { InputError } from '../contract/errors.ts'
import type { Notice } from '../contract/notice.ts'
import type { Reading } from '../contract/reading.ts'
import { rectangleRing } from '../geometry/rings.ts'
import { LON_LAT } from './space/crs/system.ts'
import { chooseFrame } from './space/frame.ts'
import { sampleVertices } from './space/sample.ts'
import { REPAIR_TEXTS, repairWindow, shapeOf, transformPolygons, unwrapped } from './space/shapes.ts'

/** Without a window, the unit square. A rectangle is planar unless `crs` is EPSG:4326; a polygon says which it is. */
export function datasetWithoutFile({ as = 'points', window, crs }: Reading): Dataset {
  if (window && window.kind !== 'polygon' && !('bounds' in window && window.bounds)) {
    throw new InputError('There are no points to draw a window round. Give its corners, or a polygon.', 'window')
  }
  if (crs !== undefined && crs !== 'planar' && crs !== 'EPSG:4326') {
    throw new InputError('With no data file, a window is planar or in longitude and latitude (EPSG:4326).', 'crs')
  }
  const isPolygon = window?.kind === 'polygon'
  const given = isPolygon
    ? window.polygons
    : [[rectangleRing((window?.kind === 'rectangle' && window.bounds) || [0, 0, 1, 1])]]
  const isOnGlobe = crs === undefined ? isPolygon && window.coordinates === 'lonlat' : crs !== 'planar'
  const frame = chooseFrame(sampleVertices(given.flat(2)), isOnGlobe ? LON_LAT : undefined)
  const { polygons, repairs } = repairWindow(frame.globe ? unwrapped(given, frame.globe.sourceCentre[0]) : given)
  const shape = shapeOf(frame.globe ? transformPolygons(polygons, frame.toPlane) : polygons, frame)

  const notices: Notice[] = [...repairs].map((repair) => ({
    level: 'info',
    text: `In the study window, ${REPAIR_TEXTS[repair]}.`,
  }))
  if (!window)
    notices.push({ level: 'info', text: 'No window was given, so the unit square is used.', setting: 'window' })
  if (isOnGlobe)
    notices.push({
      level: 'info',
      text: 'The window is in longitude and latitude, so distances are in metres.',
      setting: 'crs',
    })
  return {
    kind: as,
    rows: 0,
    rowNumbers: new Int32Array(0),
    roles: {},
    notices,
    plane: frame.plane,
    places: { x: new Float64Array(0), y: new Float64Array(0) },
    window: { ...shape, origin: isPolygon ? 'polygon' : 'rectangle' },
    variables: {},
  }
}
