/** The PNG format (ISO/IEC 15948), as far as figures need it. */
import { crc32, deflateSync } from 'node:zlib'
import type { Pixels } from '../../../src-figures/pen.ts'

const SIGNATURE = Buffer.from('89504e470d0a1a0a', 'hex')
/** The signature and the IHDR chunk. */
const HEAD_BYTES = 33
const INCHES_PER_METRE = 1 / 0.0254

function words(...values: number[]): Buffer {
  const bytes = Buffer.alloc(4 * values.length)
  values.forEach((value, i) => bytes.writeUInt32BE(value, 4 * i))
  return bytes
}

function chunk(type: string, ...parts: Uint8Array[]): Buffer {
  const body = Buffer.concat([Buffer.from(type), ...parts])
  return Buffer.concat([words(body.length - 4), body, words(crc32(body))])
}

export function encodePng({ data, width, height }: Pixels): Buffer {
  const stride = 4 * width
  // Each row starts with its filter, 0 for none.
  const rows = Buffer.alloc((stride + 1) * height)
  for (let y = 0; y < height; y++) rows.set(data.subarray(y * stride, (y + 1) * stride), y * (stride + 1) + 1)
  const eightBitRgba = Uint8Array.of(8, 6, 0, 0, 0)
  return Buffer.concat([
    SIGNATURE,
    chunk('IHDR', words(width, height), eightBitRgba),
    chunk('IDAT', deflateSync(rows)),
    chunk('IEND'),
  ])
}

/** Tells a word processor or a publisher how large the picture is in print. */
export function withResolution(png: Uint8Array, dpi: number): Buffer {
  const perMetre = Math.round(dpi * INCHES_PER_METRE)
  const resolution = chunk('pHYs', words(perMetre, perMetre), Uint8Array.of(1))
  return Buffer.concat([png.subarray(0, HEAD_BYTES), resolution, png.subarray(HEAD_BYTES)])
}
