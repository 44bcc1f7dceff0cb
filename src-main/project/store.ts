/** An open project database: its transactions and queries, with failures of the disk explained. */
import { realpathSync, statSync } from 'node:fs'
import type Database from 'better-sqlite3'
import { bringUpToDate, isReadOnly, numberPragma, unlessBusy } from './database.ts'
import { StorageError, storageError, withStorageErrors } from './storage-errors.ts'

function identityOf(path: string): string | undefined {
  try {
    const { dev, ino } = statSync(path, { bigint: true })
    // Some network disks number no files.
    return ino === 0n ? realpathSync.native(path) : `${dev} ${ino}`
  } catch {
    return undefined
  }
}

export function isSameFile(one: string, other: string): boolean {
  const identity = identityOf(one)
  return identity !== undefined && identity === identityOf(other)
}

export class Store {
  readonly database: Database.Database
  /** Absent for a project that is held in memory or is still being written. */
  readonly path?: string
  private readonly name: string
  private readonly identity?: string
  private holdsScraps = false

  /** `name` is what messages call it. */
  constructor(database: Database.Database, path?: string, name: string = path ?? 'the untitled project') {
    this.database = database
    this.path = path
    this.name = name
    this.identity = path && identityOf(path)
  }

  use<Value>(work: () => Value): Value {
    return withStorageErrors(this.name, work)
  }

  /** Several queries that see the file as it is at one moment. */
  read<Value>(work: () => Value): Value {
    return this.use(() => (this.database.inTransaction ? work() : this.database.transaction(work)()))
  }

  /** Several changes that are written together or not at all. */
  change<Value>(work: () => Value): Value {
    if (this.database.inTransaction) return this.use(work)
    this.checkWritable()
    const migrated = (): Value => {
      bringUpToDate(this.database)
      return work()
    }
    this.holdsScraps = false
    const value = this.use(() => this.database.transaction(migrated).immediate())
    if (this.holdsScraps) this.rewrite()
    return value
  }

  /**
   * SQLite overwrites a removed row, but not the pieces of it that were left behind when it moved between pages. Call
   * this during a change to have the whole file written afresh after it.
   */
  scrub(): void {
    this.holdsScraps = true
  }

  /** Why no change could be saved, if none could. */
  obstacle(): 'moved' | 'read-only' | undefined {
    if (this.path === undefined) return undefined
    if (identityOf(this.path) !== this.identity) return 'moved'
    return isReadOnly(this.path) ? 'read-only' : undefined
  }

  checkWritable(): void {
    const obstacle = this.obstacle()
    if (obstacle) throw storageError(obstacle === 'moved' ? 'SQLITE_READONLY_DBMOVED' : 'SQLITE_READONLY', this.name)
  }

  /** A number that changes when another process changes the file. Undefined while it is doing so. */
  version(): number | undefined {
    return this.use(() => unlessBusy(this.database, () => numberPragma(this.database, 'data_version')))
  }

  /** What to select from. A table that the file's format lacks reads as an empty one. */
  table(name: 'notes' | 'results_only'): string {
    const format = this.use(() => numberPragma(this.database, 'user_version'))
    return format >= 2 ? name : '(SELECT NULL AS dataset, NULL AS analysis, NULL AS text WHERE 0)'
  }

  all<Row>(sql: string, ...values: unknown[]): Row[] {
    return this.use(() => this.database.prepare<unknown[], Row>(sql).all(...values))
  }

  /** Returns the id of the row inserted, if any. */
  run(sql: string, ...values: unknown[]): number {
    return this.change(() => Number(this.database.prepare(sql).run(...values).lastInsertRowid))
  }

  private rewrite(): void {
    try {
      // The working copy has only what remains, and may be larger than the memory.
      this.use(() => this.database.exec('PRAGMA temp_store = FILE; VACUUM'))
    } catch (error) {
      // The change itself is saved. It may have been made to free a full disk, which has no room for the copy.
      if (!(error instanceof StorageError)) throw error
    } finally {
      this.database.pragma('temp_store = MEMORY')
    }
  }
}
