/** Bytes to a table, whatever the format. */
import type { Buffer } from 'node:buffer'
import { InputError } from '../../contract/errors.ts'
import type { Reading, ReadingSetting, SourceFile } from '../../contract/reading.ts'
import { checkSourceSize, maxUnpackedBytes } from '../limits.ts'
import type { Table } from '../table.ts'
import { Unpacker, type Entry } from './archive.ts'
import { findChosen, whichOne } from './choice.ts'
import { readDelimited } from './delimited.ts'
import { asBuffer, headOf, openText, type OnFraction } from './encoding.ts'
import { readGeoJson } from './geojson.ts'
import { findLayers, type Layer } from './layers.ts'
import { recogniseBytes, recogniseText, refuseOtherZips } from './recognise.ts'
import { readShapefile } from './shapefile.ts'
import { readWktFile } from './wkt-file.ts'
import { isWorkbook } from './workbook.ts'
import { readXlsx } from './xlsx.ts'

/** The settings that a table depends on. */
export const TABLE_SETTINGS = [
  'encoding',
  'delimiter',
  'headerRow',
  'sheet',
  'layer',
] as const satisfies ReadingSetting[]

const MAX_ARCHIVE_DEPTH = 3
const PROVISIONAL_TRIES = 5

interface Task {
  reading: Reading
  unpacker: Unpacker
  /** The number of archives around the file. */
  depth: number
  onFraction?: OnFraction
}

function readText(name: string, bytes: Buffer, { reading, onFraction }: Task): Table {
  const source = openText(bytes, reading.encoding)
  const format = recogniseText(name, headOf(source))
  const readShapes = format === 'geojson' ? readGeoJson : readWktFile
  const table =
    format === 'delimited' ? readDelimited(source, reading, onFraction) : readShapes(source.pieces(onFraction))
  return {
    ...table,
    decided: reading.encoding === undefined ? { encoding: source.encoding, ...table.decided } : table.decided,
    notices: [...source.notices(), ...table.notices],
  }
}

function readFile({ name, read }: Entry, task: Task): Table {
  const { reading, unpacker, depth, onFraction } = task
  const bytes = read()
  const format = recogniseBytes(name, bytes)
  if (format === 'text') return readText(name, bytes, task)
  if (format === 'shp' || format === 'dbf') return readShapefile({ [format]: bytes }, reading, onFraction)
  if (depth === MAX_ARCHIVE_DEPTH) {
    throw new InputError('The archive holds archives within archives. Unpack it, and open the files inside.')
  }
  const inner = { ...task, depth: depth + 1 }
  if (format === 'gzip')
    return readFile({ name: name.replace(/\.gz$/i, ''), read: () => unpacker.gunzip(bytes) }, inner)
  const entries = unpacker.unzip(bytes)
  if (isWorkbook(entries)) return readXlsx(entries, reading, onFraction)
  refuseOtherZips(name, entries)
  return readFiles(entries, inner)
}

function readLayer(layer: Layer, task: Task): Table {
  return 'file' in layer ? readFile(layer.file, task) : readShapefile(layer.readParts(), task.reading, task.onFraction)
}

/** Something to show while the analyst chooses. One layer that cannot be read must not hide the others. */
function readProvisionally(layers: Layer[], task: Task): Table {
  let refusal = ''
  for (const layer of layers.slice(0, PROVISIONAL_TRIES)) {
    try {
      return readLayer(layer, task)
    } catch (error) {
      if (!(error instanceof InputError)) throw error
      refusal ||= `The layer "${layer.name}" could not be read. ${error.message}`
    }
  }
  const names = layers.map(({ name }) => name)
  throw new InputError(`${refusal} ${whichOne(names, 'layer').text}`, 'layer')
}

function readFiles(entries: Entry[], task: Task): Table {
  const layers = findLayers(entries)
  if (layers.length === 0) {
    throw new InputError(
      'None of the files holds data. Open a CSV file, a workbook, GeoJSON, or the .shp file of a shapefile with the ' +
        'files beside it.',
    )
  }
  const names = layers.map(({ name }) => name)
  const chosen = task.reading.layer
  if (layers.length === 1 && 'file' in layers[0]) return readFile(layers[0].file, task)
  if (chosen === undefined && layers.length > 1) {
    const table = readProvisionally(layers, task)
    return { ...table, layers: names, decided: {}, questions: [whichOne(names, 'layer')] }
  }
  const layer = chosen === undefined ? layers[0] : findChosen(layers, chosen.replace(/\.shp$/i, ''), 'layer')
  const table = readLayer(layer, { ...task, reading: { ...task.reading, layer: undefined } })
  if (table.layers.length > 1) {
    throw new InputError(
      `"${layer.name}" is itself an archive of several layers. Unpack the outer archive, and open it.`,
    )
  }
  return { ...table, layers: names }
}

/** The bytes are never changed, and the table may go on reading from them. */
export async function readTable(files: SourceFile[], reading: Reading, onFraction?: OnFraction): Promise<Table> {
  const size = files.reduce((sum, { bytes }) => sum + bytes.length, 0)
  checkSourceSize(size)
  const entries = files.map(({ name, bytes }) => ({ name, read: () => asBuffer(bytes) }))
  const task = { reading, unpacker: new Unpacker(maxUnpackedBytes(size)), depth: 0, onFraction }
  const isLoneFile = files.length === 1 && !/\.(?:shp|shx|dbf|cpg)$/i.test(files[0].name)
  const table = isLoneFile ? readFile(entries[0], task) : readFiles(entries, task)
  onFraction?.(1)
  return table
}
