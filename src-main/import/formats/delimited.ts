/** CSV and its kin, and tables pasted from the clipboard. */
import type { Notice } from '../../contract/notice.ts'
import type { Reading } from '../../contract/reading.ts'
import type { Table } from '../table.ts'
import { chooseDialect, SINGLE_COLUMN } from './dialect.ts'
import { headOf, type OnFraction, type TextSource } from './encoding.ts'
import { listOfLines, tableOfGrid } from './grid-table.ts'
import { split, type TextGrid } from './split.ts'

const HEAD_LENGTH = 90_000
const FEWEST_HEAD_LINES = 10
/** The line by which a file tells Excel its separator. Excel pads it like any other when it saves. */
const SEPARATOR_LINE = /^"?sep=([^\r\n])"?[,;\t ]*(?=[\r\n])/i

function* withoutStart(pieces: Iterable<string>, length: number): Generator<string> {
  for (const piece of pieces) {
    yield piece.slice(length)
    length = 0
  }
}

/** The first lines, without one that was cut. Long lines need more of the text. */
function headLines(source: TextSource): string {
  const head = headOf(source)
  const lineEnds = /[\r\n]+/g
  for (let count = 1; lineEnds.test(head); count++) {
    if (count >= FEWEST_HEAD_LINES && lineEnds.lastIndex >= HEAD_LENGTH) return head.slice(0, lineEnds.lastIndex)
  }
  return head
}

function quoteNotices({ unclosedQuotes, doubtfulQuotes }: TextGrid): Notice[] {
  const faults: [lines: number[], text: string][] = [
    [unclosedQuotes, 'opens a cell but does not close it. It was kept as part of the text.'],
    [
      doubtfulQuotes,
      'opens a cell that runs over further lines, which look like rows of their own. They were read as part of that ' +
        'cell. If they are rows, remove the quotation mark.',
    ],
  ]
  return faults
    .filter(([lines]) => lines.length > 0)
    .map(([lines, text]) => ({ level: 'warning', text: `A quotation mark on ${listOfLines('line', lines)} ${text}` }))
}

export function readDelimited(source: TextSource, reading: Reading, onFraction?: OnFraction): Table {
  const head = headLines(source)
  const [hint = '', hinted] = SEPARATOR_LINE.exec(head) ?? []
  const dialect = chooseDialect(head.slice(hint.length), reading.delimiter ?? hinted)
  const grid = split(
    withoutStart(source.pieces(onFraction), hint.length),
    dialect,
    source.utf8?.subarray(Buffer.byteLength(hint)),
  )
  const table = tableOfGrid(grid, reading.headerRow)
  const hintNotices: Notice[] = hint ? [{ level: 'info', text: 'Skipped line 1, which names the separator.' }] : []
  return {
    ...table,
    format: 'delimited',
    decided: {
      ...table.decided,
      ...(reading.delimiter === undefined && { delimiter: dialect.delimiter || SINGLE_COLUMN }),
    },
    notices: [...hintNotices, ...quoteNotices(grid), ...table.notices],
    sheets: [],
    layers: [],
  }
}
