/** The median lifetime m, from P(m <= t) = P(S(t) <= 1/2) (Arbel et al. 2016, Algorithm 2). */
import type { Block } from '../../../contract/result.ts'
import { formatProbability } from '../../../contract/wording.ts'
import { columnsFrom } from '../../columns.ts'
import { estimateName, labelFor } from '../../estimates.ts'
import { combine, type Conclusions } from '../../model.ts'
import { describeTime } from '../follow-up.ts'
import { interpolate } from '../gamma-mixture/base-measure.ts'
import { type Settings, timeAxis } from '../report/settings.ts'
import type { GroupPosterior } from './survival-posterior.ts'

/** With more than this chance that the median lies beyond the grid, its mean is only a lower bound. */
const NEGLIGIBLE = 0.01

interface MedianLaw {
  name: string
  times: number[]
  cdf: number[]
}

function lawOf({ name, grid }: GroupPosterior): MedianLaw {
  let highest = 0
  const cdf = grid.map(({ distribution }) => (highest = Math.max(highest, distribution.cdf(0.5))))
  return { name, times: grid.map(({ time }) => time), cdf }
}

function numbersOf({ followUp, level }: Settings, { name, times, cdf }: MedianLaw): Partial<Conclusions> {
  const last = times.length - 1
  const [until, beyond] = [describeTime(times[last], followUp.unit), 1 - cdf[last]]
  let mean = times[0]
  for (let i = 1; i <= last; i++) mean += (times[i] - times[i - 1]) * (1 - (cdf[i - 1] + cdf[i]) / 2)
  const [median, lower, upper] = [0.5, (1 - level) / 2, (1 + level) / 2].map((share) =>
    share <= cdf[last] ? interpolate(cdf, times, share) : undefined,
  )
  const isCut = beyond > NEGLIGIBLE
  const label = `Median lifetime from the moments${isCut ? ` (the mean counts it only up to ${until})` : ''}`
  const text =
    `The median lifetime${name ? ` of "${name}"` : ''} may lie beyond ${until} (probability ${formatProbability(beyond)}), ` +
    'so its posterior mean is a lower bound. The option "extrapolateTo" looks further, on the strength of the prior.'
  return {
    estimates: {
      [estimateName('medianByMoments', name)]: { mean, median, lower, upper, label: labelFor(label, name) },
      [estimateName('medianBeyondExtrapolation', name)]: {
        mean: beyond,
        label: labelFor(`Probability that the median lies beyond ${until}`, name),
        format: 'probability',
      },
    },
    notices: isCut ? [{ level: 'info', text }] : [],
  }
}

export function medianReport(settings: Settings, groups: GroupPosterior[], guides: Block['guides']): Conclusions {
  const laws = groups.map(lawOf)
  const figure = (label: string, valueAt: (law: MedianLaw, i: number) => number): Omit<Block, 'id' | 'title'> => ({
    kind: 'curve',
    legend: 'Posterior',
    guides,
    axes: { x: timeAxis(settings.followUp), y: { label } },
    columns: columnsFrom(
      laws.flatMap((law) => law.times.map((x, i) => ({ x, mean: valueAt(law, i), series: law.name || undefined }))),
    ),
  })
  const slopeAt = ({ times, cdf }: MedianLaw, i: number): number => {
    const [from, to] = [Math.max(0, i - 1), Math.min(times.length - 1, i + 1)]
    return (cdf[to] - cdf[from]) / (times[to] - times[from])
  }
  const blocks: Block[] = [
    {
      ...figure('Posterior density', slopeAt),
      id: 'median-lifetime',
      title: 'Median lifetime',
      caption: 'The time by which half have had the event. It is likeliest to lie where the curve is high.',
    },
    {
      ...figure('Probability', ({ cdf }, i) => cdf[i]),
      axes: { x: timeAxis(settings.followUp), y: { label: 'Probability', format: 'percent' } },
      id: 'median-distribution',
      title: 'Probability that the median lifetime has been reached',
      placement: 'detail',
    },
  ]
  return combine([...laws.map((law) => numbersOf(settings, law)), { blocks }])
}
