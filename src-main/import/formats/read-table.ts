/** Bytes to a table, whatever the format. */
import { InputError } from '../../contract/errors.ts'
import type { Reading, ReadingSetting, SourceFile } from '../../contract/reading.ts'
import { checkSourceSize } from '../limits.ts'
import type { Table } from '../table.ts'
import { readDelimited } from './delimited.ts'
import { openText, type OnFraction } from './encoding.ts'

/** The settings that a table depends on. */
export const TABLE_SETTINGS = [
  'encoding',
  'delimiter',
  'headerRow',
  'sheet',
  'layer',
] as const satisfies ReadingSetting[]

export async function readTable(files: SourceFile[], reading: Reading, onFraction?: OnFraction): Promise<Table> {
  if (files.length === 0) throw new InputError('No file was given.')
  checkSourceSize(files.reduce((sum, { bytes }) => sum + bytes.length, 0))
  const source = openText(files[0].bytes, reading.encoding)
  const table = readDelimited(source, reading, onFraction)
  return { ...table, notices: [...source.notices(), ...table.notices] }
}
