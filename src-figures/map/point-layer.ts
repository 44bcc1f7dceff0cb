import { formatCount } from '../../src-main/contract/wording.ts'
import type { LegendItem, Readout } from '../figure.ts'
import { extentOf } from '../format.ts'
import { channelsOf, type ColourName, type Palette, SELECTED_COLOUR } from '../palette.ts'
import { addCircle, blankPixels, type Pixels } from '../pen.ts'
import { finerView, type View } from './frame.ts'
import type { Layer, Painter } from './layer.ts'
import { type Dots, dotsAt, dotsOf, dotsWithin, radiusOf, recordsOf } from './places.ts'
import { stampDots } from './stamp.ts'

export interface PointStyle {
  colour(palette: Palette): string
  /** Drawn as a cross, not a dot. */
  crossed?: boolean
}

export function styleFrom(colour: ColourName, crossed?: boolean): PointStyle {
  return { colour: (palette) => palette[colour], crossed }
}

export interface Colouring {
  styles: PointStyle[]
  /** The position in `styles` of each record's style. */
  styleOf: Uint8Array
  /** The styles are steps of a colour scale, so later ones go on top and all get an edge to show the pale ones. */
  graded?: boolean
  legend: LegendItem[]
}

export interface Points extends Colouring {
  /** In map units. */
  u: Float64Array
  v: Float64Array
  /** They are not what the map is about. */
  small?: boolean
  /** They lie on a surface, which must show through a crowd of them. */
  overFill?: boolean
  describe(records: number[]): Readout
}

/** Beyond this many in view, dots are stamped. */
const MOST_CIRCLES = 5000

const CELL = 24

/** Pixels for each record, counting only the cells of the screen that hold any: data seldom fill the view. */
function roomPerRecord({ u, v, count }: Dots, listed: Int32Array, { scale, left, top, width, height }: View): number {
  const columns = Math.ceil(width / CELL) + 2
  const occupied = new Uint8Array(columns * (Math.ceil(height / CELL) + 2))
  let records = 0
  for (let i = 0; i < listed.length; i++) {
    const dot = listed[i]
    occupied[Math.floor((v[dot] * scale - top) / CELL + 1) * columns + Math.floor((u[dot] * scale - left) / CELL + 1)] =
      1
    records += Math.min(count[dot], 12)
  }
  return (CELL * CELL * occupied.reduce((total, flag) => total + flag, 0)) / Math.max(1, records)
}

function drawCircles(
  { pen, view, palette }: Painter,
  dots: Dots,
  listed: Int32Array,
  styles: PointStyle[],
  edge: ColourName,
  base: number,
): void {
  const colours = styles.map(({ colour }) => colour(palette))
  for (const dot of listed) {
    const [x, y] = [dots.u[dot] * view.scale - view.left, dots.v[dot] * view.scale - view.top]
    const radius = radiusOf(dots.count[dot], base)
    pen.beginPath()
    if (styles[dots.style[dot]].crossed) {
      for (const slope of [-radius, radius]) {
        pen.moveTo(x - radius, y - slope)
        pen.lineTo(x + radius, y + slope)
      }
      pen.strokeStyle = colours[dots.style[dot]]
      pen.lineWidth = 1.2
    } else {
      addCircle(pen, x, y, radius)
      pen.fillStyle = colours[dots.style[dot]]
      pen.fill()
      pen.strokeStyle = palette[edge]
      pen.lineWidth = edge === 'ink' ? radius / 3 : 0.5
    }
    if (radius > 1.8 || edge !== 'surface' || styles[dots.style[dot]].crossed) pen.stroke()
  }
}

function stamped(
  { pen, view, palette }: Painter,
  dots: Dots,
  listed: Int32Array,
  styles: PointStyle[],
  base: number,
  opacity: number,
): Pixels {
  const fine = finerView(view, pen.fineness)
  const image = blankPixels(fine.width, fine.height)
  const colours = styles.map(({ colour }) => channelsOf(colour(palette)))
  stampDots(image.data, dots, listed, fine, { colours, opacity, base: base * pen.fineness })
  return image
}

/** Large dots go beneath small ones, which they would hide. Only the few repeated places need sorting. */
function drawingOrder({ length, count, style }: Dots, graded?: boolean): Int32Array {
  const all = new Int32Array(length).map((_, dot) => dot)
  if (graded) return all.sort((a, b) => style[a] - style[b] || count[b] - count[a])
  const singles = all.filter((dot) => count[dot] === 1)
  all.set(all.filter((dot) => count[dot] > 1).sort((a, b) => count[b] - count[a]))
  all.set(singles, length - singles.length)
  return all
}

const SELECTED: PointStyle = { colour: (palette) => palette[SELECTED_COLOUR] }

