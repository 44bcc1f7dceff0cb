/** What each kind of figure gives to the page on which it is laid out. */
import type { Figure } from '../../contract/calls/export.ts'
import type { Legend } from './legend.ts'
import type { Panel } from './paper.ts'

export interface Stage {
  width: number
  /** Without it, the height that suits the figure. */
  height?: number
  /** Pixels to a unit, for what cannot be drawn as shapes. */
  fineness: number
  /** Gives ids that no other element of the document has. */
  newId(): string
}

export interface Drawing {
  legend: Legend
  /** The cost of drawing is here, so that the legend can be measured first. */
  draw(): Panel
}

export type Artist = (figure: Figure) => (stage: Stage) => Drawing
