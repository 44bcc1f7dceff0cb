/** How the regions compare: the map, who exceeds whom, and which predictors each one uses. */
import type { Block, Cell, Estimate } from '../../../contract/result.ts'
import { formatProbability, listOf } from '../../../contract/wording.ts'
import type { Summary } from '../../../inference/draws.ts'
import { mean } from '../../../numerics/statistics.ts'
import type { Conclusions } from '../../model.ts'
import { intervalText } from '../../estimates.ts'
import { estimateOfSummary, limitColumns } from '../monotone/figures.ts'
import type { StepFunction } from '../monotone/step-function.ts'
import { rowsByRegion } from './problem.ts'
import { formatMean, meanAxis, type Report, whereText } from './report.ts'

/** With more regions than this, only neighbours are compared, and a table stands in for bars. */
const MOST_IN_A_FIGURE = 25
const SURELY_USED = 0.95

export interface Regions {
  /** For each profile, each region's mean response. */
  atProfiles: Summary[][]
  /** From the lowest to the highest at the first. */
  ranked: number[]
  /** For each predictor, each region's probability of using it. */
  inclusion: number[][]
}

/** The axes that a point has coordinates on, as bits. */
function facesOf(steps: StepFunction, axes: number): number[] {
  return Array.from({ length: steps.count }, (_, i) => {
    let face = 0
    for (let j = 0; j < axes; j++) if (steps.coordinate(i + 1, j) > 0) face |= 1 << j
    return face
  })
}

export function regionsOf({ prepared: { profiles, axes }, fine }: Report): Regions {
  const atProfiles = profiles.map(({ values }) => fine.regions.map((_, k) => fine.summary(k, fine.siteOf(values))))
  const used = fine.regions.map((draws) =>
    draws.map(({ steps }) => facesOf(steps, axes.length).reduce((a, b) => a | b, 0)),
  )
  return {
    atProfiles,
    ranked: [...fine.regions.keys()].sort((a, b) => atProfiles[0][a].mean - atProfiles[0][b].mean),
    inclusion: axes.map((_, j) => used.map((faces) => mean(faces.map((face) => (face >> j) & 1)))),
  }
}

/** The chance, without borrowing, that some of the geometric number of points falls on a face with a given axis. */
function priorInclusion(axes: number, eta: number): number {
  const [all, others] = [2 ** axes - 1, 2 ** (axes - 1) - 1]
  let unused = 0
  for (let count = 0, term = 1 / eta; term > 1e-12; count++) {
    unused += term
    term *= ((1 - 1 / eta) * (count + others)) / (count + all)
  }
  return 1 - unused
}

function exceedance({ prepared, fine }: Report): Block[] {
  const { names, borders } = prepared.neighbourhood
  const [{ values }] = prepared.profiles
  if (names.length < 2) return []
  const levels = names.map((_, region) => fine.levels(region, fine.siteOf(values)))
  const isAll = names.length <= MOST_IN_A_FIGURE
  const pairs = isAll ? names.flatMap((_, a) => names.map((_, b) => [a, b])) : borders.map(({ pair }) => pair)
  const { group } = prepared.words
  return [
    {
      id: 'exceeds',
      title: 'Probability that one region is above another',
      caption: `Where ${whereText(prepared, values)}.`,
      kind: isAll ? 'heatmap' : 'table',
      placement: 'detail',
      axes: {
        x: { label: `Other ${group}` },
        y: { label: group },
        value: { label: 'Probability of being above', format: 'probability' },
      },
      headings: {
        y: { label: group },
        x: { label: `Other ${group}` },
        value: { label: 'Probability of being above', format: 'probability' },
      },
      columns: {
        y: pairs.map(([a]) => names[a]),
        x: pairs.map(([, b]) => names[b]),
        value: pairs.map(([a, b]) =>
          a === b ? null : mean(levels[a].map((level, i) => Number(level > levels[b][i]))),
        ),
      },
    },
  ]
}

function stepsByFace({ prepared: { axes, neighbourhood, words }, fine }: Report): Block {
  const faces = Array.from({ length: 2 ** axes.length - 1 }, (_, i) => i + 1)
  const nameOf = (face: number): string => listOf(axes.filter((_, j) => (face >> j) & 1).map(({ name }) => name))
  return {
    id: 'steps',
    title: 'Steps by the predictors that they involve',
    kind: 'table',
    placement: 'detail',
    headings: {
      region: { label: words.group },
      predictors: { label: 'Predictors' },
      points: { label: 'Mean number of steps' },
    },
    columns: {
      region: neighbourhood.names.flatMap((name) => faces.map(() => name)),
      predictors: neighbourhood.names.flatMap(() => faces.map(nameOf)),
      points: fine.regions.flatMap((draws) => {
        const counts = faces.map(() => 0)
        for (const { steps } of draws) for (const face of facesOf(steps, axes.length)) counts[face - 1]++
        return counts.map((count) => count / draws.length)
      }),
    },
  }
}

type Layer = NonNullable<Block['layers']>[number] & { cells: number[] }

