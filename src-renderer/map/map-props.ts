/** What a map shows, and what the analyst can do on it. */
import type { Snippet } from 'svelte'
import type { ColourScale } from '../../src-figures/colour-scale.ts'
import type { Bounds, Position } from '../../src-figures/map/frame.ts'
import type { Layer } from '../../src-figures/map/layer.ts'
import type { Scene } from '../../src-figures/map/scene.ts'
import type { WindowChoice } from '../../src-main/contract/reading.ts'

export interface MapProps {
  name: string
  scene: Scene
  compact?: boolean
  /** It sits in a report, which scrolls and has the legend, so the wheel zooms only with Ctrl. */
  embedded?: boolean
  /** For the legend. */
  scale?: ColourScale
  note?: string
  /** Shown above the data, and cheap to change. */
  overlay?: Layer
  tools?: Snippet
  /** Rows picked one by one. They are brought into view, and highlighted unless a `selection` says what is. */
  selectedRows?: number[]
  selection?: Uint8Array
  onSelectRows?: (rows: number[]) => void
  onClear?: () => void
  /** While true, a drag draws a rectangle as it does with Shift, or moves `box`. */
  boxing?: boolean
  box?: Bounds
  /** Follows a rectangle as it is drawn. */
  onBox?: (box: Bounds) => void
  /** While true, clicks draw an outline of what `drawingOf` names. */
  drawing?: boolean
  drawingOf?: string
  /** Given null when the drawing is cancelled. The corners are in map units. */
  onDrawn?: (window: WindowChoice | null, corners?: Position[]) => void
  /** Marked, as longitude and latitude on the globe, else x and y. */
  places?: Position[]
  /** When given, a click picks a place and selects nothing. */
  onPicked?: (place: Position) => void
}
