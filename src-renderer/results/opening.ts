/** Decides what goes above the first figure, so that the figure is seen whole without scrolling. */
import type { Result } from '../../src-main/contract/result.ts'
import { isMap } from '../../src-figures/figure.ts'

/** The page's padding, and a figure's title, legend and caption, in pixels. */
export const TRIMMINGS = 118
const WANTED_FIGURE_HEIGHT = 225
/** A map is no wider than it is tall, and so needs more height than a chart. */
const WANTED_MAP_HEIGHT = 360
const VERDICT_HEIGHT = 62
const LINE_HEIGHT = 19.5
const LETTER_WIDTH = 6.7

export interface Opening {
  /** How many findings come before the figure. The rest follow it. */
  findings: number
  /** Whether the warnings come before it in full, and not as a pointer to them. */
  warnings: boolean
}

/** Heights are guessed from the lengths of the texts; the figure's own height makes up the difference. */
export function openingOf({ findings, notices, convergence, blocks }: Result, width: number, room: number): Opening {
  const first = blocks.find(({ placement = 'main' }) => placement === 'main')
  if (!first) return { findings: findings.length, warnings: true }
  const heightOf = (text: string, across: number): number =>
    LINE_HEIGHT * Math.ceil((text.length * LETTER_WIDTH) / across) + 4
  const warningsHeight = notices.reduce(
    (total, { level, text }) => total + (level === 'warning' ? heightOf(text, width - 130) + 14 : 0),
    0,
  )

  let spare =
    room -
    TRIMMINGS -
    (isMap(first) ? WANTED_MAP_HEIGHT : WANTED_FIGURE_HEIGHT) -
    heightOf(findings[0] ?? '', 0.84 * width)
  if (convergence.status === 'unconverged') spare -= VERDICT_HEIGHT
  const warnings = warningsHeight <= Math.max(0, spare)
  spare -= warnings ? warningsHeight : LINE_HEIGHT
  let count = 1
  while (count < findings.length && (spare -= heightOf(findings[count], width)) >= 0) count++
  return { findings: count, warnings }
}
