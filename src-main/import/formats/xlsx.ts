/** Excel workbooks: chooses the sheet, and finds the table in it. */
import { InputError } from '../../contract/errors.ts'
import type { Notice } from '../../contract/notice.ts'
import type { Reading } from '../../contract/reading.ts'
import { listOfNames, MOST_CHOICES } from '../../contract/wording.ts'
import type { Table } from '../table.ts'
import type { Entry } from './archive.ts'
import { findChosen, whichOne } from './choice.ts'
import type { OnFraction } from './encoding.ts'
import { tableOfGrid } from './grid-table.ts'
import type { Grid } from './grid.ts'
import { profileOf } from './header.ts'
import { readSheet } from './sheet.ts'
import { openWorkbook, type SheetEntry, type Workbook } from './workbook.ts'

interface Candidate {
  name: string
  grid: Grid
  notices: Notice[]
}

const SIDE_SHEET =
  /^(?:read ?me|notes?|about|info|cover|contents|metadata|(?:data )?dictionary|code ?book|legend|lookups?)$/i
const CELLS_WORTH_ASKING = 0.1

/** The sheets that pass the test, or all of them if none does. */
function preferring<Item>(items: Item[], test: (item: Item) => boolean): Item[] {
  const passed = items.filter(test)
  return passed.length > 0 ? passed : items
}

/** The sheets that could be the data, in their order. */
function plausibleSheets(workbook: Workbook, onFraction?: OnFraction): Candidate[] {
  const visible = preferring(workbook.sheets, ({ isHidden }) => !isHidden)
  const read = (sheet: SheetEntry, index: number): Candidate => ({
    name: sheet.name,
    ...readSheet(sheet.read(), workbook, (fraction) => onFraction?.((index + fraction) / visible.length)),
  })
  const profiled = visible.map(read).map((sheet) => {
    const { typicalFilled, valueColumns } = profileOf(sheet.grid)
    return {
      ...sheet,
      width: typicalFilled,
      hasValues: valueColumns.length > 0,
      size: typicalFilled * sheet.grid.count,
    }
  })
  let sheets = preferring(profiled, ({ size }) => size > 0)
  sheets = preferring(sheets, ({ grid }) => grid.count > 1)
  sheets = preferring(sheets, ({ hasValues }) => hasValues)
  sheets = preferring(sheets, ({ name }) => !SIDE_SHEET.test(name.trim()))
  const largest = sheets.reduce((most, sheet) => (sheet.size > most.size ? sheet : most))
  // A small sheet as wide as the largest is likely more of the same, such as the current year.
  return sheets.filter(({ size, width }) => size >= CELLS_WORTH_ASKING * largest.size || width >= largest.width)
}

export function readXlsx(entries: Entry[], reading: Reading, onFraction?: OnFraction): Table {
  const workbook = openWorkbook(entries)
  const names = workbook.sheets.map(({ name }) => name)
  const chosen = reading.sheet === undefined ? undefined : findChosen(workbook.sheets, reading.sheet, 'sheet')
  const candidates = chosen
    ? [{ name: chosen.name, ...readSheet(chosen.read(), workbook, onFraction) }]
    : plausibleSheets(workbook, onFraction)
  const [{ name, grid, notices }] = candidates
  if (grid.count === 0) throw new InputError(`The sheet "${name}" is empty.`, names.length > 1 ? 'sheet' : undefined)
  const table = tableOfGrid(grid, reading.headerRow)
  const rivals = candidates.map((sheet) => sheet.name)
  const isOpen = rivals.length > 1
  if (!chosen && !isOpen && names.length > 1) {
    const others = listOfNames(
      names.filter((other) => other !== name),
      MOST_CHOICES,
    )
    notices.unshift({ level: 'info', text: `The sheet "${name}" was read, and not ${others}.`, setting: 'sheet' })
  }
  return {
    ...table,
    format: 'xlsx',
    decided: isOpen ? {} : { ...table.decided, ...(!chosen && { sheet: name }) },
    notices: [...notices, ...table.notices],
    questions: isOpen ? [whichOne(rivals, 'sheet')] : table.questions,
    sheets: names,
    layers: [],
  }
}
