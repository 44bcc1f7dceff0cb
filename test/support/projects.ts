/** Project files for tests. */
import { copyFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import Database from 'better-sqlite3'
import { FORMAT } from '../../src-main/project/format.ts'
import { ProjectFile } from '../../src-main/project/project-file.ts'
import { scratchFolder } from './product.ts'
import { fixturePath } from './shared-data.ts'

/** A copy of a format's fixture (one dataset, two analyses), alone in its folder, after any damage done to it in SQL. */
export function projectFixture(sql = '', format = FORMAT): string {
  const path = join(scratchFolder(), 'copy.whenabouts')
  copyFileSync(fixturePath(`projects/format-${format}.whenabouts`), path)
  if (sql) new Database(path).exec(sql).close()
  return path
}

export function fileIn(folder: string, name: string, text: string): string {
  writeFileSync(join(folder, name), text)
  return join(folder, name)
}

export function inProject<Value>(path: string, work: (project: ProjectFile) => Value): Value {
  const project = ProjectFile.open(path)
  try {
    return work(project)
  } finally {
    project.close()
  }
}

/** Asks SQLite, without the product's code. */
export function query(path: string, sql: string): any[] {
  const database = new Database(path, { readonly: true })
  try {
    return database.prepare(sql).all()
  } finally {
    database.close()
  }
}

/** Every row of every table. */
export function contentsOf(path: string) {
  const tables = query(path, "SELECT name FROM sqlite_schema WHERE type = 'table' AND name NOT GLOB 'sqlite_*'")
  const sorted = (rows: any[]) => rows.map((row) => JSON.stringify(row)).sort()
  return Object.fromEntries(tables.map(({ name }) => [name, sorted(query(path, `SELECT * FROM ${name}`))]))
}
