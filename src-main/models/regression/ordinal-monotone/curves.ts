/** The figures of how the grades change along one predictor, and over two. */
import type { Block } from '../../../contract/result.ts'
import { summarise } from '../../../inference/draws.ts'
import { evenlySpaced } from '../../../inference/thinning.ts'
import { countUpTo, mean } from '../../../numerics/statistics.ts'
import { limitColumns, planeOf } from '../monotone/figures.ts'
import { axisLabelOf, gridOf, placeOf } from '../monotone/predictors.ts'
import { type Chances, ofEachGrade } from './predict.ts'
import { atLeast, type Report } from './report.ts'

const CURVE = { points: 25, draws: 500, rows: 100 }
const PLANE = { points: 16, draws: 200, rows: 30 }
const OBSERVED_BINS = 8
const MOST_DOTS = 2000

function bandsOf({ prepared, level }: Report, grid: number[], chances: Chances[]): Block['columns'] {
  const levels = [...chances[0].keys()]
  return {
    series: levels.flatMap((k) => grid.map(() => atLeast(prepared, k))),
    x: levels.flatMap(() => grid),
    ...limitColumns(levels.flatMap((k) => chances.map((at) => summarise(at[k], level)))),
  }
}

/** The plain shares in groups of rows with like values. */
function observedShares({ prepared }: Report, axis: number): Block {
  const { predictors, grades } = prepared
  const { name, values } = predictors[axis]
  const isFew = new Set(values).size <= OBSERVED_BINS + 1
  const starts = gridOf(predictors[axis], OBSERVED_BINS + 1).slice(0, isFew ? undefined : -1)
  const bins = [...Map.groupBy(values.keys(), (row) => countUpTo(starts, values[row]))].sort(([a], [b]) => a - b)
  const levels = [...grades.levels.slice(1).keys()]
  const average = (read: (row: number) => number): number[] => bins.map(([, rows]) => mean(rows.map(read)))
  return {
    id: `observed[${name}]`,
    title: `Observed shares by ${name}`,
    legend: 'Observed share, unadjusted',
    kind: 'curve',
    shape: 'dots',
    placement: 'layer',
    columns: {
      series: levels.flatMap((k) => bins.map(() => atLeast(prepared, k))),
      x: levels.flatMap(() => average((row) => values[row])),
      mean: levels.flatMap((k) => average((row) => Number(grades.codes[row] > k))),
    },
  }
}

/** The first predictor in `rank` has its stacked figure shown at once, and the first two their curves. */
export function curvesOf(report: Report, axis: number, rank: number): Block[] {
  const { prepared, level } = report
  const { predictors, grades, design, used, profiles } = prepared
  const predictor = predictors[axis]
  const { name } = predictor
  const predictions = report.predictions(CURVE.draws)
  const grid = gridOf(predictor, CURVE.points)
  const population = predictions.population(design, used, [axis], CURVE.rows)
  const places = grid.map((value) => placeOf(predictor, value))
  const averaged = places.map((place) => predictions.standardised(population, [place]))
  const profile = predictions.population(profiles.cases, 1, [axis], 1)
  const each = averaged.map(ofEachGrade)
  const x = { label: axisLabelOf(predictor) }
  const axes = { x, y: { label: 'Chance of the grade or above', format: 'percent' as const } }
  const observed = observedShares(report, axis)
  return [
    {
      id: `curve[${name}]`,
      title: `How ${grades.name} changes with ${name}`,
      caption: `What the chances would be if every row had this ${name} and kept its other values. Dots are the plain shares in the data.`,
      kind: 'curve',
      axes,
      over: [observed.id],
      placement: rank < 2 ? 'main' : 'detail',
      columns: bandsOf(report, grid, averaged),
    },
    observed,
    {
      id: `grades[${name}]`,
      title: `Share of each grade of ${grades.name} by ${name}`,
      caption: 'Averaged over the rows, with the lowest grade at the bottom.',
      kind: 'curve',
      shape: 'stacked',
      axes: { x, y: { label: 'Chance', format: 'percent' } },
      placement: rank === 0 ? 'main' : 'detail',
      columns: {
        series: grades.levels.flatMap((grade) => grid.map(() => grade)),
        x: grades.levels.flatMap(() => grid),
        ...limitColumns(grades.levels.flatMap((_, k) => each.map((at) => summarise(at[k], level)))),
      },
    },
    {
      id: `conditional[${name}]`,
      title: `How ${grades.name} changes with ${name}, for the first profile`,
      caption:
        'Everything else is held at the values of the first profile, in a typical cluster if there are clusters.',
      kind: 'curve',
      axes,
      placement: 'detail',
      columns: bandsOf(
        report,
        grid,
        places.map((place) => predictions.standardised(profile, [place])),
      ),
    },
  ]
}

export function surfaceOf(report: Report, pair: [number, number], isMain: boolean): Block[] {
  const { prepared, level, cut } = report
  const { predictors, grades, design, used } = prepared
  const [across, up] = pair.map((axis) => predictors[axis])
  const predictions = report.predictions(PLANE.draws)
  const population = predictions.population(design, used, pair, PLANE.rows)
  const { cells, columns, axes } = planeOf([across, up], PLANE.points)
  const summaries = cells.map(({ values: [x, y], hasData }) =>
    hasData
      ? summarise(predictions.standardised(population, [placeOf(across, x), placeOf(up, y)])[cut], level)
      : undefined,
  )
  const rows = evenlySpaced([...across.values.keys()], MOST_DOTS)
  const names = `${across.name}, ${up.name}`
  return [
    {
      id: `surface[${names}]`,
      title: `Chance that ${grades.name} is ${atLeast(prepared, cut)}, by ${across.name} and ${up.name}`,
      caption:
        'Averaged over the other values of the rows. Grey cells lie outside the rows, so the data say little there.',
      kind: 'heatmap',
      axes: { ...axes, value: { label: `Chance of ${atLeast(prepared, cut)}`, format: 'percent' } },
      over: [`rows[${names}]`],
      placement: isMain ? 'main' : 'detail',
      columns: { ...columns, ...limitColumns(summaries, 'value') },
    },
    {
      id: `rows[${names}]`,
      title: `Rows by ${across.name} and ${up.name}`,
      legend: rows.length < used ? 'A sample of the rows' : 'Rows',
      kind: 'curve',
      shape: 'dots',
      rowLevel: true,
      placement: 'layer',
      columns: { x: rows.map((row) => across.values[row]), mean: rows.map((row) => up.values[row]) },
    },
  ]
}
