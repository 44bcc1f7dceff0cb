/** Tells the user's other instances which project this one has open, by a note in the data folder. It locks nothing. */
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { newProcessTag, taggedFiles } from '../project/process-tag.ts'
import { isSameFile } from '../project/store.ts'
import { removeIfAllowed } from '../project/whole-file.ts'

export class Presence {
  private readonly folder: string
  private readonly own: string

  constructor(home: string) {
    this.folder = join(home, 'open')
    this.own = join(this.folder, `${newProcessTag()}.open`)
  }

  declare(path: string | undefined): void {
    if (path === undefined) return removeIfAllowed(this.own)
    try {
      mkdirSync(this.folder, { recursive: true, mode: 0o700 })
      writeFileSync(this.own, path)
    } catch {
      // The others then go unwarned, and SQLite's own locks still keep every change.
    }
  }

  isOpenElsewhere(project: string): boolean {
    return taggedFiles(this.folder, ['open']).some(({ path, isAbandoned }) => {
      if (isAbandoned) removeIfAllowed(path)
      if (isAbandoned || path === this.own) return false
      try {
        return isSameFile(readFileSync(path, 'utf8'), project)
      } catch {
        // That instance has just closed.
        return false
      }
    })
  }
}
