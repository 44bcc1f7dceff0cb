/** Regions drawn on the map, as a dataset to show and as a file to attach. */
import type { Dataset } from '../../src-main/contract/dataset.ts'
import { projectionOf } from '../../src-main/contract/projection/plane.ts'
import { transformPosition } from '../../src-main/contract/projection/transform.ts'
import type { MultiPolygon, SourceFile } from '../../src-main/contract/reading.ts'

/** The outlines so far stand in for the study window, which is how the map shows what lies in them. */
export function withOutlines(dataset: Dataset, regions: MultiPolygon[]): Dataset {
  if (regions.length === 0) return dataset
  const drawn = regions.flat()
  const toPlane = dataset.plane && projectionOf(dataset.plane)?.fromLonLat
  const polygons = toPlane
    ? drawn.map((rings) => rings.map((ring) => ring.map((corner) => transformPosition(toPlane, corner))))
    : drawn
  return { ...dataset, window: { polygons, lonLat: toPlane && drawn, area: NaN, origin: 'polygon' } }
}

/** Beside planar data, the service reads this GeoJSON as planar too. */
export function regionsFile(regions: MultiPolygon[]): SourceFile {
  const features = regions.map((coordinates, index) => ({
    type: 'Feature',
    properties: { name: `Region ${index + 1}` },
    geometry: { type: 'MultiPolygon', coordinates },
  }))
  const bytes = new TextEncoder().encode(JSON.stringify({ type: 'FeatureCollection', features }))
  return { name: 'Drawn regions.geojson', bytes }
}
