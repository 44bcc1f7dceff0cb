import { guideLegend } from '../../../src-figures/guides.ts'
import { fullRange, layoutOf, openingRange, overlapping } from '../../../src-figures/timeline/layout.ts'
import { AXIS_HEIGHT, paintTimeline } from '../../../src-figures/timeline/paint.ts'
import { blockRecords } from '../../../src-figures/timeline/records.ts'
import { countOf } from '../../contract/wording.ts'
import type { Artist } from './drawing.ts'
import type { Legend } from './legend.ts'
import { PAPER } from './paper.ts'
import { SvgPen } from './svg-pen.ts'

export const timelineArtist: Artist = ({ block, level }) => {
  const records = blockRecords(block, level)
  const range = openingRange(records)
  const strays = overlapping(records, fullRange(records)).length - overlapping(records, range).length
  return ({ width, height = Math.min(420, 80 + 24 * records.rows.length), newId, fineness }) => {
    const viewport = { range, width, height: height - AXIS_HEIGHT }
    const layout = layoutOf(records, viewport)
    const marks: Legend['items'] =
      layout.kind === 'lanes'
        ? records.parts
        : [{ label: layout.label, mark: 'area', colour: 'series-1', opacity: 0.8 }]
    return {
      legend: {
        ramps: [],
        items: [...marks, ...guideLegend(records.guides ?? [])],
        notes: strays > 0 ? [`Out of view: ${countOf(strays, 'record')} far from the rest.`] : [],
      },
      draw() {
        const pen = new SvgPen(newId, fineness)
        pen.rect(0, 0, width, height)
        pen.clip()
        paintTimeline(pen, records, layout, viewport, PAPER)
        return { markup: pen.markup(), height }
      },
    }
  }
}
