/** The maps, histograms and tables of a simulation. */
import type { Block, Cell } from '../../../contract/result.ts'
import { countOf } from '../../../contract/wording.ts'
import { extent } from '../../../numerics/statistics.ts'
import { eventsBlock } from '../pattern.ts'
import type { Simulation } from './prepare.ts'
import { POINT_SIZE } from './process.ts'
import { isLattice, type Squeeze } from './samplers.ts'

const MAX_BARS = 40

/** One number for each draw. */
export interface Measure {
  name: string
  label: string
  values: number[]
}

export function mapBlocks({ law, algorithm, options, typeNames }: Simulation, packed: Float64Array): Block[] {
  const column = (offset: number): number[] =>
    Array.from({ length: packed.length / POINT_SIZE }, (_, point) => packed[POINT_SIZE * point + offset])
  const [x, y, marks, angles] = [0, 1, 2, 3].map(column)
  const quality =
    algorithm.method === 'birth-death'
      ? 'not exact'
      : isLattice(algorithm.method)
        ? 'approximate, on a lattice'
        : 'exact'
  const title = `Simulated pattern ${options.shown} (${quality})`
  const caption = `Not real data: ${countOf(x.length, law.kind === 'candy' ? 'segment' : 'point')} drawn from the model.`
  const points: Block = {
    id: 'pattern',
    kind: 'points',
    title,
    caption,
    legend: 'Simulated point',
    keepAs: 'points',
    columns: { x, y },
  }
  if (typeNames.length > 1) {
    return [{ ...points, channels: { series: 'type' }, columns: { x, y, type: marks.map((type) => typeNames[type]) } }]
  }
  if (law.kind !== 'candy') return [points]
  const ends = (centres: number[], along: (angle: number) => number, side: number): number[] =>
    centres.map((centre, i) => centre + (side * marks[i] * along(angles[i])) / 2)
  return [
    {
      ...{ id: 'segments', kind: 'segments', title, caption, legend: 'Simulated segment' },
      columns: {
        x: ends(x, Math.cos, -1),
        y: ends(y, Math.sin, -1),
        xEnd: ends(x, Math.cos, 1),
        yEnd: ends(y, Math.sin, 1),
      },
    },
    {
      ...points,
      title: `${title}: centres of the segments`,
      placement: 'detail',
      columns: { x, y, length: marks, direction: angles.map((angle) => (180 * angle) / Math.PI) },
      headings: { length: { label: 'Length' }, direction: { label: 'Degrees anticlockwise from the x axis' } },
    },
  ]
}

export function observedBlocks({ pattern, observedTypes, typeNames }: Simulation): Block[] {
  if (!observedTypes) return []
  const events = eventsBlock(pattern)
  const series = Array.from(observedTypes, (type): Cell => typeNames[type])
  const columns = typeNames.length > 1 ? { ...events.columns, series } : events.columns
  return [{ ...events, title: 'Observed events', placement: 'main', columns }]
}

/** Of whole numbers, with each bar centred on those that it holds. */
export function histogramBlock({ name, label, values }: Measure): Block {
  const [least, greatest] = extent(values.map(Math.round))
  const width = Math.ceil((greatest - least + 1) / MAX_BARS)
  const shares: number[] = new Array(Math.floor((greatest - least) / width) + 1).fill(0)
  for (const value of values) shares[Math.floor((Math.round(value) - least) / width)]++
  const x = shares.map((_, bar) => least - 0.5 + bar * width)
  return {
    id: `${name}-histogram`,
    kind: 'bars',
    title: `${label}, over ${countOf(values.length, 'simulated pattern')}`,
    placement: 'detail',
    axes: { x: { label, format: 'integer' }, y: { label: 'Share of patterns', format: 'percent' } },
    columns: { x, xEnd: x.map((start) => start + width), value: shares.map((count) => count / values.length) },
  }
}

export function drawsBlock(measures: Measure[]): Block {
  const all = [{ name: 'draw', label: 'Pattern', values: measures[0].values.map((_, draw) => draw + 1) }, ...measures]
  return {
    id: 'draws',
    kind: 'table',
    title: 'Each simulated pattern',
    placement: 'detail',
    columns: Object.fromEntries(all.map(({ name, values }) => [name, values])),
    headings: Object.fromEntries(
      all.map(({ name, label }) => [name, { label, format: name === 'time' ? 'number' : 'integer' }]),
    ),
  }
}

export function squeezeBlock({ jumpsLeft, upper, lower }: Squeeze): Block {
  const x = jumpsLeft.map((left) => 0 - left)
  return {
    id: 'coalescence',
    kind: 'curve',
    title: 'How the mapped pattern was pinned down',
    caption:
      'Whatever the pattern was in the distant past, it lies between these two processes. They have met by the ' +
      'present, so the draw is exact.',
    placement: 'detail',
    axes: { x: { label: 'Jumps from the present' }, y: { label: 'Number of points' } },
    columns: {
      x: [...x, ...x],
      mean: [...upper, ...lower],
      series: [...x.map(() => 'Upper process'), ...x.map(() => 'Lower process')],
    },
  }
}
