import { readFileSync } from 'node:fs'
import { basename } from 'node:path'
import type { Dataset } from '../../src-main/contract/dataset.ts'
import { settled } from '../../src-main/contract/preview.ts'
import type { MultiPolygon, Reading } from '../../src-main/contract/reading.ts'
import { rectangleRing } from '../../src-main/geometry/rings.ts'
import { Importer } from '../../src-main/import/importer.ts'
import { datasetWithoutFile } from '../../src-main/import/without-file.ts'

export const UNIT_SQUARE: MultiPolygon = [[rectangleRing([0, 0, 1, 1])]]

/** Planar points given as [x, y] or [x, y, mark]. */
export function pointsOf(points: (readonly number[])[], polygons: MultiPolygon = UNIT_SQUARE): Dataset {
  const column = (index: number) => Float64Array.from(points, (point) => point[index])
  return {
    ...datasetWithoutFile({ window: { kind: 'polygon', name: '', coordinates: 'data', polygons } }),
    rows: points.length,
    rowNumbers: Int32Array.from(points, (_, index) => index + 1),
    places: { x: column(0), y: column(1) },
    variables: points[0]?.length > 2 ? { mark: [{ name: 'mark', type: 'number', values: column(2) }] } : {},
  }
}

export function importerOf(path: string): Importer {
  return new Importer([{ name: basename(path), bytes: readFileSync(path) }])
}

/** A file of points as the product reads it, with the study window from another. */
export async function readPoints(path: string, windowPath?: string, reading: Reading = {}): Promise<Dataset> {
  const window = windowPath === undefined ? undefined : await importerOf(windowPath).readWindow({})
  return settled(await importerOf(path).read({ as: 'points', window, ...reading })).dataset
}
