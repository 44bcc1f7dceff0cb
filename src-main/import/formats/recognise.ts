/** Tells formats apart by their content, and refuses those that cannot be read with a way out. */
import type { Buffer } from 'node:buffer'
import { InputError } from '../../contract/errors.ts'
import type { Entry } from './archive.ts'
import { isDbf } from './dbf.ts'
import { isShp } from './shp.ts'

type Refusal = [pattern: RegExp, kind: string, remedy: string]

const SAVE_AS_TABLE = 'Open it in your spreadsheet program and save it as .xlsx or CSV.'
const EXPORT_LAYER = 'In your GIS, export the layer as a shapefile or GeoJSON.'
const EXPORT_CSV = 'Export the table as CSV.'
const ASK_FOR_TABLE = 'Get the table itself, as CSV or .xlsx.'
const COMPOUND_FILE = '\xd0\xcf\x11\xe0'

/** By the first bytes, read as Latin-1. */
const BINARY_REFUSALS: Refusal[] = [
  [new RegExp(`^${COMPOUND_FILE}`), 'an older Excel workbook (.xls) or another Office document', SAVE_AS_TABLE],
  [/^SQLite format 3\0.{52}GP/s, 'a GeoPackage', EXPORT_LAYER],
  [
    /^SQLite format 3\0/,
    'an SQLite database',
    `If it is a Whenabouts project, open it as one. Otherwise export the table as CSV.`,
  ],
  [/^%PDF-/, 'a PDF document', ASK_FOR_TABLE],
  [/^(?:\x89PNG|\xff\xd8\xff|GIF8[79]a|II\*\0|MM\0\*|RIFF.{4}WEBP)/s, 'an image', ASK_FOR_TABLE],
  [
    /^(?:7z\xbc\xaf|Rar!|BZh\d1AY|\xfd7zXZ|\x28\xb5\x2f\xfd|.{257}ustar[ \0])/s,
    'an archive other than zip',
    'Unpack it, and open the files inside.',
  ],
  [/^(?:RD[XA]\d\n|X\n\0\0\0)/, 'an R data file', EXPORT_CSV],
  [/^\$FL[23]@/, 'an SPSS data file', EXPORT_CSV],
  [/^<stata_dta>/, 'a Stata data file', EXPORT_CSV],
  [/^(?:HEADER RECORD\*{7}|\0{12}\xc2\xea\x81)/, 'a SAS data file', EXPORT_CSV],
  [/^PAR1[^\w ,;]/, 'a Parquet file', EXPORT_CSV],
  [/^.{4}Standard (?:Jet|ACE) DB/s, 'an Access database', EXPORT_CSV],
]

const TEXT_REFUSALS: Refusal[] = [
  [/^\s*<[^]*<kml\b|^\s*<kml\b/i, 'a KML file', EXPORT_LAYER],
  [/^\s*<[^]*<(?:gpx|gml:\w+)\b|^\s*<gpx\b/i, 'a GPX or GML file', EXPORT_LAYER],
  [
    /^\s*<(?:!doctype html|html|table|head|meta|body|div)\b/i,
    'a web page',
    `If it holds the table, open it in your spreadsheet program and save it as CSV.`,
  ],
  [/^\s*<\?xml/, 'an XML document', 'Export the data as CSV, .xlsx or GeoJSON.'],
  [/^\{\\rtf/, 'a rich-text document', ASK_FOR_TABLE],
  [/^\s*(?:PROJ|GEOG|GEOD|COMPD_|COMPOUND)CR?S\[/, 'only the coordinate system of a shapefile', 'Open the .shp file.'],
]

/** By the name of an entry. */
const ZIP_REFUSALS: Refusal[] = [
  [/^META-INF\/manifest\.xml$/, 'an OpenDocument file (.ods)', SAVE_AS_TABLE],
  [/^xl\/workbook\.bin$/, 'a binary Excel workbook (.xlsb)', SAVE_AS_TABLE],
  [/^Index\/Document\.iwa$/, 'an Apple Numbers document', 'Export it from Numbers as Excel or CSV.'],
  [/^(?:word\/document|ppt\/presentation)\.xml$/, 'a Word or PowerPoint document', ASK_FOR_TABLE],
  [/^doc\.kml$/, 'a KMZ file', EXPORT_LAYER],
  [/\.gdbtable$/, 'a file geodatabase', EXPORT_LAYER],
]

const WKT_START = /^\s*(?:SRID=\d+;\s*)?(?:MULTI)?(?:POINT|POLYGON|LINESTRING)\s*(?:ZM|Z|M)?\s*(?:\(\s*[-+.\d(]|EMPTY)/i

function refuseAny(refusals: Refusal[], name: string, clues: string[]): void {
  const [, kind, remedy] = refusals.find(([pattern]) => clues.some((clue) => pattern.test(clue))) ?? []
  if (kind) throw new InputError(`"${name}" is ${kind}, which cannot be read as data. ${remedy}`)
}

export function recogniseBytes(name: string, bytes: Buffer): 'zip' | 'gzip' | 'shp' | 'dbf' | 'text' {
  const head = bytes.toString('latin1', 0, 512)
  if (head.startsWith('PK\x03\x04') || head.startsWith('PK\x05\x06')) return 'zip'
  if (head.startsWith('\x1f\x8b')) return 'gzip'
  if (isShp(bytes)) return 'shp'
  if (head.startsWith(COMPOUND_FILE) && bytes.includes('EncryptedPackage', 0, 'utf16le')) {
    throw new InputError(`"${name}" is protected by a password. Open it in Excel and save a copy without the password.`)
  }
  refuseAny(BINARY_REFUSALS, name, [head])
  return isDbf(bytes) ? 'dbf' : 'text'
}

export function refuseOtherZips(name: string, entries: Entry[]): void {
  refuseAny(
    ZIP_REFUSALS,
    name,
    entries.map((entry) => entry.name),
  )
}

/** Text has a control character here and there at most. Those that serve as separators are not counted. */
function isBinary(head: string): boolean {
  let controls = 0
  for (let at = 0; at < head.length; at++) {
    const code = head.charCodeAt(at)
    if (code < 9 || (code > 13 && code < 27)) controls++
  }
  return controls > 2 + head.length / 100
}

/** `head` is the start of the text. */
export function recogniseText(name: string, head: string): 'geojson' | 'wkt' | 'delimited' {
  const start = head.slice(0, 4096)
  if (head.trim() === '' && head.length < 4096) throw new InputError(`"${name}" is empty.`)
  if (isBinary(start)) {
    throw new InputError(
      `"${name}" is not text, nor any format that can be read. Save the data as CSV, .xlsx, a shapefile or GeoJSON.`,
    )
  }
  refuseAny(TEXT_REFUSALS, name, [start])
  const body = start
    .replace(/^(?:\s*(?:\/\/|```).*\n)+/, '')
    .replace('\x1e', '')
    .trimStart()
  if (/^(?:\[\s*)*\{\s*["}]/.test(body) || (/\.(?:geo)?json[ls]?$/i.test(name) && /^[[{]/.test(body))) return 'geojson'
  // A geometry with further cells after it is a table without names.
  return WKT_START.test(start) && !/\)\s*[,;|\t]\s*[^\s(E]/.test(start) ? 'wkt' : 'delimited'
}
