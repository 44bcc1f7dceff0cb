/** The table's columns: each reading beside the cells that it was made from, then the rest in the file's order. */
import type { ColumnInfo, DatasetFacts, RowOrder, TablePage } from '../../src-main/contract/preview.ts'
import { type Role, ROLE_TITLES, ROLES } from '../../src-main/contract/reading.ts'
import { describeLocation, describeTime } from './describe-record.ts'
import { FOLLOW_UP_ROLES, PLACE_ROLES, TIME_ROLES } from './roles.ts'

type Row = TablePage['rows'][number]

export interface TableColumn {
  name: string
  role: string
  type: 'reading' | 'number' | 'text'
  width: number
  /** The file's own column, which can be filtered by. */
  info?: ColumnInfo
  /** Absent where it has no order. */
  sortsBy?: RowOrder['column']
  textOf(row: Row): string
}

const CELL_PADDING = 26
/** For the buttons that sort and filter. */
const HEADING_ICONS = 26
const CHARACTER_WIDTH = 7.8
/** Sentences have more narrow letters and spaces than cells do. */
const PROSE_CHARACTER_WIDTH = 7.3
const MOST_CHARACTERS = 46

export function widthOf(texts: string[], perCharacter: number = CHARACTER_WIDTH): number {
  return CELL_PADDING + perCharacter * Math.min(MOST_CHARACTERS, Math.max(4, ...texts.map(({ length }) => length)))
}

export function tableColumns(facts: DatasetFacts, sample: Row[]): TableColumn[] {
  const cells = facts.columns.map((info, index): TableColumn => {
    const { name, type } = info
    const titles = ROLES.filter((role) => facts.roles[role]?.includes(name)).map((role) => ROLE_TITLES[role])
    const role = titles.join(', ')
    const textOf = (row: Row): string => row.cells[index] ?? ''
    const width = Math.max(widthOf(sample.map(textOf)), widthOf([name], 9) + HEADING_ICONS, widthOf([role], 6))
    return { name, role, type: type === 'number' ? type : 'text', width, info, sortsBy: name, textOf }
  })
  if (facts.used === 0) return cells

  function group(name: string, roles: Role[], textOf: TableColumn['textOf'], sortsBy?: null): TableColumn[] {
    const width = widthOf([name, 'Set aside  ', ...sample.map(textOf)], PROSE_CHARACTER_WIDTH)
    const sources = cells.filter((column) => roles.some((role) => facts.roles[role]?.includes(column.name)))
    return [{ name, role: '', type: 'reading', width, sortsBy, textOf }, ...sources]
  }

  const hasTimes = facts.timeScale !== undefined || facts.kind === 'survival'
  const hasPlaces = facts.located > 0 || facts.kind === 'regions'
  const timeOf = ({ records }: Row): string => describeTime(records, facts.timeScale)
  const read = [
    ...(hasTimes ? group('Time as read', [...TIME_ROLES, ...FOLLOW_UP_ROLES], timeOf, null) : []),
    ...(hasPlaces ? group('Place as read', PLACE_ROLES, ({ records }) => describeLocation(records)) : []),
  ]
  return [...new Set([...(read.length > 0 ? read : group('Row is', [], () => 'Used')), ...cells])]
}
