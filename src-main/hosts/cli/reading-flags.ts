/** The flags that say how to read a file: one for every setting of a Reading. */
import { type Command, Option } from 'commander'
import { InputError } from '../../contract/errors.ts'
import {
  LIST_ROLES,
  type Reading,
  readingSchema,
  type ReadingSetting,
  type Role,
  type RoleColumns,
  ROLES,
} from '../../contract/reading.ts'
import { parseInput } from '../../contract/validation.ts'
import type { ReadingRequest } from '../../service/batch.ts'
import { collect, jsonOrText, numberOrText, splitPair } from './flag-values.ts'

interface Flag {
  usage: string
  help: string
  /** Turns the flag's values, one for each time it is given, into the setting. By default the last is taken. */
  read?(values: string[]): unknown
}

/** Items separated by commas, or a JSON list for items that hold commas themselves. */
function listIn(text: string): string[] {
  const parsed = jsonOrText(text)
  return Array.isArray(parsed) ? parsed.map(String) : text.split(',').map((item) => item.trim())
}

function readColumns(pairs: string[]): RoleColumns {
  const columns: RoleColumns = {}
  for (const [name, column] of pairs.map((pair) => splitPair(pair, '--col', 'ROLE=COLUMN'))) {
    const role = name as Role
    if (!ROLES.includes(role)) throw new InputError(`There is no role "${role}". Choose from: ${ROLES.join(', ')}.`)
    if (column === '') columns[role] = []
    else columns[role] = LIST_ROLES.includes(role) ? [...(columns[role] ?? []), ...listIn(column)] : [column]
  }
  return columns
}

function readWhere(pairs: string[]): Reading['where'] {
  const byColumn = Map.groupBy(
    pairs.map((pair) => splitPair(pair, '--where', 'COLUMN=VALUE')),
    ([column]) => column,
  )
  return [...byColumn].map(([column, chosen]) => ({ column, values: chosen.map(([, value]) => value) }))
}

/** Undefined for the name of a file. */
function windowIn(text: string): Reading['window'] {
  if (text === 'hull' || text === 'rectangle') return { kind: text }
  const numbers = text.split(',').map(numberOrText)
  if (!numbers.every((value) => typeof value === 'number')) return undefined
  const [xmin, ymin, xmax, ymax] = numbers
  if (numbers.length === 4 && xmin < xmax && ymin < ymax) return { kind: 'rectangle', bounds: [xmin, ymin, xmax, ymax] }
  throw new InputError(`--window needs xmin,ymin,xmax,ymax with each minimum below its maximum, not "${text}".`)
}

const last = (values: string[]): string => values[values.length - 1]
const DELIMITER_WORDS = new Map([
  ['tab', '\t'],
  ['\\t', '\t'],
  ['space', ' '],
])

const FLAGS: Record<ReadingSetting, Flag> = {
  as: { usage: '--as <kind>', help: 'intervals, points, survival, regions or table' },
  columns: {
    usage: '--col <role=column>',
    help: 'give a column a role; "role=" for none (repeatable)',
    read: readColumns,
  },
  where: { usage: '--where <column=value>', help: 'keep only the rows with this value (repeatable)', read: readWhere },
  from: { usage: '--from <time>', help: 'keep only the rows that start at or after this date or number' },
  to: { usage: '--to <time>', help: 'keep only the rows that start at or before it' },
  rows: {
    usage: '--rows <list>',
    help: 'keep only the data rows with these numbers, such as 1-40,52 (repeatable)',
    read: (values) => values.join(',').replaceAll(' ', ''),
  },
  encoding: { usage: '--encoding <name>', help: 'text encoding, such as windows-1250' },
  delimiter: {
    usage: '--delimiter <character>',
    help: 'what separates the columns; also "tab" or "space"',
    read: (values) => DELIMITER_WORDS.get(last(values)) ?? last(values),
  },
  headerRow: {
    usage: '--header-row <n>',
    help: 'the line of the column names; 0 for none',
    read: (values) => numberOrText(last(values)),
  },
  sheet: { usage: '--sheet <name>', help: 'sheet of a workbook' },
  layer: { usage: '--layer <name>', help: 'layer or file within a zip' },
  decimal: { usage: '--decimal <mark>', help: 'the decimal mark, "." or ","' },
  missing: {
    usage: '--missing <text>',
    help: 'a further text that means missing, such as -999 (repeatable)',
    read: (values) => values,
  },
  dateOrder: { usage: '--date-order <order>', help: 'dmy, mdy or ymd' },
  zone: { usage: '--zone <name>', help: 'time zone of the study, such as America/New_York' },
  ignoreOffset: { usage: '--ignore-offset', help: 'take times as local, whatever offset or Z they carry' },
  timeNumbers: { usage: '--time-numbers <kind>', help: 'plain, years, bp, serial, serial1904, epoch-s or epoch-ms' },
  reversed: { usage: '--reversed <action>', help: 'for an end before its start: set-aside, swap or start' },
  keepFarDates: { usage: '--keep-far-dates', help: 'keep dates so far from the rest that they look mistyped' },
  crs: { usage: '--crs <code>', help: 'coordinate system, such as EPSG:27700, or "planar"' },
  swapAxes: { usage: '--swap-axes', help: 'exchange x and y' },
  contiguity: { usage: '--contiguity <rule>', help: 'neighbouring regions share an "edge", or any "point"' },
  window: {
    usage: '--window <window>',
    help: 'study window: a polygon file, xmin,ymin,xmax,ymax, "hull" or "rectangle"',
    read: (values) => windowIn(last(values)),
  },
  timeUnit: { usage: '--time-unit <word>', help: 'what follow-up times are counted in, such as days' },
  event: {
    usage: '--event <value>',
    help: 'a status value that counts as the event (repeatable)',
    read: (values) => values.flatMap(listIn),
  },
}

const HELP_GROUP = 'How to read the file:'

const OPTIONS = Object.entries(FLAGS).map(([setting, flag]) => {
  const option = new Option(flag.usage, flag.help).helpGroup(HELP_GROUP)
  return { setting, flag, option: option.required ? option.argParser(collect) : option }
})

/** The flag that changes a setting, as a message names it. */
export function flagOf(setting: ReadingSetting): string {
  const usage = FLAGS[setting].usage.replace(/<(.*)>/, (_, value: string) => value.toUpperCase())
  return setting === 'zone' ? `${usage} or ${flagOf('ignoreOffset')}` : usage
}

export function addReadingFlags(command: Command, ...except: ReadingSetting[]): Command {
  for (const { setting, option } of OPTIONS) if (!except.includes(setting as ReadingSetting)) command.addOption(option)
  return command
    .addOption(new Option('--window-layer <name>', "the layer of the window's file").helpGroup(HELP_GROUP))
    .addOption(new Option('--window-crs <code>', "the coordinate system of the window's file").helpGroup(HELP_GROUP))
}

export function readingFromFlags(flags: Record<string, unknown>): ReadingRequest {
  const settings = OPTIONS.flatMap(({ setting, flag, option }) => {
    const given = flags[option.attributeName()] as string[] | true | undefined
    const value = Array.isArray(given) ? (flag.read ?? last)(given) : given
    return value === undefined ? [] : [[setting, value]]
  })
  const reading = parseInput(readingSchema, Object.fromEntries(settings), 'setting')
  const window = flags.window as string[] | undefined
  if (!window || reading.window) return { reading }
  const windowReading = parseInput(readingSchema, { layer: flags.windowLayer, crs: flags.windowCrs }, 'setting')
  return { reading, windowFile: { path: last(window), reading: windowReading } }
}
