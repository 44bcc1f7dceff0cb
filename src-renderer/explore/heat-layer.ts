/** The frames of a hot-spot map as layers, all on one colour scale. */
import { type ColourScale, colourScaleOf } from '../../src-figures/colour-scale.ts'
import { extentOf } from '../../src-figures/format.ts'
import { cellAt, type Cells, paintCells } from '../../src-figures/map/cells.ts'
import { finerView, type Frame, mapPosition } from '../../src-figures/map/frame.ts'
import { formatPlace } from '../../src-figures/map/graticule.ts'
import type { Layer } from '../../src-figures/map/layer.ts'
import { placeAt } from '../../src-figures/map/picking.ts'
import { wordOf } from '../../src-figures/map/stamp.ts'
import { channelsOf } from '../../src-figures/palette.ts'
import { blankPixels } from '../../src-figures/pen.ts'
import type { Plane } from '../../src-main/contract/dataset.ts'
import type { HotSpots } from '../../src-main/contract/hot-spots.ts'
import { projectionOf } from '../../src-main/contract/projection/plane.ts'
import { type Transform, transformPosition } from '../../src-main/contract/projection/transform.ts'
import { formatNumber } from '../../src-main/contract/wording.ts'

/** Each cell is drawn as this many across and up, so that the map looks as smooth as it is. */
const SPLIT = 3
const STEPS = 254
/** The lowest part of the scale fades out, so that what lies beneath shows where nothing happens. */
const FADED_SHARE = 0.06
const OPACITY = 0.92

export interface Heat {
  scale: ColourScale
  layerAt(frame: number): Layer
}

/** Interpolates between the centres of the cells. */
function refined(values: Float32Array, { across, up }: HotSpots['grid']): Float32Array {
  const fine = new Float32Array(values.length * SPLIT * SPLIT)
  const placeOf = (index: number, count: number): number =>
    Math.max(0, Math.min(count - 1 - 1e-6, (index + 0.5) / SPLIT - 0.5))
  for (let row = 0, at = 0; row < up * SPLIT; row++) {
    const y = placeOf(row, up)
    for (let column = 0; column < across * SPLIT; column++) {
      const x = placeOf(column, across)
      const cell = (y | 0) * across + (x | 0)
      const east = x - (x | 0)
      const below = values[cell] + east * (values[cell + 1] - values[cell])
      const above = values[cell + across] + east * (values[cell + across + 1] - values[cell + across])
      fine[at++] = below + (y - (y | 0)) * (above - below)
    }
  }
  return fine
}

export function heatOf({ grid, frames }: HotSpots, plane: Plane, frame: Frame): Heat {
  const [areaUnit, unitName] = plane.unit === 'm' ? [1e6, 'km²'] : [1, 'square unit']
  const perCell = areaUnit / (grid.dx * grid.dy)
  const greatest = extentOf(frames)[1] || 1 / perCell
  const scale = colourScaleOf(Float64Array.of(0, greatest * perCell), { label: `Expected events per ${unitName}` })

  const size = grid.across * grid.up
  const cells: Cells = {
    ...grid,
    dx: grid.dx / SPLIT,
    dy: grid.dy / SPLIT,
    across: grid.across * SPLIT,
    up: grid.up * SPLIT,
    records: new Int32Array(size * SPLIT * SPLIT).map((_, cell) => cell),
  }
  const fromLonLat = projectionOf(plane)?.fromLonLat
  const toPlane: Transform = (u, v, out) => {
    out[0] = frame.x(u)
    out[1] = frame.y(v)
    fromLonLat?.(out[0], out[1], out)
  }

  /** Steps are counted from 1, as `paintCells` takes them. */
  const wordsOf = (dark: boolean): Int32Array =>
    new Int32Array(STEPS + 2).map((_, step) => {
      const fraction = Math.max(0, step - 1) / STEPS
      const alpha = Math.round(255 * OPACITY * Math.min(1, fraction / FADED_SHARE))
      return wordOf(channelsOf(scale.colourAt(fraction, dark))) | (alpha << 24)
    })

  function layerAt(index: number): Layer {
    const values = refined(frames.subarray(index * size, (index + 1) * size), grid)
    const steps = new Uint8Array(values.length)
    for (let cell = 0; cell < values.length; cell++) steps[cell] = 1.5 + (STEPS * values[cell]) / greatest
    return {
      draw({ pen, view, palette }) {
        const whole = finerView(view, 1)
        const image = blankPixels(whole.width, whole.height)
        paintCells(new Int32Array(image.data.buffer), whole, toPlane, cells, steps, wordsOf(palette.dark))
        pen.drawPixels(image)
      },
      probe(view, x, y) {
        const cell = cellAt(cells, ...transformPosition(toPlane, mapPosition(view, x, y)))
        if (cell < 0) return undefined
        const value = steps[cell] > 1 ? formatNumber(values[cell] * perCell, 2) : 'About 0'
        const lines = [{ label: scale.label, value }]
        const title = formatPlace(frame, placeAt(frame, view, x, y))
        return { records: [], readout: { title, lines }, beneath: lines, trace: () => {} }
      },
    }
  }
  return { scale, layerAt }
}
