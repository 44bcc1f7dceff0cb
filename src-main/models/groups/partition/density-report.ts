/** Each group's density, from draws of the random measures. */
import type { Block } from '../../../contract/result.ts'
import { formatNumber, listOf } from '../../../contract/wording.ts'
import { type Summary, summarise } from '../../../inference/draws.ts'
import { evenlySpaced } from '../../../inference/thinning.ts'
import type { Rng } from '../../../numerics/rng.ts'
import { extent } from '../../../numerics/statistics.ts'
import { densityGrid } from '../density-blocks.ts'
import type { GroupedValues } from '../grouped-values.ts'
import { type Scale, standardised } from './density-problem.ts'
import { DensityDrawer } from './measure.ts'
import { unpackSnapshot } from './snapshots.ts'
import type { Mixture } from './state.ts'

const MAX_DRAWS = 2000
/** Draws times groups. */
const MAX_CURVES = 25_000
/** With more groups, the findings leave single groups to the table. */
export const MAX_DESCRIBED = 3
/** A lesser peak is named when it stands this share of the highest above the dip that parts it from a higher one. */
const LEAST_PROMINENCE = 0.1

export interface DensityFit {
  data: GroupedValues
  scale: Scale
  mixture: Mixture
  settings: { level: number; at?: number[] }
}

export interface GroupDensities {
  grid: Float64Array
  /** By group, then along the grid, in the response's units. */
  densities: Summary[][]
  ownParts: Float64Array[]
  ownAreas: Summary[]
}

export function groupDensities(
  { data, scale, mixture, settings }: DensityFit,
  snapshots: Float64Array[],
  rng: Rng,
): GroupDensities {
  const { levels } = data.groups
  const grid = densityGrid(data.values, settings.at)
  const drawer = new DensityDrawer(mixture, standardised(grid, scale), rng)
  const used = evenlySpaced(snapshots, Math.min(MAX_DRAWS, MAX_CURVES / levels.length))
  const heights = levels.map(() => Array.from(grid, () => new Float64Array(used.length)))
  const ownParts = levels.map(() => new Float64Array(grid.length))
  const ownAreas = levels.map(() => new Float64Array(used.length))
  used.forEach((packed, draw) => {
    drawer.draw(unpackSnapshot(mixture, packed)).forEach(({ density, ownPart, ownArea }, group) => {
      ownAreas[group][draw] = ownArea
      for (let i = 0; i < grid.length; i++) {
        heights[group][i][draw] = density[i]
        ownParts[group][i] += ownPart[i] / (used.length * scale.unit)
      }
    })
  })
  const inUnits = (values: Float64Array): Summary => {
    const summary = summarise(values, settings.level)
    for (const name of Object.keys(summary) as (keyof Summary)[]) summary[name] /= scale.unit
    return summary
  }
  return {
    grid,
    densities: heights.map((own) => own.map(inUnits)),
    ownParts,
    ownAreas: ownAreas.map((values) => summarise(values, settings.level)),
  }
}

/** `parts-1`, `parts-2`, ...: each group's mean density as the sum of its common and own parts. */
export function partBlocks({ name, groups }: GroupedValues, { grid, densities, ownParts }: GroupDensities): Block[] {
  return groups.levels.map((level, group) => ({
    id: `parts-${group + 1}`,
    title: `Common and own parts where ${groups.name} is ${level}`,
    kind: 'curve',
    shape: 'stacked',
    columns: {
      series: ['Common part', 'Own part'].flatMap((part) => Array.from(grid, () => part)),
      x: [...grid, ...grid],
      mean: [...densities[group].map(({ mean }, i) => Math.max(0, mean - ownParts[group][i])), ...ownParts[group]],
    },
    axes: { x: { label: name }, y: { label: 'Density' } },
    caption:
      'The common part is made of clusters open to every group, and the own part of clusters that only this group has.',
    placement: 'detail',
  }))
}

/** Positions of the clear peaks, highest first. */
function peaksOf(heights: number[]): number[] {
  const [, highest] = extent(heights)
  const dip = (from: number, step: number): number => {
    let lowest = heights[from]
    for (let i = from + step; i >= 0 && i < heights.length; i += step) {
      if (heights[i] > heights[from]) return lowest
      lowest = Math.min(lowest, heights[i])
    }
    return 0
  }
  return [...heights.keys()]
    .filter((i) => heights[i] - Math.max(dip(i, -1), dip(i, 1)) >= LEAST_PROMINENCE * highest)
    .sort((a, b) => heights[b] - heights[a])
}

export function peakFindings({ name, groups }: GroupedValues, { grid, densities }: GroupDensities): string[] {
  if (groups.levels.length > MAX_DESCRIBED) return []
  // Places are given to about a hundredth of the range, however far that lies from 0.
  const magnitude = Math.floor(Math.log10((grid[grid.length - 1] - grid[0]) / 30))
  const place = (i: number): string =>
    formatNumber(
      Math.round(grid[i] / 10 ** magnitude) * 10 ** magnitude,
      Math.min(15, Math.max(1, Math.floor(Math.log10(Math.abs(grid[i]))) - magnitude + 1)),
    )
  return groups.levels.map((level, group) => {
    const [first, ...rest] = peaksOf(densities[group].map(({ mean }) => mean)).map(place)
    const lesser =
      rest.length === 0 ? '' : `, with ${rest.length === 1 ? 'a lower peak' : 'lower peaks'} near ${listOf(rest)}`
    return `Where "${groups.name}" is "${level}", the estimated density of "${name}" is highest near ${first}${lesser}.`
  })
}
