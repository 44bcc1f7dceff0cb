/** What a failure of the disk or the database means to an analyst. */
import { InputError } from '../contract/errors.ts'

/** The file, not what was to be put in it, is at fault: the same work may succeed later or elsewhere. */
export class StorageError extends InputError {}

const DISK_FULL = 'the disk is full. Free some space and try again'
const NOT_ALLOWED = 'permission was refused. Check its permissions, or use a folder of your own'
const DAMAGED = 'it is damaged or incomplete. Use another copy, or ask for it to be sent again'
const IN_USE = 'another program, or another Whenabouts, is using it. Let that finish or close it, then try again'
const NOT_THERE = 'there is no such file or folder. Check the path'

const CAUSES: Record<string, string> = {
  ENOENT: NOT_THERE,
  ENOTDIR: NOT_THERE,
  ENAMETOOLONG: 'its name is too long. Use a shorter one',
  EISDIR: 'it is a folder. Name a file instead',
  EACCES: NOT_ALLOWED,
  EPERM: NOT_ALLOWED,
  EROFS: NOT_ALLOWED,
  EBUSY: IN_USE,
  ENOSPC: DISK_FULL,
  EDQUOT: DISK_FULL,
  EFBIG: 'it would be larger than this disk or account allows. Use another disk',
  SQLITE_FULL: DISK_FULL,
  SQLITE_READONLY: 'it is read-only. Save the project under another name to make changes',
  SQLITE_READONLY_DIRECTORY: 'its folder is read-only. Save the project in another folder to make changes',
  SQLITE_READONLY_DBMOVED: 'it has been moved, replaced or deleted. Save the project under another name to keep it',
  SQLITE_READONLY_ROLLBACK:
    'a change to it was interrupted, and it is read-only. Copy it, with its "-journal" file, to a folder of your own',
  SQLITE_IOERR_WRITE: 'the disk is full, over its limit or not connected. Free some space and try again',
  SQLITE_CANTOPEN: 'it could not be opened. Check that its folder exists and that you may write there',
  SQLITE_BUSY: IN_USE,
  SQLITE_CORRUPT: DAMAGED,
  SQLITE_NOTADB: DAMAGED,
  SQLITE_IOERR: 'the disk reported an error. Check that it is connected and not full, then try again',
}

/** `code` is the system's or SQLite's name for the failure. */
export function storageError(code: string, path: string): StorageError | undefined {
  const cause = CAUSES[code] ?? CAUSES[code.split('_').slice(0, 2).join('_')]
  return cause === undefined ? undefined : new StorageError(`Could not use "${path}": ${cause}.`)
}

export function codeOf(error: unknown): string {
  return error instanceof Error && 'code' in error ? String(error.code) : ''
}

/** A StorageError where the cause lies with the file, and otherwise the error as it was. */
export function explainStorageError(error: unknown, path: string): unknown {
  return storageError(codeOf(error), path) ?? error
}

export function withStorageErrors<Value>(path: string, work: () => Value): Value {
  try {
    return work()
  } catch (error) {
    throw explainStorageError(error, path)
  }
}
