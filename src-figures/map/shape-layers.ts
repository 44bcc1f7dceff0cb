/** Regions and the study window. */
import type { StudyWindow } from '../../src-main/contract/dataset.ts'
import type { LegendItem, Readout } from '../figure.ts'
import { SELECTED_COLOUR } from '../palette.ts'
import { containmentOf } from './containment.ts'
import { type Bounds, boundsOf, isInView, mapPosition, type Ring, unionOf } from './frame.ts'
import { type Layer, traceRings } from './layer.ts'

export const WINDOW_KEY: LegendItem = { label: 'Study window', mark: 'outline', colour: 'ink' }

export function windowLayer(rings: Ring[], origin: StudyWindow['origin'], isTinted: boolean = true): Layer {
  const isAssumed = origin === 'assumed'
  return {
    bounds: boundsOf(rings),
    legend: [isAssumed ? { label: 'Assumed study window', mark: 'dashed', colour: 'ink-soft' } : WINDOW_KEY],
    draw({ pen, view, palette }) {
      pen.beginPath()
      traceRings(pen, rings, view)
      Object.assign(pen, { fillStyle: palette.accent, globalAlpha: 0.07 })
      if (isTinted) pen.fill('evenodd')
      Object.assign(pen, {
        strokeStyle: palette[isAssumed ? 'ink-soft' : 'ink'],
        globalAlpha: 1,
        lineWidth: 1.1,
        lineJoin: 'round',
      })
      pen.setLineDash(isAssumed ? [5, 4] : [])
      pen.stroke()
    },
  }
}

function isAround(outer: Bounds, inner: Bounds): boolean {
  return (
    outer.left <= inner.left && outer.right >= inner.right && outer.top <= inner.top && outer.bottom >= inner.bottom
  )
}

function hasVertexIn(ring: Ring, { left, right, top, bottom }: Bounds): boolean {
  return ring.some((u, i) => i % 2 === 0 && u >= left && u <= right && ring[i + 1] >= top && ring[i + 1] <= bottom)
}

/** One shape for each record. */
export function regionLayer(shapes: Ring[][], describe: (record: number) => Readout): Layer {
  const boxes = shapes.map(boundsOf)
  const records = [...shapes.keys()]
  return {
    bounds: unionOf(boxes),
    legend: [{ label: 'Region', mark: 'outline', colour: 'series-3' }],
    selectedKey: { mark: 'area', colour: SELECTED_COLOUR, opacity: 0.55 },
    draw({ pen, view, palette, selection }) {
      Object.assign(pen, { lineWidth: 0.7, lineJoin: 'round' })
      for (const record of records.filter((record) => isInView(boxes[record], view))) {
        pen.beginPath()
        traceRings(pen, shapes[record], view)
        pen.fillStyle = pen.strokeStyle = palette[selection?.[record] ? SELECTED_COLOUR : 'series-3']
        pen.globalAlpha = selection?.[record] ? 0.55 : 0.13
        pen.fill('evenodd')
        pen.globalAlpha = 0.8
        pen.stroke()
      }
    },
    probe(view, x, y) {
      const [u, v] = mapPosition(view, x, y)
      const record = boxes.findLastIndex(
        ({ left, right, top, bottom }, i) =>
          u >= left && u <= right && v >= top && v <= bottom && containmentOf(shapes[i])(u, v),
      )
      if (record < 0) return undefined
      return {
        records: [record],
        readout: describe(record),
        trace: (pen, view) => traceRings(pen, shapes[record], view),
      }
    },
    within: (box) =>
      records.filter(
        (i) =>
          shapes[i].some((ring) => hasVertexIn(ring, box)) ||
          (isAround(boxes[i], box) && containmentOf(shapes[i])(box.left, box.top)),
      ),
  }
}
