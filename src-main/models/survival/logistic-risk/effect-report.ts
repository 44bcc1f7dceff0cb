/** The coefficients beside their partial likelihood estimates, and the relative risk that they imply. */
import type { Notice } from '../../../contract/notice.ts'
import type { Block, Estimate } from '../../../contract/result.ts'
import { formatLevel, formatNumber, listOfNames } from '../../../contract/wording.ts'
import type { Draws } from '../../../inference/draws.ts'
import { normalQuantile } from '../../../numerics/special.ts'
import { countBelow, extent, quantileOfSorted, sorted } from '../../../numerics/statistics.ts'
import { columnsFrom } from '../../columns.ts'
import { estimateName, intervalWords } from '../../estimates.ts'
import { combine, type Conclusions } from '../../model.ts'
import { priorFrom } from '../../priors.ts'
import type { Term } from '../../terms.ts'
import type { Design } from '../design.ts'
import { bandOf } from '../report/posterior-curves.ts'
import type { Likelihoods } from './bridge.ts'
import { logistic } from './cohort.ts'
import type { PartialFit } from './partial-likelihood.ts'
import type { PreparedRisk } from './prepare.ts'

const CURVE_STEPS = 80
const BINS = 40
/** Cox's curve is cut off here, or it would flatten the bounded one. */
const HIGHEST_SHOWN = 4
/** In standard errors, between a posterior mean and the partial likelihood estimate. */
const LARGEST_PULL = 2

/** One term's estimates, per original unit. */
interface Effect {
  term: Term
  values: Float64Array
  posterior: Estimate
  partial?: Estimate
  cox?: Estimate
}

function riskBlocks({ term, values, cox }: Effect, level: number, isMain: boolean): Block[] {
  const [least, most] = extent(term.values).map((value) => term.scale * value)
  const offsets = Array.from({ length: CURVE_STEPS + 1 }, (_, i) => least + ((most - least) * i) / CURVE_STEPS)
  const bandAt = (offset: number): object => bandOf(values.length, level, (draw) => 2 * logistic(values[draw] * offset))
  const common = {
    kind: 'curve',
    axes: {
      x: { label: term.level === undefined ? term.name : `${term.label} (1 against 0)` },
      y: { label: 'Risk relative to the centre' },
    },
  } as const
  const exponential = cox
    ? offsets.map((offset) => ({ x: term.centre + offset, mean: Math.exp(cox.mean * offset) }))
    : []
  const layers: Block[] = cox
    ? [
        {
          ...common,
          id: `cox-risk-${term.name}`,
          title: 'Cox',
          legend: 'Cox',
          placement: 'layer',
          columns: columnsFrom(exponential.filter(({ mean }) => mean <= HIGHEST_SHOWN)),
        },
      ]
    : []
  return [
    {
      ...common,
      id: `relative-risk-${term.name}`,
      title: `Relative risk by ${term.label}`,
      caption: `Against a subject at the centre (${formatNumber(term.centre)}), with any other covariates at theirs. It cannot pass 2. Cox's curve has no ceiling, and is drawn up to ${HIGHEST_SHOWN}.`,
      legend: 'Posterior mean',
      placement: isMain ? 'main' : 'detail',
      over: layers.map(({ id }) => id),
      guides: [{ axis: 'y', from: 1, label: 'Risk at the centre' }],
      columns: columnsFrom(offsets.map((offset) => ({ x: term.centre + offset, ...bandAt(offset) }))),
    },
    ...layers,
  ]
}

function densityBlocks({ term, values, partial }: Effect): Block[] {
  const ascending = sorted(values)
  const [from, to] = [0.001, 0.999].map((share) => quantileOfSorted(ascending, share))
  if (from === to) return []
  const width = (to - from) / BINS
  const bins = Array.from({ length: BINS }, (_, i) => {
    const [x, xEnd] = [from + i * width, from + (i + 1) * width]
    return { x, xEnd, mean: (countBelow(ascending, xEnd) - countBelow(ascending, x)) / (values.length * width) }
  })
  const common = {
    kind: 'curve',
    axes: { x: { label: `Coefficient (gamma) of ${term.label}` }, y: { label: 'Density' } },
  } as const
  const layers: Block[] = []
  if (partial?.sd) {
    const { mean, sd } = partial
    const rows = bins.map(({ x }) => ({
      x: x + width / 2,
      mean: Math.exp(-(((x + width / 2 - mean) / sd) ** 2) / 2) / (sd * Math.sqrt(2 * Math.PI)),
    }))
    const title = 'Large-sample normal curve'
    layers.push({
      ...common,
      id: `large-sample-${term.name}`,
      title,
      legend: title,
      placement: 'layer',
      columns: columnsFrom(rows),
    })
  }
  return [
    {
      ...common,
      id: `gamma-${term.name}`,
      title: `Posterior of the coefficient of ${term.label}`,
      caption: 'With many events it approaches the normal curve around the partial likelihood estimate.',
      legend: 'Posterior',
      placement: 'detail',
      over: layers.map(({ id }) => id),
      columns: columnsFrom(bins),
    },
    ...layers,
  ]
}

