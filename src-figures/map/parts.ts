/** A result's blocks as the parts of one map. */
import type { Look } from '../../src-main/contract/calls/export.ts'
import { transformPoints } from '../../src-main/contract/projection/transform.ts'
import type { Block } from '../../src-main/contract/result.ts'
import { countOf, formatNumber, listOf } from '../../src-main/contract/wording.ts'
import { cellsOf, headingFor, type LegendItem, numbersOf, type Readout } from '../figure.ts'
import { MISSING } from '../format.ts'
import type { ColourName } from '../palette.ts'
import type { SeriesColours } from '../series-colours.ts'
import { cellsFrom } from './cells.ts'
import { byField, byKeys, bySeries, colourGiver } from './colouring.ts'
import { type Field, fieldsOf, valueLines } from './fields.ts'
import type { Position } from './frame.ts'
import type { Ground } from './ground.ts'
import type { Layer } from './layer.ts'
import { areaLayer, ellipseOf, lineLayer } from './path-layers.ts'
import { type Colouring, pointLayer } from './point-layer.ts'
import { positionLine, type Scene, titleOf } from './scene.ts'
import { windowLayer } from './shape-layers.ts'
import { contourLayer, surfaceLayer } from './surface-layers.ts'

export const FIRST_LOOK: Look = { shown: true, field: 0, opacity: 1, contours: false }

export interface Part {
  name: string
  fields: Field[]
  /** Those of higher rank are drawn on top. */
  rank: number
  /** It covers what lies beneath, and so can be faded. */
  fills?: boolean
  hasContours?: boolean
  layersOf(look: Look): Layer[]
}

interface Source {
  block: Block
  name: string
  fields: Field[]
  ground: Ground
  /** It is drawn with another block, whose figure this is. */
  isLayer: boolean
  /** Another block fills the map. */
  isOverFill: boolean
  colourOf(name: string): ColourName
}

const RANKS = { surface: 0, regions: 1, window: 2, lines: 3, events: 4, points: 5 }

/** Layers are costly to make, and are asked for whenever anything about the map changes. */
function remembered<Made>(make: (field: number) => Made): (look: Look) => Made {
  const made: Made[] = []
  return ({ field }) => (made[field] ??= make(field))
}

function faded(layer: Layer, { opacity }: Look): Layer {
  return {
    ...layer,
    draw(painter) {
      painter.pen.globalAlpha = opacity
      layer.draw(painter)
    },
  }
}

function surfacePart({ block, name, fields, ground }: Source): Part {
  if (!block.grid || fields.length === 0) throw new Error('It has no grid of values.')
  const cells = cellsFrom(block.grid, ground.coordinatesOf(block))
  const surface = remembered((field) => surfaceLayer(cells, fields[field], fields, ground))
  const contours = remembered((field) => contourLayer(cells, fields[field], ground))
  const layersOf = (look: Look): Layer[] => [faded(surface(look), look), ...(look.contours ? [contours(look)] : [])]
  return { name, fields, rank: RANKS.surface, fills: true, hasContours: true, layersOf }
}

/** Regions drawn with a surface are outlines, or they would hide it. Their values are still in the readout. */
function regionsPart({ block, name, fields, ground, isLayer, isOverFill, colourOf }: Source): Part {
  if (!block.shapes) throw new Error('It has no outlines.')
  const shapes = block.shapes.map((polygons) => polygons.flat().map(ground.ringOf))
  const names = cellsOf(block, 'name')
  const describe = (record: number): Readout => ({
    title: String(names?.[record] ?? `Region ${record + 1}`),
    lines: valueLines(fields, [record]),
  })
  const fills = fields.length > 0 && !(isLayer && isOverFill)
  const outline: LegendItem | false = !fills && { label: name, mark: 'outline', colour: colourOf(name) }
  const areas = remembered((field) => areaLayer(shapes, outline || fields[field], describe))
  return {
    name,
    fields: fills ? fields : [],
    rank: RANKS.regions,
    fills,
    layersOf: (look) => [faded(areas(look), look)],
  }
}

function colouringOf(source: Source, mark: LegendItem['mark'], length: number): (field: number) => Colouring {
  const { block, name, fields, isLayer, colourOf } = source
  if (fields.length > 0) return (field) => byField(fields[field], mark)
  const colouring =
    bySeries(block, mark, colourOf) ??
    byKeys(
      [{ label: name, mark, colour: isLayer && mark === 'dot' && isEvents(block) ? 'ink' : colourOf(name) }],
      new Uint8Array(length),
    )
  return () => colouring
}

/** Points that stand for rows of the data, and not for something estimated. */
function isEvents(block: Block): boolean {
  return Boolean(cellsOf(block, 'row'))
}

function rowLines({ block, fields }: Source, records: number[]): Readout['lines'] {
  const series = cellsOf(block, 'series')
  const values = valueLines(fields, records)
  if (!series) return values
  const names = new Set(records.map((record) => series[record] ?? MISSING))
  return [{ label: headingFor(block, 'series')?.label ?? 'Series', value: listOf([...names], 4) }, ...values]
}

