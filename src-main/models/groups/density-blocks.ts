/** The figure that every model of group densities shows: posterior densities with bands, over the data's histograms. */
import { z } from 'zod'
import type { Block } from '../../contract/result.ts'
import { bandColumns, type Summary } from '../../inference/draws.ts'
import { extent, quantileOfSorted, sorted } from '../../numerics/statistics.ts'
import type { GroupedValues } from './grouped-values.ts'

const GRID_POINTS = 121
const GRID_MARGIN = 0.12
const [MIN_BINS, MAX_BINS] = [8, 40]
/** With more groups than this, each group's own figure waits to be asked for. */
const MAX_GROUPS_SHOWN = 3

export const atOption = z.array(z.number()).min(1).max(50).optional().meta({
  title: 'Values to report at',
  description: 'Values of the response, after any logarithm, that the curves must include.',
  placeholder: 'An even grid',
  advanced: true,
})

/** Even steps over the data and a margin, with the values asked for. */
export function densityGrid(values: Float64Array, at: number[] = []): Float64Array {
  const [least, greatest] = extent(values)
  const margin = GRID_MARGIN * (greatest - least)
  const step = (greatest - least + 2 * margin) / (GRID_POINTS - 1)
  return sorted([...new Set([...Array.from({ length: GRID_POINTS }, (_, i) => least - margin + i * step), ...at])])
}

/**
 * The width of Freedman and Diaconis (1981) for a group of average size. It is a whole number of the smallest gaps between
 * values, with edges between them, or rounded data would fill some bins twice as often as their neighbours.
 */
function binsOf({ values, groups }: GroupedValues): { from: number; width: number; count: number } {
  const ascending = sorted(values)
  const range = ascending[ascending.length - 1] - ascending[0]
  const spread = quantileOfSorted(ascending, 0.75) - quantileOfSorted(ascending, 0.25)
  const ideal = (2 * spread) / Math.cbrt(values.length / groups.levels.length)
  const gaps = ascending.map((value, i) => value - ascending[i - 1]).filter((gap) => gap > 1e-9 * range)
  const [gap] = extent(gaps)
  const width = gap * Math.max(1, Math.round(Math.min(Math.max(ideal, range / MAX_BINS), range / MIN_BINS) / gap))
  return { from: ascending[0] - gap / 2, width, count: Math.floor((range + gap / 2) / width) + 1 }
}

function histograms(data: GroupedValues): Block['columns'][] {
  const { from, width, count } = binsOf(data)
  const x = Array.from({ length: count }, (_, bin) => from + bin * width)
  return data.groups.levels.map((_, group) => {
    const own = data.values.filter((_, i) => data.groups.codes[i] === group)
    const value = x.map(() => 0)
    for (const each of own) value[Math.min(count - 1, Math.floor((each - from) / width))] += 1 / (own.length * width)
    return { x, xEnd: x.map((start) => start + width), value }
  })
}

/** One curve for each group, from its summaries along the grid. */
export function curvesByGroup(levels: string[], grid: Float64Array, summaries: Summary[][]): Block['columns'] {
  return {
    series: levels.flatMap((level) => Array.from(grid, () => level)),
    x: levels.flatMap(() => [...grid]),
    ...bandColumns(summaries.flat()),
  }
}

/** `density` holds every group; `density-1`, `density-2`, ... hold one each, over `histogram-1`, `histogram-2`, ... */
export function densityBlocks(data: GroupedValues, grid: Float64Array, densities: Summary[][]): Block[] {
  const { name, groups } = data
  const axes = { x: { label: name }, y: { label: 'Density' } }
  const eachGroup = histograms(data).flatMap((columns, group): Block[] => [
    {
      id: `density-${group + 1}`,
      title: `Distribution of ${name} where ${groups.name} is ${groups.levels[group]}`,
      kind: 'curve',
      columns: { x: [...grid], ...bandColumns(densities[group]) },
      axes,
      legend: 'Estimated density',
      ofSeries: groups.levels[group],
      over: [`histogram-${group + 1}`],
      placement: groups.levels.length > MAX_GROUPS_SHOWN ? 'detail' : 'main',
    },
    {
      id: `histogram-${group + 1}`,
      title: `Histogram of ${name} where ${groups.name} is ${groups.levels[group]}`,
      kind: 'bars',
      columns,
      axes,
      legend: 'Histogram of the data',
      placement: 'layer',
    },
  ])
  return [
    {
      id: 'density',
      title: `Distribution of ${name} by ${groups.name}`,
      kind: 'curve',
      columns: curvesByGroup(groups.levels, grid, densities),
      axes,
      caption: 'Values are commonest where a curve is highest. The area under each curve is 1.',
    },
    ...eachGroup,
  ]
}
