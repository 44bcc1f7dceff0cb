/** A file of WKT geometries, each on a line of its own or spread over several. */
import { InputError } from '../../contract/errors.ts'
import { checkLimit, MAX_FEATURE_LENGTH } from '../limits.ts'
import type { Table } from '../table.ts'
import { ShapeCollector } from './shapes.ts'
import { split } from './split.ts'
import { parseWkt } from './wkt.ts'

function* geometryTexts(pieces: Iterable<string>): Generator<{ text: string; line: number }> {
  const lines = split(pieces, { delimiter: '' })
  let text = ''
  let first = 0
  let depth = 0
  for (let record = 0; record < lines.count; record++) {
    const line = lines.cell(record, 0)
    if (text === '') first = record
    if (line === '') continue
    text += `${line} `
    checkLimit(text.length, MAX_FEATURE_LENGTH, 'characters in one shape', 'Simplify it, or save it as a shapefile.')
    for (const [bracket] of line.matchAll(/[()]/g)) depth += bracket === '(' ? 1 : -1
    if (depth > 0 || !/(?:\)|EMPTY)$/i.test(line)) continue
    yield { text, line: lines.line(first) }
    text = ''
    depth = 0
  }
  if (text !== '') yield { text, line: lines.line(first) }
}

export function readWktFile(pieces: Iterable<string>): Table {
  const shapes = new ShapeCollector()
  let srid: number | undefined
  let rowCount = 0
  for (const { text, line } of geometryTexts(pieces)) {
    const shape = parseWkt(text)
    if (shape) shapes.add(rowCount, shape)
    else if (/^(?:SRID=\d+;)?(?:MULTI)?LINESTRING/i.test(text)) shapes.addLine(rowCount)
    else {
      throw new InputError(
        `The text that starts on line ${line} is not a whole POINT, MULTIPOINT, POLYGON or MULTIPOLYGON. ` +
          'Correct it, or export the file again.',
      )
    }
    srid ??= shape?.srid
    if (shape?.srid !== undefined && shape.srid !== srid) {
      throw new InputError(
        `Line ${line} has another SRID than those before it. Export the file in a single coordinate system.`,
      )
    }
    rowCount++
  }
  return {
    format: 'wkt',
    names: [],
    rowCount,
    cell: () => '',
    ...shapes.finish(rowCount),
    crs: srid === undefined ? undefined : { code: `EPSG:${srid}` },
    decided: {},
    questions: [],
    sheets: [],
    layers: [],
  }
}
