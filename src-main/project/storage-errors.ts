/** What a failure of the disk or the database means to an analyst. */
import { InputError } from '../contract/errors.ts'

const DISK_FULL = 'the disk is full. Free some space and try again'
const NOT_ALLOWED = 'permission was refused. Check its permissions, or use a folder of your own'
const DAMAGED = 'it is damaged or incomplete. Use another copy, or ask for it to be sent again'
const IN_USE = 'another program is using it. Close that program and try again'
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
  SQLITE_FULL: DISK_FULL,
  SQLITE_READONLY: 'it is read-only, or has been moved. Save the project under another name to make changes',
  SQLITE_CANTOPEN: 'it could not be opened. Check that its folder exists and that you may write there',
  SQLITE_BUSY: IN_USE,
  SQLITE_CORRUPT: DAMAGED,
  SQLITE_NOTADB: DAMAGED,
  SQLITE_IOERR: 'the disk reported an error. Check that it is connected and not full, then try again',
}

/** An InputError where the cause lies with the file, and otherwise the error as it was. */
export function explainStorageError(error: unknown, path: string): unknown {
  const code = error instanceof Error && 'code' in error ? String(error.code) : ''
  const cause = CAUSES[code.split('_').slice(0, 2).join('_')]
  return cause ? new InputError(`Could not use "${path}": ${cause}.`) : error
}

export function withStorageErrors<Value>(path: string, work: () => Value): Value {
  try {
    return work()
  } catch (error) {
    throw explainStorageError(error, path)
  }
}
