/** Each region's slices and surface, as figures of its own and as figures and tables of all regions. */
import type { Block } from '../../../contract/result.ts'
import { bandColumns, summarise, type Summary } from '../../../inference/draws.ts'
import { limitColumns, type Plane, planeOf } from '../monotone/figures.ts'
import { axisLabelOf, gridOf } from '../monotone/predictors.ts'
import { meanAxis, type Report, whereText } from './report.ts'

const SLICE_POINTS = 40
/** Cells across a surface, for few regions and for many. */
const PLANE_POINTS = { few: 14, many: 8 }
const MANY_REGIONS = 30
/** More series than this cannot be told apart, and the bands of more than two hide one another. */
const [MOST_SERIES, MOST_BANDS] = [10, 2]

interface Slice {
  grid: number[]
  means: Summary[]
  levels: Summary[]
}

export interface RegionCurves {
  /** Along each predictor, with the others at the first profile. */
  slices: Slice[]
  /** Over the first two predictors. */
  surface?: Summary[]
}

export interface Curves {
  regions: RegionCurves[]
  /** For each region. They share their cells, but not which of them have data. */
  planes: Plane[]
}

export function curvesOf({ prepared, coarse, level }: Report): Curves {
  const { axes, profiles, neighbourhood, all } = prepared
  const [{ values }] = profiles
  const grids = axes.map((axis) => gridOf(axis, SLICE_POINTS))
  const size = neighbourhood.names.length > MANY_REGIONS ? PLANE_POINTS.many : PLANE_POINTS.few
  const planes = neighbourhood.names.flatMap((_, region) => {
    const own = (_: number, row: number): boolean => all.regions[row] === region && !all.isHeldOut[row]
    const [across, up] = axes.slice(0, 2).map((axis) => ({ ...axis, values: axis.values.filter(own) }))
    return up ? planeOf([across, up], size) : []
  })
  const regions = neighbourhood.names.map((_, region): RegionCurves => ({
    slices: grids.map((grid, j) => {
      const sites = grid.map((value) => coarse.siteOf(values.with(j, value)))
      const means = sites.map((site) => coarse.summary(region, site))
      const isLinked = prepared.problem.family !== 'gaussian'
      return {
        grid,
        means,
        levels: isLinked ? sites.map((site) => summarise(coarse.levels(region, site), level)) : means,
      }
    }),
    surface: planes[region]?.cells.map((cell) =>
      coarse.summary(region, coarse.siteOf([...cell.values, ...values.slice(2)])),
    ),
  }))
  return { regions, planes }
}

function heldText({ prepared }: Report, axis: number): string | undefined {
  return prepared.axes.length > 1 ? `Where ${whereText(prepared, prepared.profiles[0].values, axis)}.` : undefined
}

/** What a click on the region shows. */
export function figuresOfRegion(report: Report, curves: Curves, region: number): Block[] {
  const { prepared } = report
  const { axes, neighbourhood } = prepared
  const { slices, surface } = curves.regions[region]
  const name = neighbourhood.names[region]
  const y = meanAxis(prepared)
  const blocks = slices.map(({ grid, means }, j): Block => ({
    id: `slice[${name}, ${axes[j].name}]`,
    title: `${name}: ${prepared.words.mean} by ${axes[j].name}`,
    caption: heldText(report, j),
    kind: 'curve',
    axes: { x: { label: axisLabelOf(axes[j]) }, y },
    columns: { x: grid, ...bandColumns(means) },
  }))
  if (!surface) return blocks
  const plane = curves.planes[region]
  const shown = surface.map((summary, cell) => (plane.cells[cell].hasData ? summary : undefined))
  // A region with no rows has nothing but what it borrows, which is then what there is to see.
  const cells = shown.some(Boolean) ? shown : surface
  const heatmap: Block = {
    id: `surface[${name}]`,
    title: `${name}: ${prepared.words.mean} by ${axes[0].name} and ${axes[1].name}`,
    caption: 'Grey cells lie outside the rows of this region.',
    kind: 'heatmap',
    axes: { ...plane.axes, value: y },
    columns: { ...plane.columns, ...limitColumns(cells, 'value') },
  }
  return [...blocks, heatmap]
}

