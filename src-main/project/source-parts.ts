/** Source files in the project, cut into parts because one SQLite value cannot hold the largest file we read. */
import { randomUUID } from 'node:crypto'
import type Database from 'better-sqlite3'
import { NEEDS_FULL_PROJECT } from '../contract/calls/keeping.ts'
import { InputError } from '../contract/errors.ts'
import type { Source, SourceFile } from '../contract/reading.ts'

const PART_BYTES = 8 << 20

/** Memory that workers can read without a copy. */
export function sharedBytes(length: number): Uint8Array {
  return new Uint8Array(new SharedArrayBuffer(length))
}

const WITHHELD = 'withheld:'

/** What stands for a source in a copy that holds results only. Unlike a hash, it cannot confirm a guess at the data. */
export function withheldSourceKey(): string {
  return WITHHELD + randomUUID()
}

export function isWithheld(key: string): boolean {
  return key.startsWith(WITHHELD)
}

export function hasSource(database: Database.Database, key: string): boolean {
  return database.prepare('SELECT 1 FROM source_parts WHERE source = ?').get(key) !== undefined
}

/** Does nothing when the source is there already. */
export function writeSource(database: Database.Database, { key, files }: Source): void {
  if (hasSource(database, key)) return
  const insert = database.prepare('INSERT INTO source_parts VALUES (?, ?, ?, ?, ?)')
  files.forEach(({ name, bytes }, file) => {
    for (let part = 0; part === 0 || part * PART_BYTES < bytes.length; part++) {
      insert.run(key, file, part, name, Buffer.from(bytes.subarray(part * PART_BYTES, (part + 1) * PART_BYTES)))
    }
  })
}

export function readSourceFiles(database: Database.Database, key: string): SourceFile[] {
  if (isWithheld(key)) throw new InputError(NEEDS_FULL_PROJECT)
  const files = database
    .prepare<[string], { file: number; name: string; size: number }>(
      'SELECT file, name, sum(length(bytes)) AS size FROM source_parts WHERE source = ? GROUP BY file ORDER BY file',
    )
    .all(key)
  if (files.length === 0) throw new InputError('The data file is no longer held. Import it again.')
  const parts = database
    .prepare<[string, number], Buffer>('SELECT bytes FROM source_parts WHERE source = ? AND file = ? ORDER BY part')
    .pluck()
  return files.map(({ file, name, size }) => {
    const bytes = sharedBytes(size)
    let offset = 0
    for (const part of parts.iterate(key, file)) {
      bytes.set(part, offset)
      offset += part.length
    }
    return { name, bytes }
  })
}

/** Says whether there were any. */
export function removeUnusedSources(database: Database.Database): boolean {
  const sql =
    'DELETE FROM source_parts WHERE source NOT IN (SELECT source FROM datasets UNION SELECT source FROM attachments)'
  return database.prepare(sql).run().changes > 0
}
