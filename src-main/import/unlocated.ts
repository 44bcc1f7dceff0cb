/** Stands in for space/index.ts: no locations are read yet. */
import type { Places, Plane, Regions, StudyWindow } from '../contract/dataset.ts'
import { InputError } from '../contract/errors.ts'
import type { CrsInfo } from '../contract/preview.ts'
import type { Reading, RoleColumns, WindowChoice } from '../contract/reading.ts'
import type { Columns } from './columns.ts'
import type { Report } from './table.ts'

export interface PlacesReport extends Report {
  rows: Int32Array
  places: Places
  plane: Plane
  window?: StudyWindow
  crs?: CrsInfo
  sourceX: Float64Array
  sourceY: Float64Array
  inside?: Uint8Array
}
type Source = [Columns, RoleColumns, Reading, Int32Array]

function refuse(): never {
  throw new InputError('Locations cannot be read yet.')
}

export const guessLocationRoles: (columns: Columns, reading: Reading) => RoleColumns = () => ({})
export const readPlaces = (...args: [...Source, boolean]): PlacesReport | undefined => (args[4] ? refuse() : undefined)
export const readRegions: (
  ...args: Source
) => Report & { rows: Int32Array; regions: Regions; plane: Plane; crs?: CrsInfo } = refuse
export const readWindow: (columns: Columns, reading: Reading) => WindowChoice = refuse