function layersOf({ prepared, fine, draws }: Report, { atProfiles, inclusion }: Regions): Layer[] {
  const { profiles, axes, problem, centre, options, neighbourhood } = prepared
  const { label, format } = meanAxis(prepared)
  return [
    ...atProfiles.map((summaries, i): Layer => ({
      ...{ column: i === 0 ? 'mean' : `mean${i + 1}`, format, group: 'mean' },
      label: profiles.length === 1 ? label : `${label} at ${profiles[i].name}`,
      cells: summaries.map((summary) => summary.mean),
    })),
    {
      column: 'width',
      label: 'Width of the interval',
      format,
      cells: atProfiles[0].map(({ lower, upper }) => upper - lower),
    },
    {
      column: 'intercept',
      label: 'Intercept (mu)',
      cells: fine.regions.map((own) => centre - options.deltaMin + mean(own.map(({ base }) => base))),
    },
    ...axes.map(({ name }, j): Layer => ({
      ...{ column: `uses${j + 1}`, label: `Probability that ${name} matters`, cells: inclusion[j] },
      ...{ format: 'probability', scale: 'probability' },
    })),
    {
      column: 'points',
      label: 'Mean number of steps',
      cells: neighbourhood.names.map((name) => mean(draws.column(`points[${name}]`))),
    },
    {
      column: 'rows',
      label: 'Rows fitted',
      format: 'integer',
      cells: rowsByRegion(problem.rows, problem.regionCount).map(({ length }) => length),
    },
  ]
}

function overview(report: Report, regions: Regions): Block[] {
  const { prepared } = report
  const { neighbourhood, profiles, words } = prepared
  const { names, map } = neighbourhood
  const layers = layersOf(report, regions)
  const headings = Object.fromEntries(layers.map(({ column, label, format }) => [column, { label, format }]))
  const common = {
    title: `${meanAxis(prepared).label} by ${words.group}`,
    caption: `Where ${whereText(prepared, profiles[0].values)}.`,
  }
  const columnsFor = (order: number[]): Record<string, Cell[]> =>
    Object.fromEntries(layers.map(({ column, cells }) => [column, order.map((region) => cells[region] ?? null)]))
  const table: Block = {
    ...{ id: 'regions', title: 'The regions', caption: common.caption, kind: 'table', placement: 'detail' },
    headings: { name: { label: words.group }, ...headings },
    columns: { name: names, ...columnsFor([...names.keys()]) },
  }
  const bars: Block = {
    ...{ ...common, id: 'levels', kind: 'bars', placement: map || names.length > MOST_IN_A_FIGURE ? 'detail' : 'main' },
    axes: { x: { label: words.group }, y: meanAxis(prepared) },
    columns: { x: names, ...limitColumns(regions.atProfiles[0], 'value') },
  }
  if (!map) return [bars, table]
  const choropleth: Block = {
    ...{ ...common, id: 'map', kind: 'regions', probe: 'Click a region for its curves', headings: table.headings },
    shapes: map.map(({ polygons }) => polygons),
    layers: layers.map(({ column, label, format, scale, group }) => ({ column, label, format, scale, group })),
    columns: { name: map.map(({ name }) => name), ...columnsFor(map.map(({ region }) => region)) },
  }
  return [choropleth, bars, table]
}

export function levelText({ prepared, level }: Report, summary: Summary): string {
  const format = (value: number): string => formatMean(prepared, value)
  return `${format(summary.mean)} (${intervalText(summary, level, format)})`
}

export function regionReport(report: Report, regions: Regions, eta: number): Partial<Conclusions> {
  const { prepared } = report
  const { neighbourhood, profiles, axes, words } = prepared
  const { names } = neighbourhood
  const { atProfiles, ranked, inclusion } = regions
  const [lowest, highest] = [ranked[0], ranked[ranked.length - 1]].map(
    (k) => `${levelText(report, atProfiles[0][k])} in "${names[k]}"`,
  )
  const prior = formatProbability(priorInclusion(axes.length, eta))
  const uses = axes.map(({ name }, j) => {
    if (names.length === 1) return `"${name}" matters with probability ${formatProbability(inclusion[j][0])}`
    return `"${name}" almost surely matters in ${inclusion[j].filter((share) => share >= SURELY_USED).length} of the ${names.length} regions`
  })
  const { label, format } = meanAxis(prepared)
  const estimates = names.map((name, k): [string, Estimate] => [
    `mean[${name}]`,
    { ...estimateOfSummary(atProfiles[0][k], `${label} in ${name} at the first profile`), format },
  ])
  return {
    findings: [
      `Where ${whereText(prepared, profiles[0].values)}, the ${words.mean} ${names.length === 1 ? `is ${lowest}` : `runs from ${lowest} to ${highest}`}.`,
      `${listOf(uses)}. Before seeing the data, and without borrowing, a predictor has a probability of ${prior} of mattering in a region.`,
    ],
    estimates: Object.fromEntries(estimates),
    blocks: [...overview(report, regions), ...exceedance(report), stepsByFace(report)],
  }
}
