/** Paints dots straight into pixels. With many thousands this is far faster than asking the canvas for circles. */
import type { View } from './frame.ts'
import { type Dots, radiusOf } from './places.ts'

interface Ink {
  /** Red, green and blue of each style. */
  colours: number[][]
  opacity: number
  /** The radius for one record. */
  base: number
}

/** A pixel read as one little-endian word has red in its lowest byte and alpha in its highest. */
const RGB = 0xffffff
/** However faint the crowd is drawn, a stray point must be seen. */
const LONE_OPACITY = 0.35

export function wordOf([red, green, blue]: number[]): number {
  return red | (green << 8) | (blue << 16)
}

function mix(from: number, to: number, share: number): number {
  let mixed = 0
  for (let shift = 0; shift < 24; shift += 8) {
    const part = (from >> shift) & 255
    mixed |= (part + share * (((to >> shift) & 255) - part) + 0.5) << shift
  }
  return mixed
}

/** The share of each pixel that a disc covers, in a square of side 2 * reach + 1. */
function discOf(radius: number): { reach: number; cover: Float32Array } {
  const reach = Math.ceil(radius - 0.5)
  const side = 2 * reach + 1
  const cover = new Float32Array(side * side).map((_, i) =>
    Math.max(0, Math.min(1, radius + 0.5 - Math.hypot((i % side) - reach, Math.floor(i / side) - reach))),
  )
  return { reach, cover }
}

/** Lays each listed dot over `pixels`, which are RGBA with no premultiplication, `view.width` to a row. */
export function stampDots(
  pixels: Uint8ClampedArray,
  dots: Dots,
  listed: Int32Array,
  view: View,
  { colours, opacity, base }: Ink,
): void {
  const { scale, left, top, width, height } = view
  const { u, v, style, count } = dots
  const sheet = new Int32Array(pixels.buffer)
  const words = Int32Array.from(colours, wordOf)
  const firstOpacity = Math.max(opacity, LONE_OPACITY)
  const discs = Array.from({ length: 14 }, (_, records) => discOf(radiusOf(records, base)))
  for (let i = 0; i < listed.length; i++) {
    const dot = listed[i]
    const { reach, cover } = discs[Math.min(count[dot], discs.length - 1)]
    const centreX = Math.floor(u[dot] * scale - left)
    const centreY = Math.floor(v[dot] * scale - top)
    const colour = words[style[dot]]
    let cell = 0
    for (let y = centreY - reach; y <= centreY + reach; y++) {
      for (let x = centreX - reach; x <= centreX + reach; x++) {
        const covered = cover[cell++]
        if (covered === 0 || x < 0 || y < 0 || x >= width || y >= height) continue
        const at = y * width + x
        const old = sheet[at]
        const alpha = covered * (old === 0 ? firstOpacity : opacity)
        const total = 255 * alpha + (old >>> 24) * (1 - alpha)
        const mixed = old === 0 || (old & RGB) === colour ? colour : mix(old, colour, (255 * alpha) / total)
        sheet[at] = mixed | ((total + 0.5) << 24)
      }
    }
  }
}
