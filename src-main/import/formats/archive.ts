/** Zip and gzip. Only the entries that are asked for are unpacked, each checked against its size and checksum. */
import { isUtf8, type Buffer } from 'node:buffer'
import { crc32, gunzipSync, inflateRawSync } from 'node:zlib'
import iconv from 'iconv-lite'
import { InputError } from '../../contract/errors.ts'
import { checkLimit, formatMegabytes, MAX_ZIP_ENTRIES } from '../limits.ts'

/** A file that may still be packed. */
export interface Entry {
  name: string
  read(): Buffer
}

const END_RECORD = 'PK\x05\x06'
const END_RECORD_64 = 'PK\x06\x06'
const DIRECTORY_ENTRY = 0x02014b50
const LOCAL_HEADER = 0x04034b50
const SEE_ZIP64 = 0xffffffff
const ENCRYPTED = 1
const STORED = 0
const DEFLATED = 8
const SMALLEST_CHUNK = 64

interface Listing {
  name: string
  flags: number
  method: number
  checksum: number
  size: number
  packedSize: number
  offset: number
}

function damaged(): InputError {
  return new InputError('The archive or workbook is damaged or incomplete. Download, copy or save it again.')
}

function readNumber(bytes: Buffer, at: number, length: 2 | 4 | 8): number {
  if (at < 0 || at + length > bytes.length) throw damaged()
  return length === 8 ? Number(bytes.readBigUInt64LE(at)) : bytes.readUIntLE(at, length)
}

/** Sizes and offset, with those that overflow 32 bits taken in turn from the ZIP64 extra field. */
function widened(numbers: number[], extra: Buffer): number[] {
  if (!numbers.includes(SEE_ZIP64)) return numbers
  let at = 0
  while (readNumber(extra, at, 2) !== 1) at += 4 + readNumber(extra, at + 2, 2)
  at -= 4
  return numbers.map((number) => (number === SEE_ZIP64 ? readNumber(extra, (at += 8), 8) : number))
}

function readDirectory(zip: Buffer): Listing[] {
  const end = zip.lastIndexOf(END_RECORD, undefined, 'latin1')
  if (end < 0) throw damaged()
  let count = readNumber(zip, end + 10, 2)
  let at = readNumber(zip, end + 16, 4)
  const end64 = count === 0xffff || at === SEE_ZIP64 ? zip.lastIndexOf(END_RECORD_64, end, 'latin1') : -1
  if (end64 >= 0) {
    count = readNumber(zip, end64 + 32, 8)
    at = readNumber(zip, end64 + 48, 8)
  }
  checkLimit(count, MAX_ZIP_ENTRIES, 'files packed in it', 'Unpack it, and open only the files that you need.')
  return Array.from({ length: count }, () => {
    const field = (offset: number, length: 2 | 4): number => readNumber(zip, at + offset, length)
    if (field(0, 4) !== DIRECTORY_ENTRY) throw damaged()
    const nameEnd = at + 46 + field(28, 2)
    const extraEnd = nameEnd + field(30, 2)
    const rawName = zip.subarray(at + 46, nameEnd)
    const name = (isUtf8(rawName) ? rawName.toString() : iconv.decode(rawName, 'cp437'))
      .replaceAll('\\', '/')
      .normalize()
    const [size, packedSize, offset] = widened(
      [field(24, 4), field(20, 4), field(42, 4)],
      zip.subarray(nameEnd, extraEnd),
    )
    const listing = { name, flags: field(8, 2), method: field(10, 2), checksum: field(16, 4), size, packedSize, offset }
    at = extraEnd + field(32, 2)
    return listing
  })
}

/** Unpacks one source, with one allowance for all that comes out of it, archives within archives included. */
export class Unpacker {
  private readonly allowance: number
  private unpacked = 0

  constructor(allowance: number) {
    this.allowance = allowance
  }

  private tooLarge(): InputError {
    return new InputError(
      `The file unpacks to more than ${formatMegabytes(this.allowance)}, the most allowed for a packed file of its ` +
        'size. Unpack it yourself, or save the table as CSV, and open that.',
    )
  }

  private spend(size: number): void {
    if (this.unpacked + size > this.allowance) throw this.tooLarge()
    this.unpacked += size
  }

  private extract(zip: Buffer, { flags, method, checksum, size, packedSize, offset }: Listing): Buffer {
    if (flags & ENCRYPTED) {
      throw new InputError('The archive is protected by a password. Unpack it, and open the files inside.')
    }
    if (method !== STORED && method !== DEFLATED) {
      throw new InputError('The archive is packed in a way that cannot be read. Unpack it, and open the files inside.')
    }
    this.spend(size)
    if (readNumber(zip, offset, 4) !== LOCAL_HEADER) throw damaged()
    const start = offset + 30 + readNumber(zip, offset + 26, 2) + readNumber(zip, offset + 28, 2)
    let bytes = zip.subarray(start, start + packedSize)
    try {
      // One chunk of the declared size saves a copy, and stops an entry that is larger than it says.
      if (method === DEFLATED)
        bytes = inflateRawSync(bytes, { maxOutputLength: size + 1, chunkSize: size + SMALLEST_CHUNK })
    } catch {
      throw damaged()
    }
    if (bytes.length !== size || crc32(bytes) !== checksum) throw damaged()
    return bytes
  }

  unzip(zip: Buffer): Entry[] {
    return readDirectory(zip)
      .filter(({ name }) => !name.endsWith('/'))
      .map((listing) => ({ name: listing.name, read: () => this.extract(zip, listing) }))
  }

  gunzip(packed: Buffer): Buffer {
    const room = Math.max(1, this.allowance - this.unpacked)
    // The size in the trailer is only a hint: it may lie, and covers only the last of several joined files.
    const hint = Math.min(room, readNumber(packed, packed.length - 4, 4))
    let bytes: Buffer
    try {
      bytes = gunzipSync(packed, { maxOutputLength: room, chunkSize: hint + 65_536 })
    } catch (error) {
      throw error instanceof RangeError ? this.tooLarge() : damaged()
    }
    this.spend(bytes.length)
    return bytes
  }
}
