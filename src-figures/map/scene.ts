/** Datasets as layers on a frame. */
import type { Dataset, Shape, Variable } from '../../src-main/contract/dataset.ts'
import { formatCount, formatNumber, listOfRows } from '../../src-main/contract/wording.ts'
import type { LegendItem, Readout } from '../figure.ts'
import { formatValue, MISSING } from '../format.ts'
import { SERIES } from '../palette.ts'
import { describeTime } from '../timeline/records.ts'
import { containmentOf } from './containment.ts'
import { type Frame, globeFrame, planeFrame, ringsOf } from './frame.ts'
import { formatPlace } from './graticule.ts'
import type { Layer } from './layer.ts'
import { pointLayer, styleFrom } from './point-layer.ts'
import { regionLayer, windowLayer } from './shape-layers.ts'

export interface Scene {
  frame: Frame
  /** From the bottom up. */
  layers: Layer[]
  /** The data row of each record that can be selected. */
  rows: Int32Array
  /** How many of the lowest layers hide the coasts and borders, which are then drawn again above those. */
  covering?: number
}

type Lines = Readout['lines']

export function positionLine(frame: Frame, x: number, y: number): Lines[number] {
  return { label: frame.isGlobe ? 'Place' : 'x, y', value: formatPlace(frame, [x, y]) }
}

export function titleOf(records: number[], rows: ArrayLike<number>): string {
  const list = listOfRows(records.map((record) => rows[record]))
  return records.length === 1 ? `Row ${rows[records[0]]}` : `${formatCount(records.length)} here: ${list}`
}

function variableLines(dataset: Dataset, record: number): Lines {
  const show = (variable: Variable): string =>
    variable.type === 'number'
      ? formatValue(variable.values[record])
      : (variable.levels[variable.codes[record]] ?? MISSING)
  return Object.values(dataset.variables)
    .flat()
    .slice(0, 5)
    .map((variable) => ({ label: variable.name, value: show(variable) }))
}

/** The commonest types get a colour each, and the rest share grey. The last style is for points outside the window. */
export function pointStyles({ variables, places, window, rowNumbers }: Dataset): {
  styleOf: Uint8Array
  legend: LegendItem[]
} {
  const styleOf = new Uint8Array(rowNumbers.length)
  const legend: LegendItem[] = []
  const type = variables.type?.[0]
  if (type?.type === 'category') {
    const counts = new Int32Array(type.levels.length)
    for (const code of type.codes) counts[code]++
    const ranked = [...counts.keys()].filter((code) => counts[code] > 0).sort((a, b) => counts[b] - counts[a])
    const named = ranked.slice(0, SERIES.length)
    legend.push(...named.map((code, i): LegendItem => ({ label: type.levels[code], mark: 'dot', colour: SERIES[i] })))
    type.codes.forEach((code, i) => (styleOf[i] = named.includes(code) ? named.indexOf(code) : named.length))
    if (styleOf.includes(named.length))
      legend.push({ label: ranked.length > named.length ? 'Other' : 'No type', mark: 'dot', colour: 'line-strong' })
  } else legend.push({ label: 'Record', mark: 'dot', colour: SERIES[0] })

  if (!places || !window || window.origin === 'assumed') return { styleOf, legend }
  const contains = containmentOf(window.polygons.flat().map((ring) => Float64Array.from(ring.flat())))
  let outside = 0
  places.x.forEach((x, i) => {
    if (Number.isNaN(x) || contains(x, places.y[i])) return
    styleOf[i] = legend.length
    outside++
  })
  if (outside > 0)
    legend.push({ label: `Outside the window (${formatCount(outside)})`, mark: 'cross', colour: 'ink-soft' })
  return { styleOf, legend }
}

function datasetPoints(dataset: Dataset, frame: Frame, x: Float64Array, y: Float64Array): Layer {
  const { styleOf, legend } = pointStyles(dataset)
  return pointLayer({
    u: x.map(frame.u),
    v: y.map(frame.v),
    styles: legend.map(({ colour, mark }) => styleFrom(colour, mark === 'cross')),
    styleOf,
    legend,
    describe(records) {
      const [first] = records
      const lines =
        records.length > 1
          ? []
          : [...(dataset.times ? describeTime(dataset.times, first) : []), ...variableLines(dataset, first)]
      if (legend[styleOf[first]].mark === 'cross') lines.push({ label: 'Study window', value: 'Outside' })
      return { title: titleOf(records, dataset.rowNumbers), lines: [...lines, positionLine(frame, x[first], y[first])] }
    },
  })
}

function describeRegion(dataset: Dataset, record: number): Readout {
  const { regions, plane, rowNumbers } = dataset
  const area = regions?.shapes[record].area ?? NaN
  const size =
    plane?.unit !== 'm'
      ? `${formatNumber(area)} square units`
      : area >= 1e5
        ? `${formatNumber(area / 1e6)} km²`
        : `${formatNumber(area)} m²`
  return {
    title: `${regions?.ids[record]} (row ${rowNumbers[record]})`,
    lines: [
      { label: 'Area', value: size },
      { label: 'Neighbours', value: String(regions?.neighbours[record].length) },
      ...variableLines(dataset, record),
    ],
  }
}

function joined(values: ArrayLike<number>, more: number[]): Float64Array {
  const all = new Float64Array(values.length + more.length)
  all.set(values)
  all.set(more, values.length)
  return all.filter((value) => !Number.isNaN(value))
}

/** Undefined when nothing in the dataset has a location. */
export function datasetScene(dataset: Dataset): Scene | undefined {
  const { places, window, regions, plane, rowNumbers } = dataset
  const shapes: Shape[] = [...(regions?.shapes ?? []), ...(window ? [window] : [])]
  const isGlobe = (!places || Boolean(places.lon && places.lat)) && shapes.every((shape) => shape.lonLat)
  const polygonsOf = (shape: Shape): Shape['polygons'] => (isGlobe && shape.lonLat) || shape.polygons
  const [x, y] = isGlobe ? [places?.lon, places?.lat] : [places?.x, places?.y]
  const vertices = shapes.flatMap((shape) => polygonsOf(shape).flat(2))
  const [xs, ys] = [x, y].map((values, axis) =>
    joined(
      values ?? [],
      vertices.map((vertex) => vertex[axis]),
    ),
  )
  if (xs.length === 0) return undefined

  const frame = isGlobe ? globeFrame(xs) : planeFrame(xs, ys, plane?.unit ?? 'units')
  const layers: Layer[] = []
  if (window) layers.push(windowLayer(ringsOf(polygonsOf(window), frame), window.origin))
  if (regions)
    layers.push(
      regionLayer(
        regions.shapes.map((shape) => ringsOf(polygonsOf(shape), frame)),
        (record) => describeRegion(dataset, record),
      ),
    )
  else if (x && y) layers.push(datasetPoints(dataset, frame, x, y))
  return { frame, layers, rows: rowNumbers }
}
