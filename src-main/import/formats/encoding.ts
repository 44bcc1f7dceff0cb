/** Bytes to text, in pieces, since a large file does not fit in one string. */
import { Buffer, isAscii, isUtf8 } from 'node:buffer'
import iconv from 'iconv-lite'
import { InputError } from '../../contract/errors.ts'
import type { Notice } from '../../contract/notice.ts'

export type OnFraction = (fraction: number) => void

export interface TextSource {
  encoding: string
  /** The text from its start, without a byte-order mark or an end-of-file mark. */
  pieces(onFraction?: OnFraction): Generator<string, void>
  /** The same text as bytes, where the file is strict UTF-8. */
  utf8?: Buffer
  /** Complete once the pieces have been read. */
  notices(): Notice[]
}

/** Node keeps Latin-1 strings of over a megabyte outside V8's heap, where the garbage collector never copies them. */
const PIECE_BYTES = 1200 * 1024
/** ASCII is not kept as text, so its pieces are small enough to be collected as soon as they have been split. */
const ASCII_PIECE_BYTES = 32 * 1024
const LINE_SEARCH_BYTES = 64 * 1024

const BYTE_ORDER_MARKS: [encoding: string, mark: number[]][] = [
  ['utf-8', [0xef, 0xbb, 0xbf]],
  ['utf-32le', [0xff, 0xfe, 0, 0]],
  ['utf-32be', [0, 0, 0xfe, 0xff]],
  ['utf-16le', [0xff, 0xfe]],
  ['utf-16be', [0xfe, 0xff]],
]

/** In bytes read as Latin-1: a well-formed UTF-8 sequence (captured), or else one stray byte. */
const SEQUENCE_OR_STRAY = /([\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3})|[\x80-\xff]/g

/** The same memory, with Buffer's methods. */
export function asBuffer(bytes: Uint8Array): Buffer {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length)
}

export function isKnownEncoding(name: string): boolean {
  return !/^(base64|hex)$/i.test(name.replace(/[^a-z\d]/gi, '')) && iconv.encodingExists(name)
}

export function checkEncoding(name: string): string {
  if (isKnownEncoding(name)) return name
  throw new InputError(
    `"${name}" is not a known text encoding. Choose one such as utf-8, windows-1252, windows-1250 or shift_jis.`,
    'encoding',
  )
}

export function assumedEncodingNotice(example: string | undefined): Notice {
  const sample = example === undefined ? '' : `, which gives "${example}"`
  return {
    level: 'warning',
    text: `The text is not UTF-8, so it was read as Windows-1252 (Western European)${sample}. If letters look wrong, choose another encoding.`,
    setting: 'encoding',
  }
}

export function undecodableNotice(encoding: string): Notice {
  return {
    level: 'warning',
    text: `Some bytes are not valid ${encoding} text and are shown as \ufffd. Choose another encoding if letters look wrong.`,
    setting: 'encoding',
  }
}

