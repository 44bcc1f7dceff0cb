/** The column names of a grid, where they are not simply the cells of one record. */
import type { Notice } from '../../contract/notice.ts'
import { isCommentStart, isValue } from './cell-looks.ts'
import { cellsOf, countFilled, type Grid } from './grid.ts'
import type { Header, Profile } from './header.ts'

/** R's write.table leaves out the name of its first column, which holds a different label for each row. */
function hasRowLabels(grid: Grid, records: Int32Array, width: number): boolean {
  const sample = Array.from(records.subarray(0, 1000))
  return (
    sample.every((record) => grid.width(record) === width + 1) &&
    sample.some((record) => grid.cell(record, width) !== '') &&
    new Set(sample.map((record) => grid.cell(record, 0))).size === sample.length
  )
}

/** Completes empty and repeated names from a row of groups just above them: "Start" over "date" and "time". */
function withGroups(grid: Grid, record: number, names: string[]): string[] {
  if (record === 0 || grid.line(record - 1) + 1 < grid.line(record)) return names
  const groups = cellsOf(grid, record - 1)
  if (countFilled(groups) < 2 || isCommentStart(groups[0]) || groups[0].endsWith(':')) return names
  let group = ''
  return names.map((name, column) => {
    group = groups[column] || group
    if (name === '') return isValue(groups[column] ?? '') ? '' : (groups[column] ?? '')
    return names.indexOf(name) === names.lastIndexOf(name) ? name : `${group} ${name}`.trim()
  })
}

/** A name, perhaps empty, for each cell of the header, with what had to be assumed. `records` are the data rows. */
export function writtenNames(
  grid: Grid,
  { record }: Header,
  profile: Profile,
  records: Int32Array,
): [string[], Notice[]] {
  if (record === undefined) return [new Array<string>(profile.typicalWidth).fill(''), []]
  const names = Array.from({ length: grid.width(record) }, (_, column) => grid.cell(record, column))
  const joined = withGroups(grid, record, names)
  if (joined.some((name, column) => name !== names[column])) {
    const text = `The column names were put together from ${grid.unit}s ${grid.line(record - 1)} and ${grid.line(record)}.`
    return [joined, [{ level: 'info', text }]]
  }
  if (grid.unit !== 'line') return [names, []]
  if (names[0] === '#' && names.length === profile.typicalWidth + 1) return [names.slice(1), []]
  // NumPy and gnuplot write the names as a comment. "# of victims" is a name as it stands.
  names[0] = names[0].replace(/^# +(?=\S+$)/, '')
  if (records.length === 0 || !hasRowLabels(grid, records, names.length)) return [names, []]
  const text =
    'Every row has one cell more than there are column names. The first cell was taken as a row label, as R writes ' +
    'them. Check that the names stand over the right columns.'
  return [['', ...names], [{ level: 'warning', text }]]
}
