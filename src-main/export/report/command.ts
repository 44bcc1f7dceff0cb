/** The commands that give a stored result again, written for a POSIX shell. */
import { DEFAULT_CHAINS, type Recipe } from '../../contract/analysis.ts'
import { LIST_ROLES, type Reading, type Role } from '../../contract/reading.ts'

/** A flag and any value. Undefined stands for a setting that no flag can give. */
type Flags = string[][] | undefined

const LINE_LENGTH = 78
const MOST_LETTERS = 4000
/** Sources that the program makes itself, which are on nobody's disk. */
const UNSAVED_SOURCES = ['Pasted table.txt', 'simulated.csv']

function quoted(word: string): string {
  return /^[\w@%+:,./-][\w@%+=:,./-]*$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`
}

function asPath(name: string): string {
  return name.startsWith('-') ? `./${name}` : name
}

function commandOf(groups: string[][]): string {
  const lines = ['whenabouts']
  for (const group of groups.map((words) => words.map(quoted).join(' '))) {
    if (lines[lines.length - 1].length + group.length < LINE_LENGTH) lines[lines.length - 1] += ` ${group}`
    else lines.push(`  ${group}`)
  }
  return lines.join(' \\\n')
}

function isJson(text: string): boolean {
  try {
    JSON.parse(text)
    return true
  } catch {
    return false
  }
}

/** Bare where the command line reads that back the same, and otherwise JSON. */
function listText(items: string[]): string {
  const isBare = items.every((item) => item !== '' && item === item.trim() && !/[,[]/.test(item))
  return isBare ? items.join(',') : JSON.stringify(items)
}

function columnFlags(columns: NonNullable<Reading['columns']>): Flags {
  const entries = Object.entries(columns).map(([role, names]) => ({
    role,
    names,
    isList: LIST_ROLES.includes(role as Role),
  }))
  if (entries.some(({ names, isList }) => !isList && names.length > 1)) return undefined
  return entries.map(({ role, names, isList }) => ['--col', `${role}=${isList ? listText(names) : (names[0] ?? '')}`])
}

function whereFlags(where: NonNullable<Reading['where']>): Flags {
  const isPlain = where.every(({ column, values }) => /^[^=]+$/.test(column) && values.length > 0)
  if (!isPlain || new Set(where.map(({ column }) => column)).size < where.length) return undefined
  return where.flatMap(({ column, values }) => values.map((value) => ['--where', `${column}=${value}`]))
}

function windowFlags(window: NonNullable<Reading['window']>): Flags {
  if (window.kind === 'polygon') return undefined
  return [['--window', (window.kind === 'rectangle' && window.bounds?.join(',')) || window.kind]]
}

/** Any other setting that is a word, a number or a switch has the flag of its own name. */
const SPECIAL: { [Setting in keyof Reading]: (value: NonNullable<Reading[Setting]>) => Flags } = {
  as: () => [],
  columns: columnFlags,
  where: whereFlags,
  window: windowFlags,
  delimiter: (sign) => [['--delimiter', sign === '\t' ? 'tab' : sign]],
  missing: (texts) => texts.map((text) => ['--missing', text]),
  event: (values) => (values.length > 0 ? [['--event', listText(values)]] : undefined),
}

function settingFlags(setting: string, value: unknown): Flags {
  if (value === undefined) return []
  const special = SPECIAL[setting as keyof Reading] as ((value: unknown) => Flags) | undefined
  if (special) return special(value)
  const flag = `--${setting.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`
  if (value === true) return [[flag]]
  return typeof value === 'string' || typeof value === 'number' ? [[flag, String(value)]] : undefined
}

function fileWords(files: string[], hasData: boolean): Flags {
  if (!hasData) return []
  const main = files.length === 1 ? files[0] : files.find((name) => /\.shp$/i.test(name))
  return main === undefined || UNSAVED_SOURCES.includes(main) ? undefined : [[asPath(main)]]
}

/** `whenabouts fit`, where flags can say all of the recipe. Its options must be the resolved ones. */
export function fitCommand(recipe: Recipe, files: string[], hasData: boolean): string | undefined {
  const { model, reading, options, run, attachments = {} } = recipe
  if (run.minIterations !== undefined || Object.keys(attachments).length > 0) return undefined
  const chains = run.chains === DEFAULT_CHAINS ? undefined : run.chains
  const parts = [
    [['fit', model]],
    fileWords(files, hasData),
    ...Object.entries(reading).map(([setting, value]) => settingFlags(setting, value)),
    Object.entries(options).map(([name, value]) => [
      '--set',
      `${name}=${typeof value === 'string' && !isJson(value) ? value : JSON.stringify(value)}`,
    ]),
    ...Object.entries({ ...run, chains }).map(([setting, value]) => settingFlags(setting, value)),
  ]
  if (parts.includes(undefined)) return undefined
  const groups = parts.flatMap((part) => part ?? [])
  const text = groups.flat().join('')
  // What cannot be seen cannot be trusted to survive printing and copying.
  return text.length > MOST_LETTERS || /[\p{C}\p{Zl}\p{Zp}]/u.test(text) ? undefined : commandOf(groups)
}

export function rerunCommand(file: string, analysis: number): string {
  return commandOf([
    ['rerun', asPath(file)],
    ['--analysis', String(analysis)],
  ])
}
