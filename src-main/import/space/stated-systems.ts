/** What a table's other columns say about the system of its coordinates: a UTM zone or a datum for each row. */
import type { Notice } from '../../contract/notice.ts'
import { listOf } from '../../contract/wording.ts'
import type { Columns } from '../columns.ts'
import { quote } from '../log.ts'
import { rowsWhere } from '../rows.ts'
import { spacedName } from './axis-names.ts'
import { noticeOfRows } from './row-notices.ts'

/** The datums in common use that lie tens or hundreds of metres from WGS 84, by their names or their codes. */
const OLD_DATUM =
  /nad\W?(?:19)?27|north american (?:datum )?(?:of )?1927|\bed\W?(?:19)?50|european (?:datum )?1950|osgb|\bagd\W?(?:19)?(?:66|84)|australian geodetic|nzgd\W?(?:19)?49|sad\W?(?:19)?(?:56|69)|tokyo|pulkovo|potsdam|dhdn|\barc\W?19[56]0|^(?:epsg:)?(?:4267|4230|4277|4202|4203|4272|4618|4248|4301|4284|4314|4209|4210)$/i

/** Eastings from several UTM zones cannot share a plane as they stand. */
export function zoneNotices(columns: Columns, xName: string, rows: Int32Array): Notice[] {
  const isUtm = (name: string): boolean => /utm/i.test(name) || /utm|easting/i.test(xName)
  const name = columns.table.names.find(
    (other) =>
      /^(utm ?)?zone$/.test(spacedName(other)) &&
      isUtm(other) &&
      columns.sample(other).every((text) => /^[0-6]?\d ?[a-z]?$/i.test(text)),
  )
  if (name === undefined) return []
  const column = columns.indexOf(name)
  const zones = new Set<number>()
  for (const row of rows) zones.add(parseInt(columns.table.cell(column, row), 10))
  zones.delete(NaN)
  const text = `"${name}" holds the zones ${listOf([...zones])}. If these are UTM zones, their coordinates cannot be mixed: choose the rows of one zone, or use longitude and latitude.`
  return zones.size > 1 ? [{ level: 'warning', text, setting: 'where' }] : []
}

/** For degrees that were taken as WGS 84. Museum and survey records often name a datum for each row. */
export function datumNotices(columns: Columns, rows: Int32Array): Notice[] {
  const { table } = columns
  const name = table.names.find((other) => /datum/i.test(other) && !columns.info(other).type.startsWith('date'))
  if (name === undefined) return []
  const cellOf = (row: number): string => table.cell(columns.indexOf(name), row)
  const old = rowsWhere(rows, (row) => OLD_DATUM.test(cellOf(row)))
  return noticeOfRows(
    old,
    { level: 'warning', setting: 'crs' },
    (which) =>
      `${quote(name)} names an old datum, such as ${quote(cellOf(old[0]))}, in ${which}. All coordinates were read as WGS 84, so those places may be off by some hundreds of metres. If all rows share the datum, choose its coordinate system.`,
  )
}
