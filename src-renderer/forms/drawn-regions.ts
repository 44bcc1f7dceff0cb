/** Regions drawn on the map, as a dataset to show and as a file to attach. */
import type { Dataset } from '../../src-main/contract/dataset.ts'
import type { MultiPolygon, SourceFile } from '../../src-main/contract/reading.ts'

/** The outlines so far stand in for the study window, which is how the map shows what lies in them. */
export function withOutlines(dataset: Dataset, regions: MultiPolygon[]): Dataset {
  if (regions.length === 0) return dataset
  const polygons = regions.flat()
  return { ...dataset, window: { polygons, lonLat: dataset.places?.lon && polygons, area: NaN, origin: 'polygon' } }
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
