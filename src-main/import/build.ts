/** A table and a reading to a typed dataset. */
import type { Dataset } from '../contract/dataset.ts'
import { InputError } from '../contract/errors.ts'
import type { Notice } from '../contract/notice.ts'
import type { CrsInfo, DatasetFacts, DatasetView } from '../contract/preview.ts'
import type { DatasetKind, Reading, RoleColumns } from '../contract/reading.ts'
import { countOf, listOf } from '../contract/wording.ts'
import type { Columns } from './columns.ts'
import { Log } from './log.ts'
import { decideKind, decideRoles } from './roles/guess.ts'
import { type PlacesReport, readPlaces, readRegions } from './space/index.ts'
import { readSurvival } from './survival/read-survival.ts'
import { joinParts } from './time/parts.ts'
import { hasRange } from './time/range.ts'
import { gatherTimes, readTimes } from './time/read-times.ts'
import { hintAtUnusedPlaceholders, readVariables } from './variables.ts'
import { chooseRows } from './where.ts'

/** What `inspect` shows of each record beyond what the dataset holds. */
export type SourcePlaces = Pick<PlacesReport, 'sourceX' | 'sourceY' | 'inside'>

export interface Built extends DatasetView {
  sourcePlaces?: SourcePlaces
}

interface Task {
  columns: Columns
  roles: RoleColumns
  reading: Reading
  /** The table rows chosen, from 0. */
  rows: Int32Array
  isAttached: boolean
  log: Log
  onStage: (stage: string) => void
}

interface Records {
  /** The table row of each record, from 0. */
  rows: Int32Array
  parts: Partial<Dataset>
  crs?: CrsInfo
  sourcePlaces?: SourcePlaces
}

function checkSomeLeft(rows: Int32Array, task: Task): void {
  if (rows.length > 0) return
  const causes = task.log.notices.filter(({ level, rows }) => level === 'warning' && rows)
  const which = task.rows.length === 1 ? 'The only row cannot' : `None of the ${countOf(task.rows.length, 'row')} can`
  const text = [`${which} be used.`, ...causes.slice(0, 3).map(({ text }) => text), 'Check the roles of the columns.']
  throw new InputError(text.join(' '), causes[0]?.setting ?? 'columns')
}

function readEvents(task: Task, kind: 'intervals' | 'points'): Records {
  const { columns, roles, reading, log, onStage } = task
  onStage('Reading the times')
  const whole = joinParts(columns, roles, task.rows, log)
  const timed = readTimes(whole.columns, whole.roles, reading, task.rows, kind === 'intervals', log)
  if (!timed && kind === 'intervals') {
    const known = `The columns are ${listOf(columns.table.names, 40)}.`
    throw new InputError(`No column was found for when each event happened. Choose the start. ${known}`, 'columns')
  }
  const usable = timed?.rows ?? task.rows
  checkSomeLeft(usable, task)
  onStage('Reading the places')
  const located = readPlaces(columns, roles, reading, usable, kind === 'points')
  const rows = located?.rows ?? usable
  const parts: Partial<Dataset> = timed ? { times: gatherTimes(timed.times, rows) } : {}
  if (!located) return { rows, parts }
  log.add(located)
  const { places, plane, window, crs, sourceX, sourceY, inside } = located
  return {
    rows,
    parts: { ...parts, places, plane, ...(window && { window }) },
    crs,
    sourcePlaces: { sourceX, sourceY, inside },
  }
}

const READERS: Record<DatasetKind, (task: Task) => Records> = {
  intervals: (task) => readEvents(task, 'intervals'),
  points: (task) => readEvents(task, 'points'),
  survival: ({ columns, roles, reading, rows: chosen, log }) => {
    const { rows, survival } = readSurvival(columns, roles, reading, chosen, log)
    return { rows, parts: { survival } }
  },
  regions: ({ columns, roles, reading, rows: chosen, log, onStage }) => {
    onStage('Reading the regions')
    const report = readRegions(columns, roles, reading, chosen)
    log.add(report)
    return { rows: report.rows, parts: { regions: report.regions, plane: report.plane }, crs: report.crs }
  },
  table: ({ rows }) => ({ rows, parts: {} }),
}

