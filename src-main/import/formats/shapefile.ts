/** Joins the files of a shapefile: the nth shape goes with the nth row of the .dbf. */
import type { Buffer } from 'node:buffer'
import { InputError } from '../../contract/errors.ts'
import type { Notice } from '../../contract/notice.ts'
import type { Reading } from '../../contract/reading.ts'
import { countOf, formatCount, listOf } from '../../contract/wording.ts'
import type { Table } from '../table.ts'
import { openDbf, type DbfFile } from './dbf.ts'
import { headOf, openText, type OnFraction } from './encoding.ts'
import { ShapeCollector } from './shapes.ts'
import { openShp, type ShpFile } from './shp.ts'

export const SHAPEFILE_PARTS = ['shp', 'shx', 'dbf', 'prj', 'cpg'] as const
export type ShapefileParts = Partial<Record<(typeof SHAPEFILE_PARTS)[number], Buffer>>

const ROWS_PER_REPORT = 20_000

function shortText(bytes: Buffer | undefined): string | undefined {
  return (bytes && headOf(openText(bytes)).trim()) || undefined
}

/** What is missing from the set, or does not agree. */
function faultsOf(shp: ShpFile | undefined, dbf: DbfFile | undefined, hasPrj: boolean): string[] {
  const faults: string[] = []
  if (!shp) faults.push('There is no .shp file with the .dbf, so the rows have no shapes.')
  if (!dbf) {
    const missing = hasPrj ? '.dbf file' : '.dbf file and no .prj file'
    faults.push(
      `There is no ${missing} with the .shp, so the shapes have no columns. Keep a shapefile's files together.`,
    )
  }
  if (shp?.endsEarly) {
    const expected = Math.max(shp.indexed ?? 0, dbf?.declared ?? 0)
    const read =
      expected > shp.count ? `${formatCount(shp.count)} of ${countOf(expected, 'shape')}` : countOf(shp.count, 'shape')
    faults.push(`The .shp file ends early: only ${read} could be read. Copy or export it again.`)
  }
  if (dbf && dbf.count < dbf.declared) {
    const read = `${formatCount(dbf.count)} of ${countOf(dbf.declared, 'row')}`
    faults.push(`The .dbf file ends early: only ${read} could be read. Copy or export it again.`)
  }
  if (shp && dbf && !shp.endsEarly && shp.count !== dbf.declared) {
    faults.push(
      `The .shp file has ${countOf(shp.count, 'shape')} but the .dbf file has ${countOf(dbf.declared, 'row')}. They were ` +
        'paired in order, so shapes may have the wrong attributes. Export the layer again.',
    )
  }
  return faults
}

export function readShapefile(parts: ShapefileParts, reading: Reading, onFraction?: OnFraction): Table {
  const shp = parts.shp && openShp(parts.shp, parts.shx)
  const dbf = parts.dbf && openDbf(parts.dbf, reading.encoding, shortText(parts.cpg))
  const prj = shortText(parts.prj)
  if (shp?.endsEarly && shp.count === 0) {
    throw new InputError('The .shp file ends before its first shape. Copy or export it again.')
  }
  const attributeCount = dbf?.count ?? 0
  const records = new Int32Array(Math.max(shp?.count ?? 0, attributeCount))
  const shapes = new ShapeCollector()
  const deleted: number[] = []
  let rowCount = 0
  for (let record = 0; record < records.length; record++) {
    if (record < attributeCount && dbf?.isDeleted(record)) {
      deleted.push(record + 1)
      continue
    }
    if (shp && record < shp.count) shp.read(record, rowCount, shapes)
    records[rowCount++] = record
    if (rowCount % ROWS_PER_REPORT === 0) onFraction?.(record / records.length)
  }
  const { geometry, notices: shapeNotices } = shapes.finish(rowCount)
  const notices = faultsOf(shp, dbf, prj !== undefined).map((text): Notice => ({ level: 'warning', text }))
  if (deleted.length > 0) {
    const text = `Left out ${countOf(deleted.length, 'record')} that the .dbf file marks as deleted (number ${listOf(deleted)}).`
    notices.push({ level: 'info', text })
  }
  const cell: Table['cell'] = (column, row) =>
    dbf && records[row] < attributeCount ? dbf.cell(column, records[row]) : ''
  return {
    format: 'shapefile',
    names: dbf?.names ?? [],
    rowCount,
    cell,
    isTypedNumber: (column, row) => dbf !== undefined && dbf.isNumeric(column) && cell(column, row) !== '',
    geometry,
    crs: prj === undefined ? undefined : { prj },
    decided: dbf && reading.encoding === undefined ? { encoding: dbf.encoding } : {},
    notices: [...notices, ...(dbf?.notices ?? []), ...shapeNotices],
    questions: [],
    sheets: [],
    layers: [],
  }
}
