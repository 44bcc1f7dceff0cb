/** The small pictures, 16 by 12 pixels, that stand for marks in a legend, and the labels along a colour ramp. */
import type { ColourScale } from './colour-scale.ts'
import type { LegendItem } from './figure.ts'

const LETTER_WIDTH = 6.5

function circle(radius: number): string {
  return `M${8 - radius} 6a${radius} ${radius} 0 1 0 ${2 * radius} 0a${radius} ${radius} 0 1 0 ${-2 * radius} 0`
}

export const KEY_SHAPES: Record<LegendItem['mark'], { path: string; filled?: boolean; dash?: string }> = {
  line: { path: 'M0 6h16' },
  dashed: { path: 'M0 6h16', dash: '6 3' },
  dotted: { path: 'M0 6h16', dash: '2 2' },
  area: { path: 'M1 1h14v10H1z', filled: true },
  hatched: { path: 'M1 6l5-5M2 11L12 1M8 11l7-7' },
  outline: { path: 'M2 1.5h12v9H2z' },
  ellipse: { path: 'M1 6a7 4 0 1 0 14 0a7 4 0 1 0-14 0' },
  dot: { path: circle(3), filled: true },
  'large-dot': { path: circle(5.5), filled: true },
  ring: { path: circle(3) },
  cross: { path: 'M5 3l6 6m0-6l-6 6' },
  tick: { path: 'M8 2v8' },
  whisker: { path: 'M8 0v12' },
}

/** Every other one is left out where they would touch. */
export function rampTicks(scale: ColourScale, width: number): { label: string; at: number }[] {
  const all = scale.ticks.map(({ value, label }) => ({
    label: label.replace(/^0\.0+$/, '0'),
    at: width * scale.fractionOf(value),
  }))
  const isCrowded = all.slice(1).some(({ label, at }, i) => at - all[i].at < LETTER_WIDTH * label.length + 2)
  return all.filter((_, i) => !isCrowded || i % 2 === 0)
}
