/**
 * Splits delimited text into records. The text is kept in blocks of whole records with the offsets of their cells, and
 * a cell becomes a string only when it is asked for: a string per cell would take ten times the file's size.
 */
import { checkLimit, MAX_COLUMNS, MAX_ROW_LENGTH, MAX_ROWS } from '../limits.ts'
import type { Grid } from './grid.ts'
import { Growing } from './growing.ts'

export interface Dialect {
  /** One character. A space stands for any run of spaces and tabs; empty means a single column. */
  delimiter: string
  /** For text aligned in columns: the only places in a line where a space parts two cells. */
  gutters?: ReadonlySet<number>
}

export interface TextGrid extends Grid {
  /** Lines where a quote opens a cell and is never closed. It was taken as part of the text. */
  unclosedQuotes: number[]
  /** Lines where a quoted cell starts that runs over lines which look like rows of their own. */
  doubtfulQuotes: number[]
}

interface Block {
  /** ASCII is read in place from the file's bytes, which spares a second copy of the file. */
  text: string | Buffer
  firstRecord: number
  /** For each record, its place in the text. */
  places: Offsets
  /** For each record, counted from its place: where each cell starts, and then one past the end of the last. */
  offsets: Offsets
  /** For each record and one more, where its offsets start. */
  starts: Offsets
  firstLine: number
  /** For each record, the lines since firstLine. */
  lines: Offsets
}

type Offsets = Uint8Array | Uint16Array | Uint32Array

const TAB = 9
const LF = 10
const CR = 13
const SPACE = 32
const QUOTE = 34
const EQUALS = 61
const LAST_ASCII = 126

const NOT_A_TABLE = 'Check that it is a table with one row on each line.'
const UNCLOSED = -1
const NEEDS_MORE = -2

/** Trims, unquotes, evens out line breaks, and unwraps the ="0041" by which exports keep leading zeros from Excel. */
function clean(raw: string): string {
  let text = raw.trim()
  if (text.length > 1 && text.charCodeAt(0) === QUOTE && text.charCodeAt(text.length - 1) === QUOTE) {
    text = text.slice(1, -1)
    if (text.includes('"')) text = text.replaceAll('""', '"')
    if (text.includes('\r')) text = text.replace(/\r\n?/g, '\n')
    text = text.trim()
  }
  return text.charCodeAt(0) === EQUALS && /^="[^"]*"$/.test(text) ? text.slice(2, -1).trim() : text
}

function narrowed({ values, length }: Growing<Int32Array>, largest: number): Offsets {
  return new (largest <= 0xff ? Uint8Array : largest <= 0xffff ? Uint16Array : Uint32Array)(values.subarray(0, length))
}

class Splitter {
  readonly blocks: Block[] = []
  readonly unclosedQuotes: number[] = []
  readonly doubtfulQuotes: number[] = []
  count = 0
  private line = 1
  /** The bytes of the text that is still to be taken. */
  private utf8?: Buffer
  private readonly delimiter: number
  private readonly gutters?: ReadonlySet<number>
  private readonly offsets = new Growing(Int32Array)
  private readonly starts = new Growing(Int32Array)
  private readonly places = new Growing(Int32Array)
  private readonly lines = new Growing(Int32Array)
  /** Line breaks and delimiters inside the quoted cell that was scanned last. */
  private quotedBreaks = 0
  private quotedDelimiters = 0

  constructor({ delimiter, gutters }: Dialect, utf8?: Buffer) {
    this.utf8 = utf8
    this.delimiter = delimiter === '' ? -1 : delimiter.charCodeAt(0)
    this.gutters = gutters
  }

  /** Makes a block of the whole records in the text, and returns what is left. */
  take(text: string, isLast: boolean): string {
    const { offsets, starts, places, lines } = this
    const firstLine = this.line
    offsets.length = starts.length = places.length = lines.length = 0
    let longest = 0
    let at = 0
    while (at < text.length) {
      const start = offsets.length
      const line = this.line
      const end = this.scanRecord(text, at, isLast)
      longest = Math.max(longest, (end === NEEDS_MORE ? text.length : end) - at)
      checkLimit(longest, MAX_ROW_LENGTH, 'characters in one row', NOT_A_TABLE)
      if (end === NEEDS_MORE || end === at) offsets.length = start
      else {
        starts.push(start)
        places.push(at)
        lines.push(line - firstLine)
      }
      if (end === NEEDS_MORE) break
      at = end + (text.charCodeAt(end) === CR && text.charCodeAt(end + 1) === LF ? 2 : 1)
    }
    const taken = text.slice(0, at)
    const bytes = this.utf8?.subarray(0, Buffer.byteLength(taken))
    this.utf8 = this.utf8?.subarray(bytes?.length)
    if (lines.length > 0) {
      starts.push(offsets.length)
      this.blocks.push({
        text: bytes?.length === taken.length ? bytes : text,
        firstRecord: this.count,
        firstLine,
        places: narrowed(places, at),
        offsets: narrowed(offsets, longest + 1),
        starts: narrowed(starts, offsets.length),
        lines: narrowed(lines, this.line - firstLine),
      })
      this.count += lines.length
      checkLimit(this.count - 1, MAX_ROWS, 'rows')
    }
    return text.slice(at)
  }

