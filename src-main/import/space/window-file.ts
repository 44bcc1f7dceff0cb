/** A study window from a file of its own. */
import { InputError } from '../../contract/errors.ts'
import type { MultiPolygon, Reading, WindowChoice } from '../../contract/reading.ts'
import { mapRings } from '../../geometry/rings.ts'
import type { Columns } from '../columns.ts'
import { allRows } from '../rows.ts'
import type { Table } from '../table.ts'
import { type CoordinateSystem, LON_LAT } from './crs/system.ts'
import { chooseFrame } from './frame.ts'
import { decidePlacement } from './placement.ts'
import { type PolygonSource, readPolygonSource } from './polygon-source.ts'
import { guessLocationRoles } from './roles.ts'
import { couldBeDegrees, sampleVertices, swapped } from './sample.ts'
import { continuous, isFinitePolygons, repairWindow, transformPolygons, tryRepair, unwrapped } from './shapes.ts'
import { readVertexTable } from './vertex-table.ts'

const NAME = 'Study window'

/**
 * All the polygons in a file, as one window. `reading` is that of the window's file, not of the data.
 * Coordinates whose system the file does not tell are taken to be those of the data.
 */
export function readWindow(columns: Columns, reading: Reading): WindowChoice {
  const source = sourceOf(columns, reading)
  const given = source.shapes.flatMap((polygons) => polygons ?? [])
  const { system, swap } = placementOf(given, source, reading)
  const polygons = swap ? mapRings(given, (ring) => ring.map(swapped)) : given
  if (system && system !== LON_LAT) {
    const { caution } = system
    return {
      kind: 'polygon',
      name: NAME,
      coordinates: 'lonlat',
      polygons: onGlobe(polygons, system),
      ...(caution && { caution }),
    }
  }
  // The rings are only checked here, and passed on as they are, so that the dataset can report each repair.
  const isSoundInDegrees = polygons.flat(2).every(couldBeDegrees) && !tryRepair(unwrapped(polygons, 0)).fault
  if (!isSoundInDegrees) repairWindow(polygons)
  return { kind: 'polygon', name: NAME, coordinates: system ? 'lonlat' : 'data', polygons }
}

/** A window carries no notices, so a file from which shapes may have been lost is refused. */
function checkWhole({ questions: [question], notices, format, names }: Table): void {
  if (question) throw new InputError(question.text, question.setting)
  if (format === 'delimited' || format === 'xlsx') return
  // A lone .shp has one warning, about the columns that it lacks, which a window does not need.
  const harmless = format === 'shapefile' && names.length === 0 ? 1 : 0
  const warnings = notices.filter(({ level, setting }) => level === 'warning' && setting === undefined)
  if (warnings.length <= harmless) return
  const causes = warnings.map(({ text }) => text).join(' ')
  throw new InputError(`The file could not be read in full, so the study window might lack a part. ${causes}`, 'window')
}

function sourceOf(columns: Columns, reading: Reading): PolygonSource {
  checkWhole(columns.table)
  const rows = allRows(columns.table.rowCount)
  const source =
    readPolygonSource(columns, guessLocationRoles(columns, { ...reading, as: 'regions' }), rows) ??
    readVertexTable(columns, guessLocationRoles(columns, { ...reading, as: 'points' }), rows)
  const unreadable = source?.shapes.indexOf(undefined) ?? -1
  if (unreadable >= 0)
    throw new InputError(
      `Row ${unreadable + 1} of the study window is not a whole polygon. Correct it in the file.`,
      'window',
    )
  if (!source || sampleVertices(source.shapes.flatMap((polygons) => polygons?.flat(2) ?? [])).length === 0) {
    throw new InputError(
      'The file for the study window holds no polygon. Give a shapefile, GeoJSON or WKT of polygons, or a table of corners with x and y.',
      'window',
    )
  }
  return source
}

function placementOf(
  polygons: MultiPolygon,
  source: PolygonSource,
  reading: Reading,
): { system?: CoordinateSystem; swap: boolean } {
  const vertices = polygons.flat(2)
  if (source.declared || reading.crs !== undefined || source.degrees === 'stated')
    return decidePlacement(sampleVertices(vertices), source, reading)
  // GeoJSON is often used for plain plots, so its degrees are taken as they stand or not at all.
  const isLonLat = source.degrees === 'standard' && vertices.every(couldBeDegrees)
  return { system: isLonLat ? LON_LAT : undefined, swap: reading.swapAxes ?? false }
}

/** Features are united first, in the coordinates in which their common borders are straight and coincide. */
function onGlobe(given: MultiPolygon, system: CoordinateSystem): MultiPolygon {
  const { globe } = chooseFrame(sampleVertices(given.flat(2)), system)
  const { polygons } = repairWindow(system.isGeographic ? unwrapped(given, globe.sourceCentre[0]) : given)
  const lonLat = transformPolygons(polygons, continuous(globe.toLonLat, globe.centre[0]))
  if (!isFinitePolygons(lonLat))
    throw new InputError('The study window has corners that are impossible in its coordinate system.', 'window')
  return lonLat
}
