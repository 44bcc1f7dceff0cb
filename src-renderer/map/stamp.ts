/** Paints dots straight into pixels. With many thousands this is far faster than asking the canvas for circles. */
import type { View } from './frame.ts'
import { type Dots, radiusOf } from './places.ts'

export interface Ink {
  /** Red, green and blue of each style, one after another. */
  colours: Uint8Array
  opacity: number
  /** The radius for one record. */
  base: number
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
  const discs = Array.from({ length: 14 }, (_, records) => discOf(radiusOf(records, base)))
  for (let i = 0; i < listed.length; i++) {
    const dot = listed[i]
    const { reach, cover } = discs[Math.min(count[dot], discs.length - 1)]
    const centreX = Math.floor(u[dot] * scale - left)
    const centreY = Math.floor(v[dot] * scale - top)
    const colour = 3 * style[dot]
    let cell = 0
    for (let y = centreY - reach; y <= centreY + reach; y++) {
      for (let x = centreX - reach; x <= centreX + reach; x++) {
        const alpha = cover[cell++] * opacity
        if (alpha === 0 || x < 0 || y < 0 || x >= width || y >= height) continue
        const at = 4 * (y * width + x)
        const total = alpha + (pixels[at + 3] / 255) * (1 - alpha)
        const share = alpha / total
        pixels[at] += share * (colours[colour] - pixels[at])
        pixels[at + 1] += share * (colours[colour + 1] - pixels[at + 1])
        pixels[at + 2] += share * (colours[colour + 2] - pixels[at + 2])
        pixels[at + 3] = 255 * total
      }
    }
  }
}