export function pointLayer(points: Points): Layer {
  const dots = dotsOf(points.u, points.v, points.styleOf)
  const order = drawingOrder(dots, points.graded)
  const [[left, right], [top, bottom]] = [extentOf(dots.u), extentOf(dots.v)]
  const mostRepeats = extentOf(dots.count)[1]
  const inView = new Int32Array(dots.length)
  // Where colour already means something, selected dots keep theirs and get a dark edge.
  const isPlain = points.styles.filter(({ crossed }) => !crossed).length === 1
  let base = 3
  /** A moving brush changes only the selection, so the crowd beneath it is listed and stamped once for each view. */
  let crowd: { key: string; listed: Int32Array; room: number; pixels?: Pixels } | undefined

  function listInView({ scale, left, top, width, height }: View): Int32Array {
    let shown = 0
    for (let i = 0; i < order.length; i++) {
      const x = dots.u[order[i]] * scale - left
      const y = dots.v[order[i]] * scale - top
      if (x > -12 && y > -12 && x < width + 12 && y < height + 12) inView[shown++] = order[i]
    }
    return inView.subarray(0, shown)
  }

  function selectedAmong(listed: Int32Array, selection: Uint8Array): Int32Array {
    const chosen = new Int32Array(listed.length)
    let count = 0
    for (let i = 0; i < listed.length; i++) {
      let record = dots.first[listed[i]]
      while (record >= 0 && !selection[record]) record = dots.next[record]
      if (record >= 0) chosen[count++] = listed[i]
    }
    return chosen.subarray(0, count)
  }

  return {
    bounds: { left, right, top, bottom },
    size: dots.length,
    legend: [
      ...points.legend,
      ...(mostRepeats > 1
        ? [
            {
              label: `Up to ${formatCount(mostRepeats)} at one place`,
              mark: 'large-dot',
              colour: isPlain ? points.legend[0].colour : 'line-strong',
            } as const,
          ]
        : []),
    ],
    selectedKey: isPlain ? { mark: 'dot', colour: SELECTED_COLOUR } : { mark: 'ring', colour: 'ink' },
    draw(painter) {
      const { pen, view, palette, selection } = painter
      const key = JSON.stringify([view, palette, pen.fineness])
      if (crowd?.key !== key) {
        const listed = listInView(view)
        crowd = { key, listed, room: roomPerRecord(dots, listed, view) }
      }
      const { listed, room } = crowd
      // Fainter as they crowd, so that the densest places still stand out.
      const opacity = points.graded ? 1 : Math.max(0.02, Math.min(0.7, 0.12 * room))
      base = Math.max(listed.length <= MOST_CIRCLES ? 1.5 : 0.8, Math.min(3.6, 0.34 * Math.sqrt(room)))
      if (points.small) base = Math.max(0.6, 0.66 * base - 0.3)
      const fade = selection ? 0.35 : 1
      if (listed.length <= MOST_CIRCLES) {
        pen.globalAlpha = fade * (points.graded || points.overFill ? 1 : 0.8)
        drawCircles(
          painter,
          dots,
          listed,
          points.styles,
          points.graded ? (points.overFill ? 'ink' : 'line-strong') : 'surface',
          base,
        )
      } else {
        pen.globalAlpha = fade * (points.overFill && !points.graded ? 0.4 : 1)
        pen.drawPixels((crowd.pixels ??= stamped(painter, dots, listed, points.styles, base, opacity)), pen.fineness)
      }
      if (!selection) return
      pen.globalAlpha = 1
      const chosen = selectedAmong(listed, selection)
      const styles = isPlain ? points.styles.map((style) => ({ ...style, ...SELECTED })) : points.styles
      if (chosen.length <= MOST_CIRCLES)
        drawCircles(
          painter,
          dots,
          chosen,
          styles,
          isPlain ? 'surface' : 'ink',
          Math.max(base, chosen.length < 30 ? 4 : chosen.length < 1000 ? 2 : 0),
        )
      else pen.drawPixels(stamped(painter, dots, chosen, styles, base, Math.min(0.8, 2 * opacity)), pen.fineness)
    },
    probe(view, x, y) {
      const found = dotsAt(dots, view, x, y, base)
      if (found.length === 0) return undefined
      const records = recordsOf(dots, found)
      return {
        records,
        position: [dots.u[found[0]], dots.v[found[0]]],
        readout: points.describe(records),
        trace: (pen, { scale, left, top }) =>
          addCircle(
            pen,
            dots.u[found[0]] * scale - left,
            dots.v[found[0]] * scale - top,
            radiusOf(records.length, base) + 3,
          ),
      }
    },
    within: (box) => recordsOf(dots, dotsWithin(dots, box)),
  }
}
