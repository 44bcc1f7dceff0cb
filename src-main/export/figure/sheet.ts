/** A whole figure: its title, any cautions, the drawing and the legend, on one sheet. Lengths are 96ths of an inch. */
import { isMap } from '../../../src-figures/figure.ts'
import type { Figure } from '../../contract/calls/export.ts'
import { InputError } from '../../contract/errors.ts'
import { cautionsOf } from '../cautions.ts'
import { type Markup, xml } from '../markup.ts'
import { chartArtist } from './chart-drawing.ts'
import { legendPanel } from './legend.ts'
import { mapArtist } from './map-drawing.ts'
import { type Panel, PAPER, paragraph, placed, stacked, WARNING_COLOUR } from './paper.ts'
import { timelineArtist } from './timeline-drawing.ts'

export interface SheetChoice {
  width: number
  height?: number
  fineness: number
  /** It stands in a report, under a heading, among other figures whose ids start differently. */
  inReportAs?: string
}

export interface Sheet extends Panel {
  width: number
}

const PADDING = 10
const GAP = 10
const LEAST_DRAWING_HEIGHT = 110
/** A map this wide has its legend beside it, in a column. */
const SIDE_LEGEND = { leastSheet: 560, width: 180 }

export function sheetOf(figure: Figure, { width, height, fineness, inReportAs }: SheetChoice): Sheet {
  const { block } = figure
  const padding = inReportAs ? 1 : PADDING
  const room = width - 2 * padding
  const title = inReportAs ? [] : [paragraph(block.title, 14, PAPER.ink, room)]
  const head = stacked([...title, ...cautionsOf(figure).map((text) => paragraph(text, 11, WARNING_COLOUR, room))], 2)
  const top = padding + (head.height > 0 ? head.height + GAP / 2 : 0)
  const free = height === undefined ? undefined : height - top - padding

  let ids = 0
  const stage = { width: room, height: free, fineness, newId: () => `${inReportAs ?? 'part'}-${++ids}` }
  const drawingOn = (isMap(block) ? mapArtist : block.kind === 'timeline' ? timelineArtist : chartArtist)(figure)

  function beside(): Panel | undefined {
    const drawing = drawingOn({ ...stage, width: room - SIDE_LEGEND.width - GAP })
    const legend = legendPanel(drawing.legend, SIDE_LEGEND.width, true, stage.newId)
    if (Math.max(legend.height, LEAST_DRAWING_HEIGHT) > (free ?? Infinity)) return undefined
    const drawn = drawing.draw()
    const markup = xml`${drawn.markup}${placed(legend, room - SIDE_LEGEND.width, 0)}`
    return { markup, height: Math.max(drawn.height, legend.height) }
  }

  function above(): Panel {
    const trial = drawingOn(stage)
    const legend = legendPanel(trial.legend, room, false, stage.newId)
    if (free === undefined) return stacked([trial.draw(), legend], GAP)
    if (free - legend.height - GAP < LEAST_DRAWING_HEIGHT) {
      throw new InputError(`At this size the title and the legend leave no room for "${block.title}". Make it taller.`)
    }
    // In less room a timeline may turn into a density, whose legend is no longer.
    const drawing = drawingOn({ ...stage, height: free - legend.height - GAP })
    return stacked([drawing.draw(), legendPanel(drawing.legend, room, false, stage.newId)], GAP)
  }

  const body = (isMap(block) && width >= SIDE_LEGEND.leastSheet && beside()) || above()
  return {
    markup: xml`${placed(head, padding, padding)}${placed(body, padding, top)}`,
    width,
    height: height ?? Math.ceil(top + body.height + padding),
  }
}

/** `attributes` give its size or its role. */
export function svgElement({ markup, width, height }: Sheet, attributes: Markup, before?: Markup): Markup {
  const spaces = xml`xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink"`
  const paper = xml`<rect x="-1" y="-1" width="${width + 2}" height="${height + 2}" fill="${PAPER.surface}"/>`
  return xml`<svg ${spaces} ${attributes} viewBox="0 0 ${width} ${height}" font-family="${PAPER.font}">${before}${paper}${markup}</svg>`
}
