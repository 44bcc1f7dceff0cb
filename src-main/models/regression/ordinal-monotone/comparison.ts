/** Proportional odds and an additive model: the same sampler with no points, and the predictors as adjusters. */
import { formatNumber } from '../../../contract/wording.ts'
import { summarise } from '../../../inference/draws.ts'
import { extent, mean, variance } from '../../../numerics/statistics.ts'
import type { Conclusions, Task } from '../../model.ts'
import { estimateOfSummary } from '../monotone/figures.ts'
import { OrdinalChain, sharedOf } from './chain.ts'
import { binsOf, type PreparedOrdinal, smoothOf } from './prepare.ts'
import { type Design, problemOf } from './problem.ts'
import type { Report } from './report.ts'

const [WARMUP, DRAWS] = [200, 800]
/** In standard deviations of the difference between two log-likelihoods: one is then the greater in 95% of draws. */
const CLEAR_LEAD = 1.645
const DENSITY_POINTS = 120
const RIVALS = [
  { name: 'proportionalOdds', title: 'Proportional odds' },
  { name: 'additive', title: 'Additive' },
]

function standardised(values: Float64Array): Float64Array {
  const [centre, sd] = [mean(values), Math.sqrt(variance(values))]
  return values.map((value) => (value - centre) / sd)
}

/** Each answer is the log-likelihood, draw by draw, in the order of RIVALS. */
export function tasks({ options, predictors, design, settings }: PreparedOrdinal): Task<Float64Array>[] {
  const varying = predictors.filter(({ ascending }) => ascending[0] < ascending[ascending.length - 1])
  if (!options.compare || varying.length === 0) return []
  const additions: Partial<Design>[] = [
    { linear: [...design.linear, ...varying.map(({ values }) => standardised(values))] },
    { smooth: [...design.smooth, ...varying.map((predictor) => binsOf(smoothOf(predictor), predictor.values))] },
  ]
  return additions.map((terms) => (rng, onProgress) => {
    const rival = { ...settings, d: 0, directions: [], logitRange: options.logitRange }
    const chain = new OrdinalChain(sharedOf(problemOf({ ...design, ...terms, places: [] }, rival)), rng)
    for (let i = 0; i < WARMUP; i++) chain.step(true)
    return new Float64Array(DRAWS).map((_, i) => {
      chain.step(false)
      onProgress(i / DRAWS)
      return chain.likelihood.total()
    })
  })
}

/** A Gaussian kernel estimate with Silverman's bandwidth. */
function densityOf(values: Float64Array): { x: number[]; density: number[] } {
  const bandwidth = 1.06 * Math.sqrt(variance(values) || 1e-12) * values.length ** -0.2
  const [least, most] = extent(values)
  const step = (most - least + 6 * bandwidth) / (DENSITY_POINTS - 1)
  const x = Array.from({ length: DENSITY_POINTS }, (_, i) => least - 3 * bandwidth + i * step)
  const kernels = (at: number): Float64Array => values.map((value) => Math.exp(-0.5 * ((value - at) / bandwidth) ** 2))
  return { x, density: x.map((at) => mean(kernels(at)) / (bandwidth * Math.sqrt(2 * Math.PI))) }
}

export function comparison({ draws, level }: Report, answers: Float64Array[]): Partial<Conclusions> {
  const logLikelihood = draws.estimate('logLikelihood', level)
  if (answers.length === 0) return { estimates: { logLikelihood } }
  const rivals = answers.map((values) => summarise(values, level))
  const curves = [draws.column('logLikelihood'), ...answers].map(densityOf)
  const titles = ['Monotone', ...RIVALS.map(({ title }) => title)]
  const lead = (logLikelihood.mean - rivals[0].mean) / Math.hypot(logLikelihood.sd ?? 0, rivals[0].sd)
  const verdict = lead > CLEAR_LEAD ? 'better than' : lead < -CLEAR_LEAD ? 'worse than' : 'about as well as'
  const text =
    'Proportional odds fits better, so a predictor may have a small, gradual effect that the prior on steps passes over, or one against its given direction. Try it as a linear adjuster, or narrow the option "logitRange" if log odds are used.'
  const [own, linear, additive] = [logLikelihood, ...rivals].map((each) => formatNumber(each.mean, 5))
  return {
    findings: [
      `The monotone model fits these rows ${verdict} proportional odds: its mean log-likelihood is ${own} against ${linear}, and ${additive} for an additive model. This measures fit to the same rows, not prediction.`,
    ],
    notices: lead < -CLEAR_LEAD ? [{ level: 'warning', text }] : [],
    estimates: {
      logLikelihood,
      ...Object.fromEntries(
        RIVALS.map(({ name, title }, i) => [
          `logLikelihood[${name}]`,
          estimateOfSummary(rivals[i], `Log-likelihood: ${title.toLowerCase()} model`),
        ]),
      ),
    },
    blocks: [
      {
        id: 'log-likelihood',
        title: 'Fit beside simpler models',
        caption:
          'Further right is a closer fit to the rows that the models were fitted to, which favours flexible ones.',
        kind: 'curve',
        placement: 'detail',
        axes: { x: { label: 'Log-likelihood' }, y: { label: 'Posterior density' } },
        columns: {
          series: curves.flatMap(({ x }, i) => x.map(() => titles[i])),
          x: curves.flatMap(({ x }) => x),
          mean: curves.flatMap(({ density }) => density),
        },
      },
    ],
  }
}
