/** Opens, checks and migrates the SQLite file behind a project. */
import { accessSync, closeSync, constants, existsSync, openSync, readSync, statSync } from 'node:fs'
import { dirname } from 'node:path'
import Database from 'better-sqlite3'
import { PROJECT_EXTENSION } from '../contract/api.ts'
import { InputError } from '../contract/errors.ts'
import { APPLICATION_ID, FORMAT, MIGRATIONS } from './format.ts'
import { codeOf, StorageError, storageError } from './storage-errors.ts'
import { removeAbandonedFiles, removeIfAllowed } from './whole-file.ts'

/** How long to wait for another process to finish its change. */
const PATIENCE_MS = 5000
const HEADER_BYTES = 100

/** The format number in a project file's first bytes; undefined for any other file. */
export function formatOf(bytes: Uint8Array): number | undefined {
  const header = Buffer.from(bytes.subarray(0, HEADER_BYTES))
  if (header.length < HEADER_BYTES || header.toString('latin1', 0, 16) !== 'SQLite format 3\0') return undefined
  return header.readUInt32BE(68) === APPLICATION_ID ? header.readUInt32BE(60) : undefined
}

function formatOfFile(path: string): number | undefined {
  const header = Buffer.alloc(HEADER_BYTES)
  const file = openSync(path, 'r')
  try {
    return formatOf(header.subarray(0, readSync(file, header)))
  } finally {
    closeSync(file)
  }
}

export function numberPragma(database: Database.Database, name: string): number {
  return Number(database.pragma(name, { simple: true }))
}

function configure(database: Database.Database): Database.Database {
  database.pragma('foreign_keys = ON')
  database.pragma('trusted_schema = OFF')
  database.pragma('cell_size_check = ON')
  // Removed rows may be confidential, and the file is made to be shared.
  database.pragma('secure_delete = ON')
  database.pragma('temp_store = MEMORY')
  // A change is committed by deleting its journal, and that too must outlast a power cut.
  database.pragma('synchronous = EXTRA')
  return database
}

/** Call it inside a transaction. */
function migrate(database: Database.Database, from: number, to: number): void {
  for (const step of MIGRATIONS.slice(from, to)) database.exec(step)
  database.pragma(`user_version = ${to}`)
}

/** An empty project, in memory or in an empty file that nothing else knows of. */
export function blankDatabase(path: string = ':memory:', format: number = FORMAT): Database.Database {
  const database = new Database(path)
  try {
    configure(database).pragma('journal_mode = MEMORY')
    database.pragma('auto_vacuum = FULL')
    database.transaction(() => {
      database.pragma(`application_id = ${APPLICATION_ID}`)
      migrate(database, 0, format)
    })()
    return database
  } catch (error) {
    database.close()
    throw error
  }
}

function refuseNewer(format: number, path: string): void {
  if (format <= FORMAT) return
  throw new StorageError(
    `"${path}" was saved by a newer version of Whenabouts (format ${format}; this version reads up to ${FORMAT}). Update Whenabouts to open it.`,
  )
}

/** Call it inside the transaction of a change, so that a change that fails leaves the older format too. */
export function bringUpToDate(database: Database.Database): void {
  const format = numberPragma(database, 'user_version')
  refuseNewer(format, database.name)
  if (format < FORMAT) migrate(database, format, FORMAT)
}

function layoutOf(database: Database.Database): string {
  const objects = database.prepare("SELECT sql FROM sqlite_schema WHERE name NOT GLOB 'sqlite_*' ORDER BY name")
  return objects.pluck().all().join(';').replace(/\s+/g, ' ')
}

/** Files come from other people: one with a view or trigger of its own could make our queries do anything. */
function checkLayout(database: Database.Database, path: string): void {
  const blank = blankDatabase(':memory:', numberPragma(database, 'user_version'))
  const expected = layoutOf(blank)
  blank.close()
  if (layoutOf(database) === expected) return
  throw new InputError(`The tables in "${path}" have been altered by another program. Use another copy of the project.`)
}

/** SQLite notices missing pages, but would read the missing end of the last one as zeros. */
function checkLength(database: Database.Database, path: string): void {
  const length = numberPragma(database, 'page_count') * numberPragma(database, 'page_size')
  if (statSync(path).size < length) throw storageError('SQLITE_CORRUPT', path)
}

/** Gives undefined, at once, where `work` would have to wait for another process. */
export function unlessBusy<Value>(database: Database.Database, work: () => Value): Value | undefined {
  database.pragma('busy_timeout = 0')
  try {
    return work()
  } catch (error) {
    if (codeOf(error).startsWith('SQLITE_BUSY')) return undefined
    throw error
  } finally {
    database.pragma(`busy_timeout = ${PATIENCE_MS}`)
  }
}

/**
 * SQLite plays back and removes the journal of a change that reached the file, but leaves that of one that did not.
 * While the lock for writing is ours, no journal can be in use.
 */
function removeIdleJournal(database: Database.Database, path: string): void {
  const journal = `${path}-journal`
  if (!existsSync(journal) || isReadOnly(path)) return
  unlessBusy(database, () => database.transaction(() => removeIfAllowed(journal)).immediate())
}

/** The file is marked read-only, which holds for an administrator too, or it or its folder is not ours to write. */
export function isReadOnly(path: string): boolean {
  try {
    for (const each of [path, dirname(path)]) accessSync(each, constants.W_OK)
    return (statSync(path).mode & 0o222) === 0
  } catch (error) {
    return codeOf(error) !== 'ENOENT'
  }
}

/** The header is read without SQLite, so that a file that we refuse is not touched at all. */
export function openDatabase(path: string): Database.Database {
  const format = formatOfFile(path)
  if (!format) {
    throw new InputError(
      `"${path}" is not a Whenabouts project. Choose a .${PROJECT_EXTENSION} file that Whenabouts saved; a data file is imported, not opened.`,
    )
  }
  refuseNewer(format, path)
  const database = new Database(path, { fileMustExist: true, timeout: PATIENCE_MS })
  try {
    configure(database).transaction(() => {
      checkLayout(database, path)
      checkLength(database, path)
    })()
    removeIdleJournal(database, path)
    removeAbandonedFiles(dirname(path))
    return database
  } catch (error) {
    database.close()
    throw error
  }
}
