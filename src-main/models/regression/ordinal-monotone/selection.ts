/** Which predictors matter, which way, and by how much. */
import type { Notice } from '../../../contract/notice.ts'
import type { Block, Estimate } from '../../../contract/result.ts'
import { formatNumber, formatPercent, formatProbability } from '../../../contract/wording.ts'
import { summarise, type Summary } from '../../../inference/draws.ts'
import { mean } from '../../../numerics/statistics.ts'
import type { Conclusions } from '../../model.ts'
import { intervalText } from '../../estimates.ts'
import { estimateOfSummary } from '../monotone/figures.ts'
import { covariateOf, numberFor, placeOf, wordsFor } from '../monotone/predictors.ts'
import { atLeast, type Report } from './report.ts'

const [DRAWS, ROWS] = [2000, 200]
/** Of the direction. Beyond it, chains have settled on opposite sides. */
const DISAGREEING_RHAT = 1.1

export interface Effect {
  axis: number
  /** The two values compared, and the mean chance at each. */
  values: number[]
  chances: number[]
  difference: Summary
  inclusion: Estimate
  rising: number
  falling: number
}

/** From the strongest to the weakest. */
export function effectsOf({ prepared, draws, level, cut, predictions: thinned }: Report): Effect[] {
  const predictions = thinned(DRAWS)
  const effects = prepared.predictors.map((predictor, axis): Effect => {
    const { contrasts } = covariateOf(predictor)
    const values = [contrasts[0], contrasts[contrasts.length - 1]].map((value) => numberFor(predictor, value))
    const population = predictions.population(prepared.design, prepared.used, [axis], ROWS)
    const [low, high] = values.map((value) => predictions.standardised(population, [placeOf(predictor, value)])[cut])
    const isUsed = draws.column(`points[${predictor.name}]`).map(Math.sign)
    const direction = prepared.settings.directions[axis]
    const signs =
      direction === 'unknown'
        ? draws.column(`direction[${predictor.name}]`)
        : isUsed.map((used) => (direction === 'increasing' ? used : -used))
    const { mean: share, mcse } = draws.estimateOf(isUsed, level)
    return {
      ...{ axis, values, chances: [mean(low), mean(high)] },
      difference: summarise(
        high.map((chance, i) => chance - low[i]),
        level,
      ),
      inclusion: { mean: share, mcse, label: `Probability that ${predictor.name} matters`, format: 'probability' },
      rising: mean(signs.map((sign) => Number(sign > 0))),
      falling: mean(signs.map((sign) => Number(sign < 0))),
    }
  })
  return effects.sort((a, b) => Math.abs(b.difference.mean) - Math.abs(a.difference.mean))
}

/** One less the chance that all 2^(p - 1) processes that use a predictor are empty. */
function priorInclusion({ prepared: { settings, predictors } }: Report): number {
  return 1 - (settings.b / (settings.b + 1)) ** (settings.a * 2 ** (predictors.length - 1))
}

function findingOf(report: Report, { axis, values, chances, difference, inclusion }: Effect): string {
  const { prepared, level, cut } = report
  const predictor = prepared.predictors[axis]
  const points = (share: number): string => formatNumber(Math.round(1000 * share) / 10, 2)
  const [from, to] = values.map((value) => wordsFor(predictor, value))
  const subject = `the chance that "${prepared.grades.name}" is ${atLeast(prepared, cut, '"')}`
  const change = `a change of ${points(difference.mean)} percentage points (${intervalText(difference, level, points)})`
  const course =
    difference.lower > 0 || difference.upper < 0
      ? `${difference.mean > 0 ? 'rises' : 'falls'} from ${formatPercent(chances[0])} to ${formatPercent(chances[1])}`
      : 'does not clearly change'
  return (
    `As "${predictor.name}" goes from ${from} to ${to}, ${subject} ${course}: ${change}. ` +
    `The probability that it matters at all is ${formatProbability(inclusion.mean)}, against ${formatProbability(priorInclusion(report))} before seeing the data.`
  )
}

function disagreements({ prepared, draws, level }: Report): Notice[] {
  return prepared.predictors.flatMap(({ name }, axis): Notice[] => {
    if (prepared.settings.directions[axis] !== 'unknown') return []
    const { rhat = 1, lower = 0, upper = 0 } = draws.estimate(`direction[${name}]`, level)
    const text = `The chains disagree on the direction of "${name}", so its effect may not go one way. Choose it as a smooth adjuster to see its shape, or give its direction.`
    return rhat > DISAGREEING_RHAT && lower < 0 && upper > 0 ? [{ level: 'warning', text }] : []
  })
}

export function selection(report: Report, effects: Effect[]): Partial<Conclusions> {
  const { prepared, draws, level, cut } = report
  if (effects.length === 0) return {}
  const names = effects.map(({ axis }) => prepared.predictors[axis].name)
  const prior = priorInclusion(report)
  const points = names.map((name) => draws.estimate(`points[${name}]`, level))
  const blocks: Block[] = [
    {
      id: 'inclusion',
      title: 'Does each predictor matter?',
      caption: 'A high probability means something only where it is well above the prior.',
      kind: 'bars',
      placement: 'detail',
      axes: { x: { label: 'Predictor' }, y: { label: 'Probability of being used', format: 'probability' } },
      columns: {
        series: [...names.map(() => 'Prior'), ...names.map(() => 'Posterior')],
        x: [...names, ...names],
        value: [...names.map(() => prior), ...effects.map(({ inclusion }) => inclusion.mean)],
      },
    },
    {
      id: 'predictors',
      title: 'The use of each predictor',
      kind: 'table',
      placement: 'detail',
      headings: {
        predictor: { label: 'Predictor' },
        prior: { label: 'Used, before the data', format: 'probability' },
        used: { label: 'Used', format: 'probability' },
        increasing: { label: 'Raises the grade', format: 'probability' },
        decreasing: { label: 'Lowers the grade', format: 'probability' },
        unused: { label: 'Unused', format: 'probability' },
        points: { label: 'Mean number of steps' },
      },
      columns: {
        predictor: names,
        prior: names.map(() => prior),
        used: effects.map(({ inclusion }) => inclusion.mean),
        increasing: effects.map(({ rising }) => rising),
        decreasing: effects.map(({ falling }) => falling),
        unused: effects.map(({ inclusion }) => 1 - inclusion.mean),
        points: points.map((estimate) => estimate.mean),
      },
    },
  ]
  const estimates = effects.flatMap(({ axis, values, difference, inclusion }, i): [string, Estimate][] => {
    const [from, to] = values.map((value) => wordsFor(prepared.predictors[axis], value))
    const label = `Change in the chance of ${atLeast(prepared, cut)} as ${names[i]} goes from ${from} to ${to}`
    return [
      [`effect[${names[i]}]`, { ...estimateOfSummary(difference, label), format: 'percent' }],
      [`inclusion[${names[i]}]`, inclusion],
      [`points[${names[i]}]`, points[i]],
    ]
  })
  return {
    findings: effects.map((effect) => findingOf(report, effect)),
    estimates: { ...Object.fromEntries(estimates), points: draws.estimate('points', level) },
    blocks,
    notices: disagreements(report),
  }
}
