/** The posterior of survival at each time, from its moments, and the figures and tables that show it. */
import type { Block } from '../../../contract/result.ts'
import { summarise } from '../../../inference/draws.ts'
import { evenlySpaced } from '../../../inference/thinning.ts'
import type { Rng } from '../../../numerics/rng.ts'
import { columnsFrom, type Row } from '../../columns.ts'
import { labelFor } from '../../estimates.ts'
import { describeTime } from '../follow-up.ts'
import type { State } from '../gamma-mixture/mixture.ts'
import { type PosteriorMoments, posteriorMoments, varianceOf } from '../gamma-mixture/moments.ts'
import type { NamedMixture } from '../gamma-mixture/sampler.ts'
import { SURVIVAL_AXIS, timeAxis } from '../report/settings.ts'
import { type Distribution, fromMoments, shortestInterval } from './jacobi.ts'
import type { PreparedMixtures } from './prepare.ts'

const GRID_POINTS = 100
const GRID_STATES = 800
const DENSITY_POINTS = 100

interface AtTime extends PosteriorMoments {
  time: number
  distribution: Distribution
}

export interface GroupPosterior {
  name: string
  /** From the start to `extrapolateTo`, closer together early, where the curve falls. */
  grid: AtTime[]
  /** At the times that the analyst chose. */
  chosen: AtTime[]
}

export function posteriorOf(
  { settings, options }: PreparedMixtures,
  mixture: NamedMixture,
  states: State[],
): GroupPosterior {
  const { start, name } = mixture
  const at = (time: number, some: State[]): AtTime => {
    const posterior = posteriorMoments(mixture, some, 0, time, options.moments)
    return { ...posterior, time, distribution: fromMoments(posterior.moments) }
  }
  const fewer = evenlySpaced(states, GRID_STATES)
  const grid = Array.from({ length: GRID_POINTS + 1 }, (_, i) =>
    at(start + (options.extrapolateTo - start) * (i / GRID_POINTS) ** 1.5, fewer),
  )
  return { name, grid, chosen: settings.at.map((time) => at(time, states)) }
}

function summaryOf({ time, moments, distribution }: AtTime, level: number): Row {
  const { quantile, mode, orders } = distribution
  const [mean, sd, median] = [moments[1], Math.sqrt(varianceOf(moments)), quantile(0.5)]
  return { x: time, mean, sd, median, mode, ...shortestInterval(distribution, level), moments: orders }
}

function marginalOf({ time, conditionalMeans }: AtTime, level: number): Row {
  const { mean, lower, upper } = summarise(conditionalMeans, level)
  return { x: time, mean, lower, upper }
}

function rowsOf(groups: GroupPosterior[], part: 'grid' | 'chosen', rowsAt: (at: AtTime) => Row | Row[]): Row[] {
  return groups.flatMap((group) =>
    group[part].flatMap<Row>((at) => rowsAt(at)).map((row) => ({ series: group.name || undefined, ...row })),
  )
}

export function momentCurves(
  { settings, options }: PreparedMixtures,
  groups: GroupPosterior[],
  guides: Block['guides'],
): Block[] {
  const { followUp, level } = settings
  const curve = (rowAt: (at: AtTime, level: number) => Row): Omit<Block, 'id' | 'title'> => ({
    kind: 'curve',
    axes: { x: timeAxis(followUp), y: SURVIVAL_AXIS },
    columns: columnsFrom(rowsOf(groups, 'grid', (at) => rowAt(at, level))),
  })
  const marginal = (): Block => ({
    ...curve(marginalOf),
    id: 'marginal-interval',
    title: 'Marginal interval',
    legend: 'Conditional means',
    band: 'Marginal interval (too narrow: not a credible band)',
    placement: 'layer',
  })
  const layers = options.marginalInterval ? [marginal()] : []
  const survival: Block = {
    ...curve(summaryOf),
    id: 'survival-by-moments',
    title: 'Survival, extrapolated, with its highest-density band',
    caption: 'The band holds the likeliest values at each time. Beyond follow-up it rests on the prior.',
    legend: 'Posterior mean',
    band: 'Highest-density interval',
    over: ['kaplan-meier', ...layers.map(({ id }) => id)],
    guides,
  }
  return [survival, ...layers]
}

function densityRows({ distribution: { density, quantile } }: AtTime): Row[] {
  if (!density) return []
  // The density can be unbounded at 0 and 1.
  const [from, to] = [quantile(0.001), quantile(0.999)]
  return Array.from({ length: DENSITY_POINTS }, (_, i) => from + ((to - from) * (i + 0.5)) / DENSITY_POINTS).map(
    (x) => ({
      x,
      mean: density(x),
    }),
  )
}

export function chosenTimeBlocks({ settings, options }: PreparedMixtures, groups: GroupPosterior[], rng: Rng): Block[] {
  const { followUp, level } = settings
  const percent = (label: string): { label: string; format: 'percent' } => ({ label, format: 'percent' })
  const places = { series: { label: 'Group' }, x: timeAxis(followUp) }
  const densities = groups.flatMap(({ name, chosen }) =>
    chosen.flatMap((at) =>
      densityRows(at).map((row) => ({ ...row, series: labelFor(describeTime(at.time, followUp.unit), name) })),
    ),
  )
  const summaries = rowsOf(groups, 'chosen', (at) => ({ ...summaryOf(at, level), belowHalf: at.distribution.cdf(0.5) }))
  const draws = rowsOf(groups, 'chosen', ({ time, distribution }) =>
    Array.from({ length: options.weightedDraws }, () => ({ x: time, ...distribution.drawWeighted(rng) })),
  )
  const blocks: Block[] = [
    {
      id: 'survival-density',
      title: 'Posterior of survival at the chosen times',
      kind: 'curve',
      legend: 'Posterior',
      axes: { x: SURVIVAL_AXIS, y: { label: 'Posterior density' } },
      columns: columnsFrom(densities),
    },
    {
      id: 'survival-table',
      title: 'Survival at the chosen times, from its moments',
      kind: 'table',
      columns: columnsFrom(summaries),
      headings: {
        ...places,
        mean: percent('Mean'),
        sd: percent('Standard deviation'),
        median: percent('Median'),
        mode: percent('Mode'),
        lower: percent('Highest density from'),
        upper: percent('Highest density to'),
        moments: { label: 'Moments used', format: 'integer' },
        belowHalf: { label: 'Probability of half or less', format: 'probability' },
      },
    },
    {
      id: 'weighted-draws',
      title: 'Weighted draws of survival',
      kind: 'table',
      columns: columnsFrom(draws),
      headings: { ...places, value: percent('Survival'), weight: { label: 'Weight' } },
    },
  ]
  return blocks.filter(({ columns }) => columns.x).map((block) => ({ ...block, placement: 'detail' }))
}
