import { readdirSync, readFileSync } from 'node:fs'
import { strToU8, zipSync } from 'fflate'
import type { Reading, SourceFile } from '../../../src-main/contract/reading.ts'
import { readTable } from '../../../src-main/import/formats/read-table.ts'
import type { Table } from '../../../src-main/import/table.ts'
import { fixturePath } from '../../support/shared-data.ts'

export const SEEDED = { seed: 1, numRuns: 300 }

export function read(content: string | Uint8Array, reading: Reading = {}, name = 'data.csv') {
  return readTable([{ name, bytes: typeof content === 'string' ? strToU8(content) : content }], reading)
}

/** A file of the input cases, or the files in one of their folders whose names start so. */
export function inputFiles(name: string, start?: string): SourceFile[] {
  const names =
    start === undefined ? [''] : readdirSync(fixturePath(`inputs/${name}`)).filter((n) => n.startsWith(start))
  return names.map((inner) => ({
    name: inner || name,
    bytes: readFileSync(fixturePath(inner ? `inputs/${name}/${inner}` : `inputs/${name}`)),
  }))
}

export function rowsOf(table: Table) {
  return Array.from({ length: table.rowCount }, (_, row) => table.names.map((_, column) => table.cell(column, row)))
}

export function said(table: Table) {
  return [...table.notices, ...table.questions].map(({ text }) => text).join('\n')
}

export function pointsOf({ geometry }: Table) {
  if (geometry?.type !== 'points') throw new Error('The table has no points.')
  return Array.from(geometry.rows, (row, at) => [row, geometry.x[at], geometry.y[at]])
}

export function shapesOf({ geometry }: Table) {
  if (geometry?.type !== 'polygons') throw new Error('The table has no polygons.')
  return geometry.shapes
}

export function zip(files: Record<string, string | Uint8Array>) {
  const entries = Object.entries(files).map(([name, data]) => [name, typeof data === 'string' ? strToU8(data) : data])
  return Buffer.from(zipSync(Object.fromEntries(entries), { mtime: new Date(2024, 0, 1) }))
}

function escapeXml(text: string) {
  return text.replace(/[<&"]/g, (mark) => `&#${mark.charCodeAt(0)};`)
}

/** A cell is a text, a number, a number with a format code, or the XML of the cell after its place. */
export type SheetCell = string | number | [number, string] | { xml: string }

export function workbookParts(sheets: Record<string, SheetCell[][]>, { is1904 = false, hidden = '' } = {}) {
  const codes = ['General']
  const cellXml = (cell: SheetCell, place: string) => {
    if (cell === '') return ''
    if (typeof cell === 'string') return `<c r="${place}" t="inlineStr"><is><t>${escapeXml(cell)}</t></is></c>`
    if (typeof cell === 'number') return `<c r="${place}"><v>${cell}</v></c>`
    if (Array.isArray(cell)) return `<c r="${place}" s="${codes.push(cell[1]) - 1}"><v>${cell[0]}</v></c>`
    return `<c r="${place}" ${cell.xml}</c>`
  }
  const rowXml = (cells: SheetCell[], row: number) =>
    `<row r="${row + 1}">${cells.map((cell, at) => cellXml(cell, `${String.fromCharCode(65 + at)}${row + 1}`)).join('')}</row>`
  const names = Object.keys(sheets)
  const parts = Object.fromEntries(
    names.map((name, at) => [
      `xl/s${at}.xml`,
      `<worksheet><sheetData>${sheets[name].map(rowXml).join('')}</sheetData></worksheet>`,
    ]),
  )
  const listed = names.map(
    (name, at) => `<sheet name="${name}" r:id="r${at}"${name === hidden ? ' state="hidden"' : ''}/>`,
  )
  const related = names.map((_, at) => `<Relationship Id="r${at}" Type="a/worksheet" Target="s${at}.xml"/>`)
  const formats = codes.map((code, at) => `<numFmt numFmtId="${164 + at}" formatCode="${escapeXml(code)}"/>`)
  const styles = codes.map((_, at) => `<xf numFmtId="${164 + at}"/>`)
  parts['xl/workbook.xml'] =
    `<workbook><workbookPr date1904="${is1904}"/><sheets>${listed.join('')}</sheets></workbook>`
  parts['xl/_rels/workbook.xml.rels'] =
    `<Relationships>${related.join('')}<Relationship Id="s" Type="a/styles" Target="/xl/styles.xml"/></Relationships>`
  parts['xl/styles.xml'] =
    `<styleSheet><numFmts>${formats.join('')}</numFmts><cellXfs>${styles.join('')}</cellXfs></styleSheet>`
  return parts
}

function packed(integers: number[], doubles: number[]) {
  return Buffer.concat([
    new Uint8Array(Int32Array.from(integers).buffer),
    new Uint8Array(Float64Array.from(doubles).buffer),
  ])
}

export const pointRecord = (position: number[]) => packed([1], position)

export function polygonRecord(rings: number[][][]) {
  const starts = rings.map((_, at) => rings.slice(0, at).flat().length)
  return Buffer.concat([
    packed([5], [0, 0, 0, 0]),
    packed([rings.length, rings.flat().length, ...starts], rings.flat(2)),
  ])
}

export function shpFile(type: number, records: Buffer[]) {
  const bytes = Buffer.concat([
    Buffer.alloc(100),
    ...records.flatMap((record, at) => [packed([at + 1, record.length / 2], []).swap32(), record]),
  ])
  bytes.writeInt32BE(9994, 0)
  bytes.writeInt32BE(bytes.length / 2, 24)
  bytes.writeInt32LE(type, 32)
  return bytes
}

export function dbfFile(fields: [name: string, type: string, length: number][], rows: string[][]) {
  const header = Buffer.alloc(33 + 32 * fields.length)
  header[0] = 3
  header.writeUInt32LE(rows.length, 4)
  header.writeUInt16LE(header.length, 8)
  header.writeUInt16LE(
    fields.reduce((sum, [, , length]) => sum + length, 1),
    10,
  )
  fields.forEach(([name, type, length], at) => {
    header.write(name.padEnd(11, '\0') + type, 32 + 32 * at)
    header[48 + 32 * at] = length
  })
  header[header.length - 1] = 0x0d
  const padded = (cell: string, at: number) => Buffer.concat([Buffer.from(cell), Buffer.alloc(255, ' ')], fields[at][2])
  return Buffer.concat([header, ...rows.flatMap((cells) => [Buffer.from(' '), ...cells.map(padded)])])
}
