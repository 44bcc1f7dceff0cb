/** An uncompressed little-endian TIFF of 64-bit floats, with one strip for each band (TIFF 6.0). */
import { utf8 } from './markup.ts'

/** A text is ASCII to TIFF. GDAL reads it as UTF-8. */
export type TagValue = string | Uint16Array | Uint32Array | Float64Array

const HEADER_BYTES = 8
const ENTRY_BYTES = 12

function fieldOf(value: TagValue): { type: number; count: number; bytes: Uint8Array } {
  if (typeof value === 'string') {
    const bytes = utf8(`${value}\0`)
    return { type: 2, count: bytes.length, bytes }
  }
  const type = value instanceof Uint16Array ? 3 : value instanceof Uint32Array ? 4 : 12
  return { type, count: value.length, bytes: new Uint8Array(value.buffer) }
}

/** Each band runs row by row from the top. */
export function tiffOf(width: number, height: number, bands: Float64Array[], more: [number, TagValue][]): Uint8Array {
  const bandBytes = 8 * width * height
  const forEachBand = (value: number): Uint16Array => new Uint16Array(bands.length).fill(value)
  const tags: [number, TagValue][] = [
    [256, Uint32Array.of(width)],
    [257, Uint32Array.of(height)],
    [258, forEachBand(64)], // BitsPerSample
    [259, Uint16Array.of(1)], // Compression: none
    [262, Uint16Array.of(1)], // PhotometricInterpretation: black is zero
    [273, Uint32Array.from(bands, (_, band) => HEADER_BYTES + band * bandBytes)], // StripOffsets
    [277, Uint16Array.of(bands.length)], // SamplesPerPixel
    [278, Uint32Array.of(height)], // RowsPerStrip
    [279, new Uint32Array(bands.length).fill(bandBytes)], // StripByteCounts
    [284, Uint16Array.of(2)], // PlanarConfiguration: band after band
    [339, forEachBand(3)], // SampleFormat: floating point
    ...more,
  ]
  if (bands.length > 1) tags.push([338, new Uint16Array(bands.length - 1)]) // ExtraSamples: of no set meaning

  const start = HEADER_BYTES + bands.length * bandBytes
  const header = Buffer.from([0x49, 0x49, 42, 0, 0, 0, 0, 0])
  header.writeUInt32LE(start, 4)
  const directory = Buffer.alloc(2 + ENTRY_BYTES * tags.length + 4)
  directory.writeUInt16LE(tags.length)
  const overflow: Uint8Array[] = []
  let free = start + directory.length
  for (const [index, [tag, value]] of tags.sort(([a], [b]) => a - b).entries()) {
    const { type, count, bytes } = fieldOf(value)
    const at = 2 + ENTRY_BYTES * index
    directory.writeUInt16LE(tag, at)
    directory.writeUInt16LE(type, at + 2)
    directory.writeUInt32LE(count, at + 4)
    if (bytes.length <= 4) directory.set(bytes, at + 8)
    else {
      // A longer value lies after the directory, at an even offset.
      directory.writeUInt32LE(free, at + 8)
      overflow.push(bytes, new Uint8Array(bytes.length % 2))
      free += bytes.length + (bytes.length % 2)
    }
  }
  return Buffer.concat([header, ...bands.map(({ buffer }) => new Uint8Array(buffer)), directory, ...overflow])
}
