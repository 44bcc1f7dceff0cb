/** The posterior means and variances in closed form, and how they differ from those of separate fits. */
import type { Block } from '../../../contract/result.ts'
import { formatPercent } from '../../../contract/wording.ts'
import { evenlySpaced } from '../../../inference/thinning.ts'
import { mean } from '../../../numerics/statistics.ts'
import { columnsFrom } from '../../columns.ts'
import { estimateName } from '../../estimates.ts'
import type { Conclusions } from '../../model.ts'
import type { Mixture, State } from '../gamma-mixture/mixture.ts'
import { posteriorMoments, varianceOf } from '../gamma-mixture/moments.ts'
import { type Settings, SURVIVAL_AXIS, timeAxis } from '../report/settings.ts'

const MAX_STATES = 1500

export interface MeanCurve {
  name: string
  /** At each of the settings' times. `varianceRatio` is the share of the variance that the conditional means show. */
  points: { x: number; mean: number; sd: number; hazard: number; varianceRatio?: number }[]
}

export function meanCurvesOf({ times }: Settings, mixture: Mixture, states: State[]): MeanCurve[] {
  const some = evenlySpaced(states, MAX_STATES)
  return mixture.groups.map(({ name }, group) => ({
    name,
    points: Array.from(times, (x) => {
      const { moments, hazard, conditionalMeans } = posteriorMoments(mixture, some, group, x, 2)
      const variance = varianceOf(moments)
      const shown = mean(conditionalMeans.map((value) => (value - moments[1]) ** 2))
      const varianceRatio = variance > 1e-12 ? shown / variance : undefined
      return { x, mean: moments[1], sd: Math.sqrt(variance), hazard, varianceRatio }
    }),
  }))
}

function columnsOf(curves: MeanCurve[]): Block['columns'] {
  return columnsFrom(curves.flatMap(({ name, points }) => points.map((point) => ({ series: name, ...point }))))
}

export function varianceBlock({ followUp }: Settings, curves: MeanCurve[]): Block {
  return {
    id: 'survival-moments',
    title: 'Share of the uncertainty that conditional means would show',
    caption:
      'The variance of the conditional means of survival over its whole posterior variance. Far below 100%, a band of conditional means is too narrow. The bands here carry the whole.',
    kind: 'curve',
    placement: 'detail',
    legend: 'Variance ratio',
    channels: { mean: 'varianceRatio' },
    axes: { x: timeAxis(followUp), y: { label: 'Variance ratio', format: 'percent' } },
    headings: { mean: { label: 'Mean survival', format: 'percent' }, hazard: { label: 'Mean hazard' } },
    columns: { varianceRatio: curves.flatMap(({ points }) => points.map(() => null)), ...columnsOf(curves) },
  }
}

/** The Kolmogorov distance between two posterior mean curves, within follow-up. */
function distanceOf({ followUp }: Settings, first: MeanCurve, second: MeanCurve): number {
  return Math.max(
    ...first.points.map(({ x, mean }, i) => (x <= followUp.end ? Math.abs(mean - second.points[i].mean) : 0)),
  )
}

/** `separate` is empty without the stratified fits. */
export function comparison(settings: Settings, joint: MeanCurve[], separate: MeanCurve[]): Partial<Conclusions> {
  const estimates: Conclusions['estimates'] = {}
  const pairs = joint.flatMap((_, j) => joint.slice(0, j).map((_, i) => [i, j]))
  const distancesOf = (curves: MeanCurve[], id: string, how: string): number[] =>
    pairs.map(([i, j]) => {
      const [first, second] = [curves[i], curves[j]]
      const mean = distanceOf(settings, first, second)
      const label = `Largest gap between the mean survival curves of ${first.name} and ${second.name}, ${how}`
      estimates[estimateName(id, `${second.name} - ${first.name}`)] = { mean, label, format: 'percent' }
      return mean
    })
  const together = distancesOf(joint, 'distance', 'fitted together')
  if (separate.length === 0) return { estimates }
  const apart = distancesOf(separate, 'stratifiedDistance', 'each fitted alone')
  const widest = apart.indexOf(Math.max(...apart))
  const [first, second] = pairs[widest].map((group) => joint[group].name)
  const points = (gap: number): string => formatPercent(gap).replace('%', '')
  return {
    estimates,
    findings: [
      `In percentage points, the largest gap between the mean survival curves of "${first}" and "${second}" is ${points(together[widest])} when the groups are fitted together, and ${points(apart[widest])} when each is fitted alone.`,
    ],
    blocks: [
      {
        id: 'stratified',
        title: 'Survival with each group fitted alone',
        kind: 'curve',
        placement: 'layer',
        legend: 'Fitted alone',
        axes: { x: timeAxis(settings.followUp), y: SURVIVAL_AXIS },
        columns: columnsOf(separate),
      },
    ],
  }
}