function findingOf({ term, posterior }: Effect, { covariates }: Design, level: number): string {
  const reference = covariates.find(({ name }) => name === term.covariate)?.levels?.[0]
  const { mean, lower = 0, upper = 0 } = posterior
  const cause =
    term.level === undefined
      ? `A higher "${term.name}"`
      : `"${term.level}" in "${term.covariate}", against "${reference}",`
  const verdict =
    lower > 0 ? 'goes with a higher risk' : upper < 0 ? 'goes with a lower risk' : 'has no clear link with the risk'
  return `${cause} ${verdict}: its coefficient is ${formatNumber(mean)} ${intervalWords(posterior, level)}.`
}

/** A small concentration expects a few huge jumps in the baseline, and long survivors then bend the coefficients. */
function pullNotices(effects: Effect[]): Notice[] {
  const pulled = effects.filter(
    ({ posterior, partial }) => partial?.sd && Math.abs(posterior.mean - partial.mean) > LARGEST_PULL * partial.sd,
  )
  const text =
    `For ${listOfNames(pulled.map(({ term }) => term.name))}, the posterior is far from the partial likelihood estimate, so it may owe much to the priors. ` +
    'This happens when a few subjects last far longer than the prior expects. See whether the answer holds with the option "k" higher or the option "a0" lower.'
  return pulled.length > 0 ? [{ level: 'warning', text }] : []
}

function tableOf(effects: Effect[], level: number): Block {
  const percent = formatLevel(level)
  return {
    id: 'coefficients',
    title: 'Coefficients',
    caption:
      "Per unit of each covariate. Unlike Cox's beta, gamma is not a log hazard ratio: exp(gamma) is not a hazard ratio, and the effect depends on where a subject starts.",
    kind: 'table',
    headings: {
      term: { label: 'Covariate' },
      centre: { label: 'Centre' },
      mean: { label: 'Gamma (posterior mean)' },
      lower: { label: `Lower ${percent} limit` },
      upper: { label: `Upper ${percent} limit` },
      partial: { label: 'Gamma (partial likelihood)' },
      partialSe: { label: 'Its standard error' },
      cox: { label: "Cox's beta" },
      coxSe: { label: "Beta's standard error" },
    },
    columns: columnsFrom(
      effects.map(({ term, posterior: { mean, lower, upper }, partial, cox }) => ({
        term: term.label,
        centre: term.centre,
        mean,
        lower,
        upper,
        partial: partial?.mean ?? null,
        partialSe: partial?.sd ?? null,
        cox: cox?.mean ?? null,
        coxSe: cox?.sd ?? null,
      })),
    ),
  }
}

export function effectReport(
  { design, prior, settings: { level } }: PreparedRisk,
  { bounded, cox }: Likelihoods,
  draws: Draws,
): Conclusions {
  const z = normalQuantile((1 + level) / 2)
  const effects = design.terms.map((term, a): Effect => {
    const estimateOf = ({ gamma, standardErrors }: PartialFit, label: string): Estimate | undefined => {
      if (!standardErrors) return undefined
      const [mean, sd] = [gamma[a] / term.scale, standardErrors[a] / term.scale]
      return {
        mean,
        sd,
        lower: mean - z * sd,
        upper: mean + z * sd,
        label: `${label} of ${term.label}, by partial likelihood`,
      }
    }
    const name = estimateName('gamma', term.name)
    return {
      term,
      values: draws.column(name),
      posterior: { ...draws.estimate(name, level), ...(prior.laws && { prior: priorFrom(prior.laws[a], level) }) },
      partial: estimateOf(bounded, 'Coefficient (gamma)'),
      cox: estimateOf(cox, "Cox's coefficient (beta)"),
    }
  })
  return combine([
    ...effects.map((effect, a) => {
      const { term, posterior, partial, cox } = effect
      return {
        findings: [findingOf(effect, design, level)],
        estimates: {
          [estimateName('gamma', term.name)]: posterior,
          ...(partial && { [estimateName('gammaPartial', term.name)]: partial }),
          ...(cox && { [estimateName('coxBeta', term.name)]: cox }),
        },
        blocks: [...riskBlocks(effect, level, a === 0), ...densityBlocks(effect)],
      }
    }),
    { blocks: [tableOf(effects, level)], notices: pullNotices(effects) },
  ])
}
