/** Names for files that belong to one running process, so that another can tell when they have been abandoned. */
import { createHash, randomBytes } from 'node:crypto'
import { readdirSync } from 'node:fs'
import { hostname } from 'node:os'
import { join } from 'node:path'
import { codeOf } from './storage-errors.ts'

/** A folder may be shared between computers, whose process ids mean nothing to one another. */
const HOST = createHash('sha256').update(hostname()).digest('hex').slice(0, 8)
const TAG = /\b([0-9a-f]{8})-(\d+)-[0-9a-f]{8}\.([a-z-]+)$/

export function newProcessTag(): string {
  return `${HOST}-${process.pid}-${randomBytes(4).toString('hex')}`
}

function hasEnded(pid: number): boolean {
  try {
    // Signal 0 only asks whether the process is there.
    process.kill(pid, 0)
    return false
  } catch (error) {
    return codeOf(error) === 'ESRCH'
  }
}

/** A folder that cannot be listed has no names. */
export function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder)
  } catch {
    return []
  }
}

/** This computer's files in a folder that end in a tag and one of these extensions. */
export function taggedFiles(folder: string, extensions: string[]): { path: string; isAbandoned: boolean }[] {
  return namesIn(folder).flatMap((name) => {
    const [, host, pid, extension] = TAG.exec(name) ?? []
    if (host !== HOST || !extensions.includes(extension)) return []
    return [{ path: join(folder, name), isAbandoned: hasEnded(Number(pid)) }]
  })
}
