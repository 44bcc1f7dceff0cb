/** The attribute table of a shapefile: dBASE III, with the binary fields of Visual FoxPro. */
import { Buffer, isAscii } from 'node:buffer'
import iconv from 'iconv-lite'
import { InputError } from '../../contract/errors.ts'
import type { Notice } from '../../contract/notice.ts'
import { DAY, toLocalIso } from '../../contract/wall-clock.ts'
import { listOf } from '../../contract/wording.ts'
import { checkLimit, MAX_ROWS } from '../limits.ts'
import { dbfEncoding } from './dbf-encoding.ts'
import { uniqueNames } from './names.ts'

export interface DbfFile {
  names: string[]
  /** The number of whole records, and the number that the header promises. */
  count: number
  declared: number
  encoding: string
  notices: Notice[]
  isDeleted(record: number): boolean
  cell(column: number, record: number): string
  isNumeric(column: number): boolean
}

interface Field {
  name: Buffer
  type: string
  /** Within a record. */
  start: number
  length: number
}

const VERSIONS = [0x03, 0x04, 0x05, 0x30, 0x31, 0x32, 0x43, 0x83, 0x8b, 0xf5]
const DESCRIPTOR = 32
const END_OF_FIELDS = 0x0d
const DELETED = 0x2a
const SPACE = 0x20
const JULIAN_DAY_OF_1970 = 2_440_588
const SAMPLE_CELLS = 5000
/** Field types with their lengths, where these are fixed. */
const READABLE = /^(?:[CVNFDL]\d+|I4|[BYT]8)$/

export function isDbf(bytes: Buffer): boolean {
  return bytes.length > 64 && VERSIONS.includes(bytes[0]) && bytes[2] <= 12 && bytes[3] <= 31 && bytes[42] === 0
}

function damaged(): InputError {
  return new InputError('The .dbf file, which holds the columns, is damaged. Copy or export it again.')
}

function readFields(bytes: Buffer, headerLength: number, recordLength: number): Field[] {
  const descriptors: Buffer[] = []
  for (let at = DESCRIPTOR; at + DESCRIPTOR <= headerLength && bytes[at] !== END_OF_FIELDS; at += DESCRIPTOR) {
    descriptors.push(bytes.subarray(at, at + DESCRIPTOR))
  }
  // Some programs keep the high byte of a long text's length where numbers keep their decimals.
  const wideLength = (field: Buffer): number =>
    field.toString('latin1', 11, 12) === 'C' ? field.readUInt16LE(16) : field[16]
  const hasWideText = descriptors.reduce((sum, field) => sum + wideLength(field), 1) === recordLength
  let end = 1
  const fields = descriptors.map((field) => {
    const length = hasWideText ? wideLength(field) : field[16]
    const name = field.subarray(0, 11)
    end += length
    return {
      name: name.includes(0) ? name.subarray(0, name.indexOf(0)) : name,
      type: field.toString('latin1', 11, 12).toUpperCase(),
      start: end - length,
      length,
    }
  })
  if (end > recordLength) throw damaged()
  return fields
}

/** Without the zeros that pad it to the field's decimals. Stars stand for no value. */
function plainNumber(text: string): string {
  if (/^\*+$/.test(text)) return ''
  const number = text.replace(',', '.')
  return /^[-+]?\d+\.\d*$/.test(number) ? number.replace(/\.?0*$/, '') : number
}

function plainDate(text: string): string {
  return /^[0 ]*$/.test(text) ? '' : text.replace(/^(\d{4})(\d\d)(\d\d)$/, '$1-$2-$3')
}

function julianDateTime(day: number, milliseconds: number): string {
  if (day < 1_721_426 || day > 5_373_483) return ''
  return toLocalIso((day - JULIAN_DAY_OF_1970) * DAY + (milliseconds % DAY)).replace('T', ' ')
}

/** A field's width may cut the last letter of UTF-8 text in two. */
function withoutCutLetter(cell: Buffer): Buffer {
  const cut = /[\xc2-\xf4]$|[\xe0-\xf4][\x80-\xbf]$|[\xf0-\xf4][\x80-\xbf]{2}$/.exec(cell.toString('latin1'))
  return cut && !isAscii(cell.subarray(0, cut.index)) ? cell.subarray(0, cut.index) : cell
}

export function openDbf(bytes: Buffer, chosen?: string, cpg?: string): DbfFile {
  if (bytes.length < DESCRIPTOR) throw damaged()
  const declared = bytes.readUInt32LE(4)
  const headerLength = bytes.readUInt16LE(8)
  const recordLength = bytes.readUInt16LE(10)
  if (headerLength < DESCRIPTOR || headerLength > bytes.length) throw damaged()
  const allFields = readFields(bytes, headerLength, recordLength).filter(({ type }) => type !== '0')
  const fields = allFields.filter(({ type, length }) => READABLE.test(`${type}${length}`))
  const count = Math.min(declared, Math.floor((bytes.length - headerLength) / recordLength))
  checkLimit(count, MAX_ROWS, 'rows')

  const sample = fields.map(({ name }) => name)
  const texts = isAscii(bytes.subarray(headerLength)) ? [] : fields.filter(({ type }) => type === 'C' || type === 'V')
  for (let record = 0; record < count && sample.length < SAMPLE_CELLS; record++) {
    for (const { start, length } of texts) {
      const at = headerLength + record * recordLength + start
      const cell = bytes.subarray(at, at + length)
      if (!isAscii(cell)) sample.push(withoutCutLetter(cell))
    }
  }
  const spaced = Buffer.concat(sample.flatMap((cell) => [cell, Buffer.of(SPACE, SPACE)]))
  const [encoding, notices] = dbfEncoding({ chosen, cpg, languageByte: bytes[29], sample: spaced })

  function textAt(start: number, length: number): string {
    let end = start
    let bits = 0
    for (let at = start; at < start + length && bytes[at] !== 0; at++) {
      bits |= bytes[at]
      if (bytes[at] !== SPACE) end = at + 1
    }
    return (
      bits < 0x80 ? bytes.toString('latin1', start, end) : iconv.decode(bytes.subarray(start, end), encoding)
    ).trim()
  }

  function cell(column: number, record: number): string {
    const { type, start, length } = fields[column]
    const at = headerLength + record * recordLength + start
    if (type === 'I') return String(bytes.readInt32LE(at))
    if (type === 'B') return String(bytes.readDoubleLE(at))
    if (type === 'Y') return String(Number(bytes.readBigInt64LE(at)) / 10_000)
    if (type === 'T') return julianDateTime(bytes.readUInt32LE(at), bytes.readUInt32LE(at + 4))
    const text = textAt(at, length)
    if (type === 'N' || type === 'F') return plainNumber(text)
    if (type === 'D') return plainDate(text)
    if (type === 'L') return /^[TY]/i.test(text) ? 'TRUE' : /^[FN]/i.test(text) ? 'FALSE' : ''
    return text
  }

  const nameOf = ({ name }: Field): string => iconv.decode(name, encoding)
  const named = uniqueNames(fields.map(nameOf))
  const unread = allFields.filter((field) => !fields.includes(field)).map((field) => `"${nameOf(field)}"`)
  if (unread.length > 0) {
    notices.push({
      level: 'warning',
      text: `Memo and binary columns cannot be read, and were left out: ${listOf(unread)}.`,
    })
  }
  return {
    names: named.names,
    count,
    declared,
    encoding,
    notices: [...notices, ...named.notices],
    isDeleted: (record) => bytes[headerLength + record * recordLength] === DELETED,
    cell,
    isNumeric: (column) => 'NFIBY'.includes(fields[column].type),
  }
}
