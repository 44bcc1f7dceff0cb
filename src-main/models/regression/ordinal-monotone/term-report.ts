/** The linear, smooth and cluster terms. */
import type { Block } from '../../../contract/result.ts'
import { formatNumber } from '../../../contract/wording.ts'
import { bandColumns, summarise } from '../../../inference/draws.ts'
import { combine, type Conclusions } from '../../model.ts'
import { intervalText } from '../../estimates.ts'
import { limitColumns } from '../monotone/figures.ts'
import { smoothValueOf } from './adjusters.ts'
import { oddsRatioOf } from './problem.ts'
import type { Report } from './report.ts'

const DRAWS = 2000
const MOST_TERMS_TOLD = 4
const MOST_CLUSTER_BARS = 40

function placementOf({ prepared }: Report): Block['placement'] {
  return prepared.predictors.length === 0 ? 'main' : 'detail'
}

function linearTerms(report: Report): Partial<Conclusions> {
  const { prepared, draws, level } = report
  const { terms, covariates } = prepared.terms
  if (terms.length === 0) return {}
  const found = terms.map((term) => {
    const beta = draws.estimate(`beta[${term.name}]`, level)
    // A round step of about one standard deviation, so that the ratio reads well in any units.
    const step = term.level === undefined ? 10 ** Math.round(Math.log10(term.scale)) : 1
    const [ratio, lower, upper] = [beta.median, beta.lower, beta.upper].map((value = 0) => oddsRatioOf(step * value))
    const first = covariates.find(({ name }) => name === term.covariate)?.levels?.[0]
    const [label, words] =
      term.level === undefined
        ? [`${term.label}, per ${formatNumber(step)}`, `for each ${formatNumber(step)} more of "${term.covariate}"`]
        : [term.label, `where "${term.covariate}" is "${term.level}" rather than "${first}"`]
    return { term, beta, ratio, lower, upper, label, words }
  })
  const clear = found
    .filter(({ lower, upper }) => lower > 1 || upper < 1)
    .sort((a, b) => Math.abs(b.beta.mean * b.term.scale) - Math.abs(a.beta.mean * a.term.scale))
  const column = (name: 'ratio' | 'lower' | 'upper'): number[] => found.map((each) => each[name])
  return {
    findings:
      clear.length === 0
        ? ['No linear adjuster has a clear effect.']
        : clear
            .slice(0, MOST_TERMS_TOLD)
            .map(
              (each) =>
                `The odds of a higher "${prepared.grades.name}" are ${formatNumber(each.ratio)} times as great ${each.words} (${intervalText(each, level, formatNumber)}).`,
            ),
    estimates: Object.fromEntries(found.map(({ term, beta }) => [`beta[${term.name}]`, beta])),
    blocks: [
      {
        id: 'odds-ratios',
        title: 'Odds ratios of the linear adjusters',
        caption: 'Above 1, higher grades are more likely.',
        kind: 'curve',
        shape: 'dots',
        channels: { mean: 'value' },
        placement: placementOf(report),
        axes: { x: { label: 'Adjuster' }, y: { label: 'Odds ratio', log: true } },
        guides: [{ axis: 'y', from: 1, label: 'No effect' }],
        columns: {
          x: found.map(({ label }) => label),
          value: column('ratio'),
          lower: column('lower'),
          upper: column('upper'),
        },
      },
    ],
  }
}

function smoothTerm(report: Report, term: number): Partial<Conclusions> {
  const { prepared, draws, level } = report
  const { predictor, starts } = prepared.smooth[term]
  const { name, ascending } = predictor
  const { layout, draws: kept } = report.predictions(DRAWS)
  const summaries = starts.map((_, bin) =>
    summarise(
      kept.map(({ coefficients }) => smoothValueOf(layout, coefficients, term, bin)),
      level,
    ),
  )
  const last = starts.length - 1
  const end = Math.max(ascending[ascending.length - 1], 2 * starts[last] - starts[last - 1])
  const isClear = summaries.some(({ lower, upper }) => lower > 0 || upper < 0)
  const means = summaries.map(({ mean }) => mean)
  const [least, most] = [Math.min(...means), Math.max(...means)].map((mean) =>
    formatNumber(starts[means.indexOf(mean)]),
  )
  return {
    findings: [
      isClear
        ? `Grades are estimated to be highest where "${name}" is about ${most}, and lowest where it is about ${least}.`
        : `"${name}" has no clear effect.`,
    ],
    estimates: { [`phi[${name}]`]: draws.estimate(`phi[${name}]`, level) },
    blocks: [
      {
        id: `smooth[${name}]`,
        title: `Effect of ${name}`,
        caption: 'What it adds to the log odds of a higher grade, against the average row.',
        kind: 'curve',
        placement: placementOf(report),
        axes: { x: { label: name }, y: { label: 'Log odds ratio' } },
        columns: { x: starts, xEnd: [...starts.slice(1), end], ...bandColumns(summaries) },
      },
    ],
  }
}

function clusterTerms({ prepared: { clusters }, draws, level, predictions }: Report): Partial<Conclusions> {
  if (!clusters) return {}
  const kept = predictions(DRAWS).draws
  const tau2 = draws.estimate('tau2', level)
  const [median, lower, upper] = [tau2.median, tau2.lower, tau2.upper].map((value = 0) => Math.sqrt(value))
  const summaries = clusters.levels.map((_, c) =>
    summarise(
      kept.map(({ effects }) => effects[c]),
      level,
    ),
  )
  return {
    findings: [
      `The clusters of "${clusters.name}" differ with a standard deviation of ${formatNumber(median, 2)} in log odds (${intervalText({ lower, upper }, level, (value) => formatNumber(value, 2))}).`,
    ],
    estimates: { tau2 },
    blocks: [
      {
        id: 'clusters',
        title: `Effect of each ${clusters.name}`,
        caption: 'What it adds to the log odds of a higher grade.',
        kind: summaries.length <= MOST_CLUSTER_BARS ? 'bars' : 'table',
        placement: 'detail',
        axes: { x: { label: clusters.name }, y: { label: 'Log odds ratio' } },
        headings: { x: { label: clusters.name }, value: { label: 'Log odds ratio' } },
        columns: { x: clusters.levels, ...limitColumns(summaries, 'value') },
      },
    ],
  }
}

export function termReport(report: Report): Conclusions {
  const smooth = report.prepared.smooth.map((_, term) => smoothTerm(report, term))
  return combine([linearTerms(report), ...smooth, clusterTerms(report)])
}