/** The first word that has a letter beyond ASCII. */
export function accentedWord(text: string): string | undefined {
  return /\w{0,20}[^\0-\x7f][^\s,;|"]{0,20}/.exec(text)?.[0]
}

/** UTF-16 or UTF-32 without a mark: digits, separators and line ends have zero bytes in fixed places. */
function wideEncoding(bytes: Uint8Array): string | undefined {
  const groups = Math.min(bytes.length >> 2, 1024)
  const zeros = [0, 0, 0, 0]
  for (let at = 0; at < 4 * groups; at++) if (bytes[at] === 0) zeros[at % 4]++
  const [a, b, c, d] = zeros.map((count) => count / groups)
  if (d === 1 && c > 0.5 && a < 0.2) return 'utf-32le'
  if (a === 1 && b > 0.5 && d < 0.2) return 'utf-32be'
  if (Math.min(b, d) > 0.15 && a + c < (b + d) / 4) return 'utf-16le'
  if (Math.min(a, c) > 0.15 && b + d < (a + c) / 4) return 'utf-16be'
  return undefined
}

/** Pieces that end with a line where they can, and never part a UTF-8 sequence. */
function* slices(buffer: Buffer, size: number = PIECE_BYTES): Generator<Buffer> {
  for (let start = 0; start < buffer.length;) {
    let end = start + size
    end += buffer.subarray(end, end + LINE_SEARCH_BYTES).indexOf('\n') + 1
    for (let extra = 0; extra < 3 && (buffer[end] & 0xc0) === 0x80; extra++) end++
    yield buffer.subarray(start, end)
    start = end
  }
}

/** Whether text that is not strict UTF-8 is UTF-8 with a few stray bytes, as after an edit in an older program. */
export function isMostlyUtf8(buffer: Buffer): boolean {
  let sequences = 0
  let strays = 0
  for (const slice of slices(buffer)) {
    for (const match of slice.toString('latin1').matchAll(SEQUENCE_OR_STRAY)) {
      if (match[1]) sequences++
      else strays++
      if (sequences + strays > 10_000) return sequences >= strays
    }
  }
  return sequences >= strays
}

function decodeMixed(slice: Buffer): string {
  return slice
    .toString('latin1')
    .replace(SEQUENCE_OR_STRAY, (bytes, sequence) =>
      iconv.decode(Buffer.from(bytes, 'latin1'), sequence ? 'utf-8' : 'windows-1252', { stripBOM: false }),
    )
}

/** DOS ends a file with Ctrl-Z, and some programs pad it with zeros. */
function withoutEndMarks(text: string): string {
  let end = text.length
  while (text[end - 1] === '\x1a' || text[end - 1] === '\0') end--
  return text.slice(0, end)
}

export function openText(bytes: Uint8Array, chosen?: string): TextSource {
  const buffer = asBuffer(bytes)
  const marked = BYTE_ORDER_MARKS.find(([, mark]) => mark.every((byte, at) => bytes[at] === byte))?.[0]
  const known = chosen === undefined ? (marked ?? wideEncoding(bytes)) : checkEncoding(chosen)
  const encoding = known ?? (isUtf8(buffer) || isMostlyUtf8(buffer) ? 'utf-8' : 'windows-1252')
  const isAssumed = known === undefined && encoding !== 'utf-8'
  const isUtf8Text = /^utf-?8$/i.test(encoding)
  const body = buffer.subarray(marked === 'utf-8' ? 3 : 0)
  let example: string | undefined
  let hasStrayBytes = false
  let hasUndecodable = false

  function* decoded(onFraction?: OnFraction): Generator<string> {
    const decoder = iconv.getDecoder(encoding as iconv.Encoding)
    for (const slice of slices(body)) {
      onFraction?.((slice.byteOffset - body.byteOffset) / body.length)
      if (!isUtf8Text) {
        const piece = decoder.write(slice)
        hasUndecodable ||= piece.includes('\ufffd')
        if (isAssumed) example ??= accentedWord(piece)
        // Passing through Latin-1 lets V8 hold Latin text at one byte a character.
        yield /[\u0100-\uffff]/.test(piece) ? piece : Buffer.from(piece, 'latin1').toString('latin1')
      } else if (isAscii(slice)) {
        for (const small of slices(slice, ASCII_PIECE_BYTES)) yield small.toString('latin1')
      } else if (isUtf8(slice)) yield slice.toString()
      else {
        hasStrayBytes = true
        yield decodeMixed(slice)
      }
    }
    const rest = decoder.end()
    if (rest) yield rest
  }

  function* pieces(onFraction?: OnFraction): Generator<string, void> {
    // End marks can fill more than the last piece, so pieces are held back until text follows them.
    let held = ''
    for (const piece of decoded(onFraction)) {
      if (withoutEndMarks(piece) === '' && held.length < PIECE_BYTES) held += piece
      else {
        if (held !== '') yield held
        held = piece
      }
    }
    yield withoutEndMarks(held)
  }

  function notices(): Notice[] {
    if (isAssumed) return [assumedEncodingNotice(example)]
    if (hasUndecodable) return [undecodableNotice(encoding)]
    const text =
      'Some bytes of the text are not valid UTF-8, and were read as Windows-1252 (Western European) letters. ' +
      'If letters look wrong, choose another encoding.'
    return hasStrayBytes ? [{ level: 'warning', text, setting: 'encoding' }] : []
  }

  return { encoding, pieces, notices, utf8: isUtf8Text && isUtf8(body) ? body : undefined }
}

/** The first half megabyte or more. */
export function headOf(source: TextSource): string {
  let head = ''
  for (const piece of source.pieces()) if ((head += piece).length >= PIECE_BYTES / 2) break
  return head
}
