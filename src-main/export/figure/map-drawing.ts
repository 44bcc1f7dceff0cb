/** A result's map, fitted to its data, with coasts at the scales at which the window shows them. */
import { isMap } from '../../../src-figures/figure.ts'
import {
  coastLayer,
  type Detail,
  detailFor,
  landLayer,
  type Outlines,
  outlinesOf,
} from '../../../src-figures/map/coasts.ts'
import { levelsOf } from '../../../src-figures/map/fields.ts'
import { type Bounds, type Frame, unionOf, type View, WORLD } from '../../../src-figures/map/frame.ts'
import { gridLayer, marginLayer } from '../../../src-figures/map/graticule.ts'
import { groundOf } from '../../../src-figures/map/ground.ts'
import type { Layer } from '../../../src-figures/map/layer.ts'
import { FIRST_LOOK, type Part, partsOf, resultScene } from '../../../src-figures/map/parts.ts'
import { drawPlaces } from '../../../src-figures/map/picking.ts'
import type { Scene } from '../../../src-figures/map/scene.ts'
import { WINDOW_KEY } from '../../../src-figures/map/shape-layers.ts'
import { SELECTED_COLOUR } from '../../../src-figures/palette.ts'
import type { Look } from '../../contract/calls/export.ts'
import { transformPosition } from '../../contract/projection/transform.ts'
import { ATLASES } from '../assets.ts'
import { fieldIndexOf } from '../map-layers.ts'
import { xml } from '../markup.ts'
import { readAsset } from '../read-asset.ts'
import type { Artist } from './drawing.ts'
import type { Legend } from './legend.ts'
import { PAPER } from './paper.ts'
import { SvgPen } from './svg-pen.ts'

/** Around the data. The grid's labels lie to the left and below, with the scale bar. */
const MARGINS = { left: 46, right: 14, top: 14, bottom: 44 }
const atlases = new Map<Detail, Outlines>()

function atlas(detail: Detail): Outlines {
  const outlines = atlases.get(detail) ?? outlinesOf(JSON.parse(readAsset(ATLASES[detail]).toString()))
  atlases.set(detail, outlines)
  return outlines
}

function fittedView({ left, top, right, bottom }: Bounds, frame: Frame, width: number, given?: number): View {
  const [across, down] = [width - MARGINS.left - MARGINS.right, MARGINS.top + MARGINS.bottom]
  const shape = (bottom - top) / (right - left) || 0
  const height = given ?? Math.round(Math.max(0.4, Math.min(1.15, shape)) * across + down)
  const fitting = Math.min(across / (right - left), (height - down) / (bottom - top))
  const scale = fitting < Infinity ? fitting : frame.isGlobe ? 2 ** 14 : width / WORLD
  return {
    scale,
    left: (scale * (left + right) - across) / 2 - MARGINS.left,
    top: (scale * (top + bottom) - (height - down)) / 2 - MARGINS.top,
    width,
    height,
  }
}

function legendOf(parts: Part[], looks: Look[]): Legend {
  const legend: Legend = { ramps: [], items: [], notes: [] }
  parts.forEach((part, i) => {
    const look = looks[i]
    if (!look.shown) return
    const items = part.layersOf(look).flatMap((layer) => layer.legend ?? [])
    // In the window each block's name stands over its series.
    const isNamed = i === 0 || items.length < 2 || items.some(({ label }) => label === part.name)
    legend.items.push(...items.map((item) => (isNamed ? item : { ...item, label: `${part.name}: ${item.label}` })))
    const field = part.fields.at(look.field)
    if (!field) return
    const isShared = legend.ramps.some(({ scale }) => scale === field.scale)
    if (isShared) return void legend.notes.push(`${part.name}: ${field.label}, on the same scale.`)
    const label = i === 0 || field.label === part.name ? field.label : `${part.name}: ${field.label}`
    legend.ramps.push({ label, scale: field.scale })
    if (field.scale.overflow) legend.notes.push(field.scale.overflow)
    const levels = look.contours && part.hasContours ? levelsOf(field).map((level) => level.label) : []
    if (levels.length > 0) legend.notes.push(`Contours at ${levels.join('; ')}`)
  })
  return legend
}

function withCoasts({ frame, layers, covering }: Scene, view: View): Layer[] {
  const detail = frame.isGlobe ? detailFor(view) : undefined
  if (!detail) return [gridLayer(frame), ...layers]
  const outlines = atlas(detail)
  const data = covering ? layers.toSpliced(covering, 0, coastLayer(outlines)) : layers
  return [landLayer(outlines), gridLayer(frame), ...data]
}

export const mapArtist: Artist = (figure) => {
  const blocks = [figure.block, ...figure.layers.filter(isMap)]
  const ground = groundOf(blocks, figure.geography)
  const parts = partsOf(blocks, ground, figure.colours && new Map(figure.colours))
  const looks = parts.map(({ fields }, i) => {
    const look = figure.looks?.[i] ?? FIRST_LOOK
    return { ...look, field: Math.min(i === 0 ? fieldIndexOf(figure) : look.field, Math.max(0, fields.length - 1)) }
  })
  const scene = resultScene(parts, looks, ground)
  const bounds = unionOf(scene.layers.flatMap((layer) => layer.bounds ?? []))
  const places = figure.probed ? [transformPosition(ground.projection.toLonLat, figure.probed)] : []
  const pins: Layer = { draw: (painter) => drawPlaces(painter, ground.frame, places) }
  const legend = legendOf(parts, looks)
  if (ground.window) legend.items.push(WINDOW_KEY)
  if (figure.probed) legend.items.push({ label: 'Marked place', mark: 'large-dot', colour: SELECTED_COLOUR })

  return ({ width, height, newId, fineness }) => ({
    legend,
    draw() {
      const view = fittedView(bounds, ground.frame, width, height)
      const pen = new SvgPen(newId, fineness)
      pen.rect(0, 0, width, view.height)
      pen.clip()
      for (const layer of [...withCoasts(scene, view), marginLayer(ground.frame), pins]) {
        pen.save()
        layer.draw({ pen, view, palette: PAPER })
        pen.restore()
      }
      const border = xml`<rect width="${width}" height="${view.height}" fill="none" stroke="${PAPER['line-strong']}" stroke-width="0.7"/>`
      return { markup: xml`${pen.markup()}${border}`, height: view.height }
    },
  })
}