function readRecords(kind: DatasetKind, task: Task): Records {
  const { columns, roles, reading, log } = task
  const records = READERS[kind](task)
  if (hasRange(reading) && !records.parts.times && !roles.origin) {
    const text = 'Rows cannot be chosen by a range, as no column says when they start. Choose one, or remove the range.'
    throw new InputError(text, reading.from ? 'from' : 'to')
  }
  checkSomeLeft(records.rows, task)
  // An attached table has no import screen on which to choose each column's role, and so its type.
  const keepsCodes = task.isAttached && kind === 'table'
  records.parts.variables = readVariables({ columns, rows: records.rows, keepsCodes }, roles, log)
  if (kind !== 'intervals' && kind !== 'points') hintAtUnusedPlaceholders(columns, roles, records.rows, log)
  return records
}

/** The table was read before any rows were chosen, and may have remarks on others. */
function aboutChosenRows(notices: Notice[], chosen: Int32Array, rowCount: number): Notice[] {
  if (chosen.length === rowCount || !notices.some(({ rows }) => rows)) return notices
  const isChosen = new Uint8Array(rowCount + 1)
  for (const row of chosen) isChosen[row + 1] = 1
  return notices.filter(({ rows }) => !rows || rows.some((row) => isChosen[row]))
}

function factsOf({ rowNumbers, places, plane, times, regions, survival }: Dataset): Partial<DatasetFacts> {
  return {
    used: rowNumbers.length,
    located: regions?.ids.length ?? places?.x.reduce((count, x) => count + (Number.isNaN(x) ? 0 : 1), 0) ?? 0,
    onGlobe: plane?.projection !== undefined,
    ...(times && { timeScale: times.scale, wholeDays: times.wholeDays }),
    ...(survival?.right.some((right, i) => right > survival.left[i] && right < Infinity) && { bracketed: true }),
  }
}

/** Bad input becomes the preview's `problem`, beside whatever had been learnt by then. */
export function buildDataset(
  columns: Columns,
  reading: Reading,
  isAttached: boolean,
  onStage: (stage: string) => void,
): Built {
  const { table } = columns
  const log = new Log()
  log.add({ ...table, notices: [] })
  let tableNotices = table.notices
  const facts: DatasetFacts = {
    kind: reading.as ?? 'table',
    rows: table.rowCount,
    used: 0,
    located: 0,
    onGlobe: false,
    roles: {},
    columns: table.names.map((name) => columns.info(name)),
  }
  let records: Records | undefined
  let problem: Built['preview']['problem']
  try {
    facts.kind = decideKind(columns, reading)
    facts.roles = decideRoles(columns, facts.kind, reading, log)
    if (table.rowCount === 0) throw new InputError('The file has column names but no rows. Choose a file with data.')
    const rows = chooseRows(columns, reading, log)
    tableNotices = aboutChosenRows(table.notices, rows, table.rowCount)
    records = readRecords(facts.kind, { columns, roles: facts.roles, reading, rows, isAttached, log, onStage })
  } catch (error) {
    if (!(error instanceof InputError)) throw error
    problem = { message: error.message, setting: error.setting }
  }

  const notices = [...tableNotices, ...log.notices]
  const dataset: Dataset | undefined = records && {
    kind: facts.kind,
    rows: table.rowCount,
    rowNumbers: records.rows.map((row) => row + 1),
    roles: facts.roles,
    notices,
    variables: {},
    ...records.parts,
  }
  const given = Object.fromEntries(Object.entries(reading).filter(([, value]) => value !== undefined))
  return {
    preview: {
      format: table.format,
      reading: {
        as: facts.kind,
        ...log.decided,
        ...given,
        ...(log.decided.columns && { columns: log.decided.columns }),
      },
      sheets: table.sheets,
      layers: table.layers,
      crs: records?.crs,
      facts: { ...facts, ...(dataset && factsOf(dataset)) },
      notices,
      questions: log.questions,
      problem,
    },
    dataset,
    sourcePlaces: records?.sourcePlaces,
  }
}
