/** Lines, ellipses and choropleths. */
import type { LegendItem, Readout } from '../figure.ts'
import { type Field, stepColours, stepsOf } from './fields.ts'
import { boundsOf, isInView, mapPosition, type Position, type Ring, unionOf } from './frame.ts'
import { type Layer, traceRing, traceRings } from './layer.ts'
import type { Colouring } from './point-layer.ts'
import { regionLayer } from './shape-layers.ts'
import { noEstimateKey } from './surface-layers.ts'

const ELLIPSE_SIDES = 64

/** A closed outline from the half-axes, and the angle of the first in degrees anticlockwise from the x axis. */
export function ellipseOf([x, y]: Position, major: number, minor: number, angle: number): Position[] {
  const [cos, sin] = [Math.cos((angle * Math.PI) / 180), Math.sin((angle * Math.PI) / 180)]
  return Array.from({ length: ELLIPSE_SIDES + 1 }, (_, i) => {
    const turn = (2 * Math.PI * i) / ELLIPSE_SIDES
    const [along, across] = [major * Math.cos(turn), minor * Math.sin(turn)]
    return [x + along * cos - across * sin, y + along * sin + across * cos]
  })
}

function distanceTo(ring: Ring, u: number, v: number): number {
  let least = Infinity
  for (let i = 2; i < ring.length; i += 2) {
    const du = ring[i] - ring[i - 2]
    const dv = ring[i + 1] - ring[i - 1]
    const share = Math.max(0, Math.min(1, ((u - ring[i - 2]) * du + (v - ring[i - 1]) * dv) / (du * du + dv * dv))) || 0
    least = Math.min(least, (ring[i - 2] + share * du - u) ** 2 + (ring[i - 1] + share * dv - v) ** 2)
  }
  return Math.sqrt(least)
}

const REACH = 5
/** Beyond this many, lines are thin and have no edge. */
const FEW_LINES = 300
/** One long path of crossing lines is far slower to stroke than many short ones. */
const BATCH = 32

/** One path for each record; an empty one for a record that has none. */
export function lineLayer(
  paths: Ring[],
  { styles, styleOf, graded, legend }: Colouring,
  describe: (records: number[]) => Readout,
): Layer {
  const boxes = paths.map((path) => boundsOf([path]))
  const byStyle = [...Map.groupBy(paths.keys(), (record) => styleOf[record])].sort(([a], [b]) => a - b)
  return {
    bounds: unionOf(boxes),
    legend,
    size: paths.reduce((total, path) => total + path.length, 0),
    draw({ pen, view, palette }) {
      const isFew = boxes.filter((box) => isInView(box, view)).length <= FEW_LINES
      const strokeAll = (lineWidth: number, colourOf: (style: number) => string): void => {
        for (const [style, records] of byStyle) {
          Object.assign(pen, { lineWidth, strokeStyle: colourOf(style), lineCap: 'round', lineJoin: 'round' })
          const shown = records.filter((record) => isInView(boxes[record], view))
          for (let first = 0; first < shown.length; first += BATCH) {
            pen.beginPath()
            for (const record of shown.slice(first, first + BATCH)) traceRing(pen, paths[record], view)
            pen.stroke()
          }
        }
      }
      const width = (isFew ? 1.5 : 0.9) + (graded ? 0.8 : 0)
      pen.globalAlpha = 0.6
      if (isFew || graded) strokeAll(width + 1.2, () => palette[graded ? 'line-strong' : 'surface'])
      pen.globalAlpha = 1
      strokeAll(width, (style) => styles[style].colour(palette))
    },
    probe(view, x, y) {
      const [u, v] = mapPosition(view, x, y)
      const near = {
        ...view,
        left: view.left + x - REACH,
        top: view.top + y - REACH,
        width: 2 * REACH,
        height: 2 * REACH,
      }
      let [found, least] = [-1, REACH / view.scale]
      paths.forEach((path, record) => {
        const distance = isInView(boxes[record], near) ? distanceTo(path, u, v) : Infinity
        if (distance <= least) [found, least] = [record, distance]
      })
      if (found < 0) return undefined
      return { records: [found], readout: describe([found]), trace: (pen, view) => traceRing(pen, paths[found], view) }
    },
  }
}

/** Regions filled by a field or, given an entry for the legend, in outline alone. */
export function areaLayer(shapes: Ring[][], look: Field | LegendItem, describe: (record: number) => Readout): Layer {
  const { bounds, probe } = regionLayer(shapes, describe)
  const boxes = shapes.map(boundsOf)
  const fill = 'scale' in look ? { steps: stepsOf(look), colours: stepColours(look) } : undefined
  return {
    bounds,
    legend: 'scale' in look ? noEstimateKey(look) : [look],
    probe(view, x, y) {
      const hit = probe?.(view, x, y)
      return hit && { ...hit, beneath: [{ label: 'Region', value: hit.readout.title }, ...hit.readout.lines] }
    },
    draw({ pen, view, palette }) {
      const blank = pen.hatching(palette['line-strong'])
      const edge = 'scale' in look ? 'line-strong' : look.colour
      Object.assign(pen, { strokeStyle: palette[edge], lineWidth: fill ? 0.6 : 1.4, lineJoin: 'round' })
      shapes.forEach((rings, record) => {
        if (!isInView(boxes[record], view)) return
        pen.beginPath()
        traceRings(pen, rings, view)
        if (fill) {
          pen.fillStyle = fill.steps[record] === 0 ? blank : fill.colours[fill.steps[record]](palette)
          pen.fill('evenodd')
        }
        pen.stroke()
      })
    },
  }
}
