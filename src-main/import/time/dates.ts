/** Columns of dates, with or without times of day, which share their evidence on the order of day and month. */
import type { Reading } from '../../contract/reading.ts'
import { DAY, toLocalIso } from '../../contract/wall-clock.ts'
import { listOf } from '../../contract/wording.ts'
import type { Columns } from '../columns.ts'
import { type Log, quote } from '../log.ts'
import { ORDER_WORDS, OrderEvidence } from './date-order.ts'
import type { TimeNumbers } from './scale.ts'
import { type DateOrder, midnightOf, SHORT_YEARS, Stamp } from './stamp.ts'
import { CLOCK, DATE, TimeColumn } from './time-column.ts'

const FIRST_DAY = midnightOf(1, 1, 1)
const LAST_DAY = midnightOf(9999, 12, 31)
/** Spreadsheets put two-digit years from here on in the 1900s, so their century is worth a word. */
const DOUBTFUL_FROM = midnightOf(2030, 1, 1)
const DOUBTFUL_UNTIL = midnightOf(1970, 1, 1)

/** The six digits with which a spreadsheet shows, and then saves, a long number. */
const ROUNDED = /^\d[.,]\d{1,5}E\+\d+$/

const DATE_NUMBERS: Partial<Record<TimeNumbers, { origin: number; unit: number; meaning: string }>> = {
  serial: { origin: midnightOf(1899, 12, 30), unit: DAY, meaning: 'spreadsheet dates' },
  serial1904: { origin: midnightOf(1904, 1, 1), unit: DAY, meaning: 'spreadsheet dates counted from 1904' },
  'epoch-s': { origin: 0, unit: 1000, meaning: 'seconds since 1970' },
  'epoch-ms': { origin: 0, unit: 1, meaning: 'milliseconds since 1970' },
}

interface Pass {
  read: TimeColumn[]
  evidence: OrderEvidence
  /** The first bare number read as a date, and the first two-digit year whose century is in doubt. */
  number?: string
  shortYear?: string
}

function example(text: string, wallClock: number): string {
  return `${text} is ${toLocalIso(wallClock).replace('T00:00:00', '').replace('T', ' ')}`
}

function readAll(columns: Columns, names: string[], order: DateOrder, numbers?: TimeNumbers): Pass {
  const { table } = columns
  const stamp = new Stamp()
  const counting = numbers && DATE_NUMBERS[numbers]
  const pass: Pass = { read: [], evidence: new OrderEvidence() }
  for (const name of names) {
    const index = columns.indexOf(name)
    const column = new TimeColumn(table.rowCount)
    const values = counting && columns.numbers(name).values
    for (let row = 0; row < table.rowCount; row++) {
      const text = table.cell(index, row)
      if (columns.isMissing(text)) continue
      if (values && !Number.isNaN(values[row])) {
        const isSerial = counting.unit === DAY
        const elapsed = isSerial ? Math.round(values[row] * 86_400) * 1000 : Math.round(values[row] * counting.unit)
        const wallClock = counting.origin + elapsed
        const exists = wallClock >= FIRST_DAY && wallClock <= LAST_DAY
        column.set(row, exists ? wallClock : NaN, DATE | CLOCK)
        if (!isSerial) column.setOffset(row, 0)
        if (exists) pass.number ??= example(text, wallClock) + (isSerial ? '' : ' UTC')
      } else if (stamp.scan(text)) {
        const midnight = stamp.midnight(order)
        pass.evidence.add(stamp, text, row)
        column.setStamp(row, stamp, midnight)
        const isDoubtful = stamp.hasShortYear && (midnight >= DOUBTFUL_FROM || midnight < DOUBTFUL_UNTIL)
        if (isDoubtful) pass.shortYear ??= example(quote(text), column.values[row])
      } else column.set(row, NaN, 0)
    }
    pass.read.push(column)
  }
  return pass
}

function evidenceOfSamples(columns: Columns, names: string[]): OrderEvidence {
  const evidence = new OrderEvidence()
  const stamp = new Stamp()
  for (const text of names.flatMap((name) => columns.sample(name))) if (stamp.scan(text)) evidence.add(stamp, text, 0)
  return evidence
}

/** Where the columns in use leave it open, the file's other dates may settle it. */
function decideOrder(columns: Columns, names: string[], evidence: OrderEvidence, log: Log): DateOrder {
  let candidates = evidence.candidates()
  if (candidates.length > 1 && !evidence.isMixed) {
    const others = columns.table.names.filter(
      (name) => !names.includes(name) && columns.info(name).type.startsWith('date'),
    )
    const wider = others.length > 0 ? evidenceOfSamples(columns, [...names, ...others]) : evidence
    const settled = wider.candidates()
    if (settled.length === 1 && !wider.isMixed && candidates.includes(settled[0])) candidates = settled
  }
  if (candidates.length > 1) log.ask(evidence.question(names))
  else log.decided.dateOrder = candidates[0]
  return candidates[0]
}

export function readDates(
  columns: Columns,
  names: string[],
  { dateOrder, timeNumbers }: Pick<Reading, 'dateOrder' | 'timeNumbers'>,
  log: Log,
): TimeColumn[] {
  // The sample nearly always foretells the order, which saves reading the columns twice.
  const likely = dateOrder ?? evidenceOfSamples(columns, names).candidates()[0]
  let pass = readAll(columns, names, likely, timeNumbers)
  const where = listOf(names.map(quote))
  if (pass.evidence.count > 0) {
    const order = dateOrder ?? decideOrder(columns, names, pass.evidence, log)
    if (order !== likely) pass = readAll(columns, names, order, timeNumbers)
    const text = `Dates in ${where} were read ${ORDER_WORDS[order]}.`
    if (pass.evidence.isMixed) {
      log.warn(`${text} Some fit only the other order, so others may be the wrong way round unnoticed.`, 'dateOrder')
    } else if (dateOrder ?? log.decided.dateOrder) log.info(text, 'dateOrder')
  }
  if (pass.evidence.isHalfConverted) {
    log.warn(
      `In ${where}, only the days up to the 12th are written as true dates. A spreadsheet may have swapped their day and month: check some against the source.`,
    )
  }
  const rounded =
    timeNumbers?.startsWith('epoch') && names.flatMap((name) => columns.sample(name)).find((text) => ROUNDED.test(text))
  if (rounded)
    log.warn(
      `A spreadsheet seems to have rounded the numbers in ${where}, such as ${rounded}, so times may be hours out. Export the data again.`,
    )
  if (pass.number && timeNumbers) {
    for (const name of names) log.add(columns.numbers(name))
    log.info(`Numbers in ${where} were read as ${DATE_NUMBERS[timeNumbers]?.meaning}: ${pass.number}.`, 'timeNumbers')
  }
  if (pass.shortYear) {
    log.warn(`Two-digit years in ${where} were taken to lie in ${SHORT_YEARS}: ${pass.shortYear}.`)
  }
  return pass.read
}
