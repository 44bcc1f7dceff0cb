/** A screenshot in 256 colours, at under half the size. */
import { readFileSync } from 'node:fs'
import { crc32, deflateSync } from 'node:zlib'
import { initWasm, Resvg } from '@resvg/resvg-wasm'
import { RASTERISER } from '../src-main/export/assets.ts'

await initWasm(readFileSync(new URL(import.meta.resolve(RASTERISER))))

/** Each pixel as 0xRRGGBB. The rasteriser serves as the decoder. */
function coloursOf(png: Buffer, width: number, height: number): Uint32Array {
  const size = `width="${width}" height="${height}"`
  const image = `<image ${size} href="data:image/png;base64,${png.toString('base64')}"/>`
  const rgba = Buffer.from(new Resvg(`<svg xmlns="http://www.w3.org/2000/svg" ${size}>${image}</svg>`).render().pixels)
  return Uint32Array.from({ length: width * height }, (_, pixel) => rgba.readUIntBE(4 * pixel, 3))
}

function distance(a: number, b: number): number {
  const along = (shift: number): number => (((a >> shift) & 255) - ((b >> shift) & 255)) ** 2
  return along(0) + along(8) + along(16)
}

/** Takes in turn the colour that is drawn worst so far, weighted by its use, so that flat areas stay exact. */
function paletteOf(pixels: Uint32Array): { palette: number[]; entryOf: Map<number, number> } {
  const counts = new Map<number, number>()
  for (const colour of pixels) counts.set(colour, (counts.get(colour) ?? 0) + 1)
  const used = [...counts].map(([colour, count]) => ({ colour, count, entry: 0, error: Infinity }))
  const palette: number[] = []
  while (palette.length < 256) {
    const { colour } = used.reduce((worst, each) =>
      each.count * each.error > worst.count * worst.error ? each : worst,
    )
    for (const each of used) {
      const error = distance(each.colour, colour)
      if (error < each.error) Object.assign(each, { error, entry: palette.length })
    }
    palette.push(colour)
  }
  return { palette, entryOf: new Map(used.map(({ colour, entry }) => [colour, entry])) }
}

function chunk(type: string, data: Uint8Array): Buffer {
  const bytes = Buffer.concat([Buffer.alloc(4), Buffer.from(type), data, Buffer.alloc(4)])
  bytes.writeUInt32BE(data.length)
  bytes.writeUInt32BE(crc32(bytes.subarray(4, -4)), bytes.length - 4)
  return bytes
}

export function withPalette(png: Buffer): Buffer {
  const [width, height] = [png.readUInt32BE(16), png.readUInt32BE(20)]
  const pixels = coloursOf(png, width, height)
  const { palette, entryOf } = paletteOf(pixels)
  // Each row starts with its filter, 0 for none.
  const rows = Buffer.alloc((width + 1) * height)
  pixels.forEach((colour, pixel) => (rows[pixel + Math.floor(pixel / width) + 1] = entryOf.get(colour) ?? 0))
  const [signature, size, eightBitIndexed] = [png.subarray(0, 8), png.subarray(16, 24), Uint8Array.of(8, 3, 0, 0, 0)]
  return Buffer.concat([
    signature,
    chunk('IHDR', Buffer.concat([size, eightBitIndexed])),
    chunk('PLTE', Uint8Array.from(palette.flatMap((colour) => [colour >> 16, colour >> 8, colour]))),
    chunk('IDAT', deflateSync(rows, { level: 9 })),
    chunk('IEND', Buffer.alloc(0)),
  ])
}