function segmentsPart(source: Source): Part {
  const { block, name, fields, ground } = source
  const [from, to] = [ground.coordinatesOf(block), ground.coordinatesOf(block, 'End')]
  const ends = (i: number): Position[] => [
    [from.x[i], from.y[i]],
    [to.x[i], to.y[i]],
  ]
  const paths = Array.from(from.x, (_, i) =>
    ends(i).flat().some(Number.isNaN) ? new Float64Array() : ground.ringOf(ends(i)),
  )
  const colouring = colouringOf(source, 'line', paths.length)
  const describe = (records: number[]): Readout => ({ title: name, lines: rowLines(source, records) })
  return {
    name,
    fields,
    rank: RANKS.lines,
    layersOf: remembered((field) => [lineLayer(paths, colouring(field), describe)]),
  }
}

function pointsPart(source: Source): Part {
  const { block, name, fields, ground, isLayer, isOverFill } = source
  const { frame } = ground
  const centres = ground.coordinatesOf(block)
  const places = transformPoints(ground.projection.toLonLat, centres)
  const [u, v] = [places.x.map(frame.u), places.y.map(frame.v)]
  const [major, minor, angle, rows] = ['major', 'minor', 'angle', 'row'].map((channel) => numbersOf(block, channel))
  const shapeLines = (i: number): Readout['lines'] =>
    major && minor && !Number.isNaN(major[i] + minor[i])
      ? [
          { label: 'Half-axes', value: `${formatNumber(major[i])} and ${formatNumber(minor[i])} ${frame.unit}` },
          { label: 'Angle from the x axis', value: `${formatNumber(angle?.[i] || 0)}°` },
        ]
      : []
  const describe = (records: number[]): Readout => {
    const [first] = records
    return {
      title: rows ? titleOf(records, rows) : records.length > 1 ? `${name}: ${countOf(records.length, 'point')}` : name,
      lines: [
        ...rowLines(source, records),
        ...shapeLines(first),
        positionLine(frame, places.x[first], places.y[first]),
      ],
    }
  }
  const colouring = colouringOf(source, major && minor ? 'ellipse' : 'dot', u.length)
  if (!major || !minor) {
    const isBackground = isLayer && isEvents(block)
    const layersOf = remembered((field) => [
      pointLayer({
        u,
        v,
        ...colouring(field),
        describe,
        overFill: isOverFill,
        small: isBackground && fields.length === 0,
      }),
    ])
    return { name, fields, rank: isBackground ? RANKS.events : RANKS.points, layersOf }
  }
  const outlines = Array.from(major, (_, i) => {
    const outline = ellipseOf([centres.x[i], centres.y[i]], major[i], minor[i], angle?.[i] || 0)
    return outline[0].some(Number.isNaN) ? new Float64Array() : ground.ringOf(outline)
  })
  const layersOf = remembered((field): Layer[] => {
    const colours = colouring(field)
    const styles = colours.styles.map((style) => ({ ...style, crossed: true }))
    const middles = pointLayer({ u, v, ...colours, styles, describe, small: true })
    return [lineLayer(outlines, colours, describe), { ...middles, legend: [] }]
  })
  return { name, fields, rank: RANKS.lines, layersOf }
}

const MAKERS: Partial<Record<Block['kind'], (source: Source) => Part>> = {
  surface: surfacePart,
  regions: regionsPart,
  segments: segmentsPart,
  points: pointsPart,
}

/** The first block is the figure's own, and the rest are those that it is drawn with. */
export function partsOf(blocks: Block[], ground: Ground, colours?: SeriesColours): Part[] {
  const fields = fieldsOf(blocks)
  const filling = blocks.filter(({ kind }, i) => kind === 'surface' || (kind === 'regions' && fields[i].length > 0))
  const colourOf = colourGiver(blocks, filling.length > 0, colours)
  return blocks.flatMap((block, i) => {
    const isOverFill = filling.some((other) => other !== block)
    const name = block.legend ?? block.title
    return MAKERS[block.kind]?.({ block, name, fields: fields[i], ground, isLayer: i > 0, isOverFill, colourOf }) ?? []
  })
}

export function resultScene(parts: Part[], looks: Look[], { frame, window }: Ground): Scene {
  const shown = parts.flatMap((part, i) => (looks[i].shown ? [{ ...part, layers: part.layersOf(looks[i]) }] : []))
  const outline = window ? [windowLayer(window, 'polygon', !parts.some(({ fields }) => fields.length > 0))] : []
  const stack = [...shown.toReversed(), { rank: RANKS.window, layers: outline }].sort((a, b) => a.rank - b.rank)
  const layers = stack.flatMap((part) => part.layers).sort((a, b) => Number(a.onTop ?? 0) - Number(b.onTop ?? 0))
  return { frame, layers, covering: shown.filter(({ fills }) => fills).length, rows: new Int32Array() }
}