/** `ranked` lists the regions from the lowest to the highest. */
export function sliceFigures(report: Report, curves: Curves, ranked: number[]): Block[] {
  const { prepared } = report
  const { names } = prepared.neighbourhood
  const isAll = names.length <= MOST_SERIES
  const shown = isAll ? [...names.keys()] : [0, 0.5, 1].map((share) => ranked[Math.round(share * (names.length - 1))])
  return prepared.axes.map((axis, j) => {
    const slices = shown.map((region) => curves.regions[region].slices[j])
    const { mean, ...limits } = limitColumns(slices.flatMap(({ means }) => means))
    const which = isAll
      ? undefined
      : 'The regions shown are the lowest, the middle and the highest at the first profile.'
    return {
      id: `curve[${axis.name}]`,
      title: `${meanAxis(prepared).label} by ${axis.name}`,
      caption: [heldText(report, j), which].filter(Boolean).join(' ') || undefined,
      kind: 'curve',
      placement: j < 2 ? 'main' : 'detail',
      axes: { x: { label: axisLabelOf(axis) }, y: meanAxis(prepared) },
      columns: {
        series: slices.flatMap(({ grid }, i) => grid.map(() => names[shown[i]])),
        x: slices.flatMap(({ grid }) => grid),
        mean,
        ...(shown.length <= MOST_BANDS && limits),
      },
    }
  })
}

export function curveTables({ prepared }: Report, { regions, planes }: Curves): Block[] {
  const { axes, neighbourhood, words } = prepared
  const { label, format } = meanAxis(prepared)
  const headings = {
    region: { label: words.group },
    mean: { label, format },
    lower: { label: 'Lower limit', format },
    upper: { label: 'Upper limit', format },
  }
  const lines = regions.flatMap(({ slices }, region) =>
    slices.flatMap(({ grid, means, levels }, j) =>
      grid.map((x, i) => ({ region, j, x, mean: means[i], level: levels[i] })),
    ),
  )
  const slices: Block = {
    id: 'slices',
    title: 'Curves of every region',
    caption: 'The other predictors are held at the first profile.',
    kind: 'table',
    placement: 'detail',
    headings: {
      ...headings,
      predictor: { label: 'Predictor' },
      x: { label: 'Value' },
      link: { label: 'On the link scale' },
      linkLower: { label: 'Its lower limit' },
      linkUpper: { label: 'Its upper limit' },
    },
    columns: {
      region: lines.map(({ region }) => neighbourhood.names[region]),
      predictor: lines.map(({ j }) => axes[j].name),
      x: lines.map(({ x }) => x),
      ...limitColumns(lines.map(({ mean }) => mean)),
      ...(prepared.problem.family !== 'gaussian' && {
        link: lines.map(({ level }) => level.mean),
        linkLower: lines.map(({ level }) => level.lower),
        linkUpper: lines.map(({ level }) => level.upper),
      }),
    },
  }
  if (planes.length === 0) return [slices]
  const cells = regions.flatMap(({ surface = [] }) => surface)
  const surfaces: Block = {
    id: 'surfaces',
    title: 'Surfaces of every region',
    kind: 'table',
    placement: 'detail',
    headings: {
      ...headings,
      x1: { label: axes[0].name },
      x2: { label: axes[1].name },
      width: { label: 'Width of the interval', format },
    },
    columns: {
      region: planes.flatMap((plane, region) => plane.cells.map(() => neighbourhood.names[region])),
      x1: planes.flatMap((plane) => plane.cells.map(({ values }) => values[0])),
      x2: planes.flatMap((plane) => plane.cells.map(({ values }) => values[1])),
      ...limitColumns(cells),
      width: cells.map(({ lower, upper }) => upper - lower),
    },
  }
  return [slices, surfaces]
}
