/** Which rows of a long table are in view. Browsers cap an element's height, so a very long table scrolls faster. */

export const ROW_HEIGHT = 28
const MOST_TRAVEL = 8_000_000

export interface Scrolling {
  /** Rows that fit whole. */
  visible: number
  /** The greatest position of the first row in view. */
  lastFirst: number
  pixelsPerRow: number
}

export function scrollingOf(rows: number, height: number): Scrolling {
  const visible = Math.max(1, Math.floor(height / ROW_HEIGHT))
  const lastFirst = Math.max(0, rows - visible)
  return { visible, lastFirst, pixelsPerRow: Math.min(ROW_HEIGHT, MOST_TRAVEL / lastFirst) }
}

export function firstRowAt(scrollTop: number, { lastFirst, pixelsPerRow }: Scrolling): number {
  return Math.max(0, Math.min(lastFirst, Math.round(scrollTop / pixelsPerRow)))
}