  /** Adds the record's offsets and returns the place of its line end. */
  private scanRecord(text: string, from: number, isLast: boolean): number {
    const { offsets, delimiter, gutters } = this
    const { length } = text
    const isSpaced = delimiter === SPACE && !gutters
    const second = isSpaced ? TAB : delimiter
    let width = 0
    let breaks = 0
    let hiddenDelimiters = 0
    let hasUnclosedQuote = false
    let at = from
    let code: number
    for (; ; at++) {
      const start = at
      code = at < length ? text.charCodeAt(at) : LF
      while (!gutters && (code === SPACE || (isSpaced && code === TAB))) code = ++at < length ? text.charCodeAt(at) : LF
      if (isSpaced && width > 0 && (code === LF || code === CR)) break
      offsets.push(start - from)
      if (++width > MAX_COLUMNS) checkLimit(width, MAX_COLUMNS, 'columns')
      if (code === QUOTE && !gutters) {
        const close = this.closingQuote(text, at, isLast)
        if (close === NEEDS_MORE) return NEEDS_MORE
        if (close === UNCLOSED) hasUnclosedQuote = true
        else {
          at = close
          breaks += this.quotedBreaks
          if (this.quotedBreaks > 0) hiddenDelimiters += this.quotedDelimiters
        }
      }
      for (; at < length; at++) {
        code = text.charCodeAt(at)
        if (code === delimiter) {
          if (!gutters || gutters.has(at - from)) break
        } else if (code <= CR && (code === LF || code === CR || code === second)) break
      }
      if (at === length || code === LF || code === CR) break
    }
    // A CR at the very end may be half of a CRLF.
    if (!isLast && (at >= length || (at === length - 1 && code === CR))) return NEEDS_MORE
    offsets.push(at + 1 - from)
    if (hasUnclosedQuote) this.unclosedQuotes.push(this.line)
    if (hiddenDelimiters > 0 && hiddenDelimiters >= breaks * (width - 1)) this.doubtfulQuotes.push(this.line)
    this.line += 1 + breaks
    return at
  }

  /**
   * The quote that ends the cell opened at `open`. Quotes inside that were not doubled are let pass within one line,
   * but across lines they show that the cell was never closed and has run into other rows.
   */
  private closingQuote(text: string, open: number, isLast: boolean): number {
    const { delimiter } = this
    const end = Math.min(text.length, open + MAX_ROW_LENGTH / 2)
    let hasLoneQuote = false
    this.quotedBreaks = this.quotedDelimiters = 0
    for (let at = open + 1; at < end; at++) {
      const code = text.charCodeAt(at)
      if (code === delimiter) this.quotedDelimiters++
      else if (code === LF || code === CR) {
        if (hasLoneQuote) return UNCLOSED
        if (code === CR || text.charCodeAt(at - 1) !== CR) this.quotedBreaks++
      } else if (code === QUOTE) {
        let after = at + 1
        if (delimiter !== SPACE) while (after < text.length && text.charCodeAt(after) === SPACE) after++
        if (after === text.length) return isLast ? at : NEEDS_MORE
        const next = text.charCodeAt(after)
        if (next === delimiter || next === LF || next === CR || (delimiter === SPACE && next === TAB)) return at
        if (next === QUOTE && after === at + 1) at++
        else if (this.quotedBreaks > 0 || text.charCodeAt(at - 1) === delimiter) return UNCLOSED
        else hasLoneQuote = true
      }
    }
    return isLast || end < text.length ? UNCLOSED : NEEDS_MORE
  }
}

/** `utf8`, if given, holds the same text as the pieces. */
export function split(pieces: Iterable<string>, dialect: Dialect, utf8?: Buffer): TextGrid {
  const splitter = new Splitter(dialect, utf8)
  let waiting: string[] = []
  let waitingLength = 0
  let unfinished = 0
  for (const piece of pieces) {
    if (waitingLength === 0) waiting = []
    waiting.push(piece)
    waitingLength += piece.length
    // A record that spans many pieces is scanned again only when its text has doubled.
    if (waitingLength < 2 * unfinished) continue
    waiting = [splitter.take(waiting.join(''), false)]
    waitingLength = unfinished = waiting[0].length
  }
  splitter.take(waiting.join(''), true)

  const { blocks, count, unclosedQuotes, doubtfulQuotes } = splitter
  const blockOf = new (blocks.length <= 0xffff ? Uint16Array : Uint32Array)(count)
  blocks.forEach((block, index) => blockOf.fill(index, block.firstRecord, block.firstRecord + block.lines.length))
  // Cells are mostly read in order, so one block decoded at a time serves nearly all of them.
  let decodedBytes: Buffer | undefined
  let decoded = ''
  const decode = (bytes: Buffer): string =>
    bytes === decodedBytes ? decoded : (decoded = (decodedBytes = bytes).toString('latin1'))
  return {
    unit: 'line',
    count,
    unclosedQuotes,
    doubtfulQuotes,
    width(record) {
      const { starts, firstRecord } = blocks[blockOf[record]]
      return starts[record - firstRecord + 1] - starts[record - firstRecord] - 1
    },
    line(record) {
      const { lines, firstLine, firstRecord } = blocks[blockOf[record]]
      return firstLine + lines[record - firstRecord]
    },
    cell(record, column) {
      const { text, places, offsets, starts, firstRecord } = blocks[blockOf[record]]
      const at = starts[record - firstRecord] + column
      if (at + 1 >= starts[record - firstRecord + 1]) return ''
      const start = places[record - firstRecord] + offsets[at]
      const end = places[record - firstRecord] + offsets[at + 1] - 1
      if (start === end) return ''
      const raw = (typeof text === 'string' ? text : decode(text)).slice(start, end)
      const first = raw.charCodeAt(0)
      const last = raw.charCodeAt(raw.length - 1)
      const isPlain = first > QUOTE && first <= LAST_ASCII && last > QUOTE && last <= LAST_ASCII
      return isPlain ? raw : clean(raw)
    },
  }
}
