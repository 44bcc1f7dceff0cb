/** Which characters a font file has, from its `cmap` table (OpenType 1.9; WOFF 2.0). */
import { closeSync, openSync, readSync } from 'node:fs'
import { brotliDecompressSync } from 'node:zlib'

export type Coverage = (codePoint: number) => boolean

/** Format 4: runs of characters, each with an offset to its glyphs. Glyph 0 is the box for a missing one. */
function basicPlane(table: Buffer): Coverage {
  const stride = table.readUInt16BE(6)
  return (code) => {
    for (let run = 0; run < stride && code <= 0xffff; run += 2) {
      if (table.readUInt16BE(14 + run) < code) continue
      const [start, delta, offset] = [1, 2, 3].map((list) => table.readUInt16BE(16 + list * stride + run))
      if (start > code) return false
      if (offset === 0) return (code + delta) % 0x10000 !== 0
      return table.readUInt16BE(16 + 3 * stride + run + offset + 2 * (code - start)) !== 0
    }
    return false
  }
}

/** Format 12: runs of characters from all of Unicode. */
function allPlanes(table: Buffer): Coverage {
  const end = 16 + 12 * table.readUInt32BE(12)
  return (code) => {
    for (let run = 16; run < end && table.readUInt32BE(run) <= code; run += 12)
      if (table.readUInt32BE(run + 4) >= code) return true
    return false
  }
}

function coverageOf(cmap: Buffer): Coverage {
  const tables = Array.from({ length: cmap.readUInt16BE(2) }, (_, i) => 4 + 8 * i)
    .filter((at) => cmap.readUInt16BE(at) === 0 || (cmap.readUInt16BE(at) === 3 && cmap.readUInt16BE(at + 2) > 0))
    .map((at) => cmap.subarray(cmap.readUInt32BE(at + 4)))
  const [full, basic] = [12, 4].map((format) => tables.find((table) => table.readUInt16BE(0) === format))
  return full ? allPlanes(full) : basic ? basicPlane(basic) : () => false
}

export function woff2Coverage(font: Buffer): Coverage {
  let at = 48
  const readLength = (): number => {
    let value = 0
    do value = 128 * value + (font[at] & 127)
    while (font[at++] & 128)
    return value
  }
  let [offset, cmap] = [0, 0]
  for (let table = font.readUInt16BE(12); table > 0; table--) {
    const [known, version] = [font[at] & 63, font[at++] >> 6]
    if (known === 63) at += 4
    if (known === 0) cmap = offset
    const length = readLength()
    // The tables glyf and loca are transformed unless their version is 3, and the others unless it is 0.
    offset += version === (known === 10 || known === 11 ? 3 : 0) ? length : readLength()
  }
  return coverageOf(brotliDecompressSync(font.subarray(at, at + font.readUInt32BE(20))).subarray(cmap))
}

/** Reads only the one table, and of a collection the first font. A font of pictures alone has nothing to draw with. */
export function fileCoverage(path: string): Coverage {
  const file = openSync(path, 'r')
  const read = (position: number, length: number): Buffer => {
    const bytes = Buffer.alloc(length)
    return bytes.subarray(0, readSync(file, bytes, 0, length, position))
  }
  try {
    const head = read(0, 16)
    const start = head.toString('latin1', 0, 4) === 'ttcf' ? head.readUInt32BE(12) : 0
    const directory = read(start + 12, 16 * read(start + 4, 2).readUInt16BE())
    const entries = new Map<string, number>()
    for (let at = 0; at < directory.length; at += 16) entries.set(directory.toString('latin1', at, at + 4), at)
    const cmap = entries.get('cmap')
    const hasOutlines = (entries.has('glyf') || entries.has('CFF ')) && !entries.has('sbix') && !entries.has('COLR')
    if (cmap === undefined || !hasOutlines) return () => false
    return coverageOf(read(directory.readUInt32BE(cmap + 8), Math.min(1 << 24, directory.readUInt32BE(cmap + 12))))
  } finally {
    closeSync(file)
  }
}
