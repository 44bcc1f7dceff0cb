/** Opens, creates and copies the SQLite file behind a project. */
import { randomBytes } from 'node:crypto'
import { closeSync, existsSync, fsyncSync, linkSync, openSync, readSync, renameSync, rmSync } from 'node:fs'
import Database from 'better-sqlite3'
import { PROJECT_EXTENSION } from '../contract/api.ts'
import { InputError } from '../contract/errors.ts'
import { APPLICATION_ID, FORMAT, MIGRATIONS } from './format.ts'

const HEADER_BYTES = 100

/** The format number in a project file's first bytes; undefined for any other file. */
export function formatOf(bytes: Uint8Array): number | undefined {
  const header = Buffer.from(bytes.subarray(0, HEADER_BYTES))
  if (header.length < HEADER_BYTES || header.toString('latin1', 0, 16) !== 'SQLite format 3\0') return undefined
  return header.readUInt32BE(68) === APPLICATION_ID ? header.readUInt32BE(60) : undefined
}

export function formatOfFile(path: string): number | undefined {
  const header = Buffer.alloc(HEADER_BYTES)
  const file = openSync(path, 'r')
  try {
    return formatOf(header.subarray(0, readSync(file, header)))
  } finally {
    closeSync(file)
  }
}

function configure(database: Database.Database): Database.Database {
  database.pragma('foreign_keys = ON')
  database.pragma('trusted_schema = OFF')
  database.pragma('cell_size_check = ON')
  // Removed rows may be confidential, and the file is made to be shared.
  database.pragma('secure_delete = ON')
  return database
}

function layOut(database: Database.Database): Database.Database {
  database.pragma('auto_vacuum = FULL')
  database.transaction(() => {
    for (const step of MIGRATIONS) database.exec(step)
    database.pragma(`application_id = ${APPLICATION_ID}`)
    database.pragma(`user_version = ${FORMAT}`)
  })()
  return database
}

/** An empty project that is not on disk yet. */
export function blankDatabase(): Database.Database {
  return layOut(configure(new Database(':memory:')))
}

function layoutOf(database: Database.Database): string {
  const objects = database.prepare("SELECT sql FROM sqlite_schema WHERE name NOT GLOB 'sqlite_*' ORDER BY name")
  return objects.pluck().all().join(';').replace(/\s+/g, ' ')
}

/** Files come from other people: one with a view or trigger of its own could make our queries do anything. */
function checkLayout(database: Database.Database, path: string): void {
  const blank = blankDatabase()
  const expected = layoutOf(blank)
  blank.close()
  if (layoutOf(database) === expected) return
  throw new InputError(`The tables in "${path}" have been altered by another program. Use another copy of the project.`)
}

/** The header is read without SQLite, so that a file that we refuse is not touched at all. */
export function openDatabase(path: string): Database.Database {
  const format = formatOfFile(path)
  if (!format) {
    throw new InputError(
      `"${path}" is not a Whenabouts project. Choose a .${PROJECT_EXTENSION} file that Whenabouts saved; a data file is imported, not opened.`,
    )
  }
  if (format > FORMAT) {
    throw new InputError(
      `"${path}" was saved by a newer version of Whenabouts (format ${format}; this version reads up to ${FORMAT}). Update Whenabouts to open it.`,
    )
  }
  const database = new Database(path, { fileMustExist: true })
  try {
    checkLayout(configure(database), path)
    return database
  } catch (error) {
    database.close()
    throw error
  }
}

/** Writes a copy beside `path` and lets `publish` put it in place, so that it appears whole or not at all. */
function writeCopy(database: Database.Database, path: string, publish: (partial: string) => void): void {
  const partial = `${path}.${randomBytes(4).toString('hex')}.partial`
  const file = openSync(partial, 'wx')
  try {
    try {
      database.prepare('VACUUM INTO ?').run(partial)
      fsyncSync(file)
    } finally {
      closeSync(file)
    }
    publish(partial)
  } finally {
    rmSync(partial, { force: true })
  }
}

/** Replaces any file at `path`. */
export function copyDatabase(database: Database.Database, path: string): void {
  writeCopy(database, path, (partial) => {
    // A journal left by a crash of the file being replaced would be played back into the new one.
    rmSync(`${path}-journal`, { force: true })
    renameSync(partial, path)
  })
}

/** Makes an empty project, unless another process gets there first. */
export function createDatabase(path: string): void {
  const blank = blankDatabase()
  writeCopy(blank, path, (partial) => {
    try {
      // Unlike a rename, a link never replaces a file.
      linkSync(partial, path)
    } catch {
      // Some file systems have no links.
      if (!existsSync(path)) renameSync(partial, path)
    }
  })
  blank.close()
}
