/** The log pseudo-marginal likelihood: how well each patient's log times are predicted from the others'. */
import { rowNotices } from '../../../contract/notice.ts'
import { countOf, formatNumber } from '../../../contract/wording.ts'
import { FITTED, SCORED } from '../../../inference/leave-one-out.ts'
import { sum, variance } from '../../../numerics/statistics.ts'
import type { Conclusions } from '../../model.ts'
import type { Group } from '../follow-up.ts'
import type { ScoredPart } from '../report/leave-one-out.ts'
import { columnsFrom, estimateName } from '../report/tables.ts'
import type { ArmModel } from './arm-model.ts'
import type { Mixture } from './mixture.ts'
import { below, density, LEAST_LIKELIHOOD } from './normal-pair.ts'

/** A harmonic mean is unstable when one draw gives more than this share of it. */
const UNSTABLE_SHARE = 0.25
const OUTCOMES = { death: 'Death alone', both: 'Progression and death' }
type Outcome = keyof typeof OUTCOMES

export interface Fit {
  models: ArmModel[]
  /** Draw by draw, for each arm. */
  draws: Mixture[][]
}

/** Of a patient's log times in one draw: that of death alone, and then that of progression and death together. */
function likelihoodsOf(model: ArmModel, mixture: Mixture, i: number, into: Float64Array): void {
  const { progression, death, progressed, died, pointOf } = model
  const { pair, weights } = mixture
  const means = mixture.meansAt(pointOf[i])
  let alone = LEAST_LIKELIHOOD
  let both = 0
  for (let h = 0; h < weights.length; h++) {
    const gap = death[i] - means[2 * h + 1]
    alone += weights[h] * (died[i] ? density(gap / pair.sdDeath) / pair.sdDeath : below(-gap / pair.sdDeath))
    both += weights[h] * pair.likelihood(progression[i] - means[2 * h], gap, progressed[i], died[i])
  }
  into[0] = alone
  into[1] = both
}

/**
 * The whole patient is left out, and the time of death alone is predicted, per unit of time and not of its logarithm.
 * That is what any other survival model of these deaths predicts.
 */
export function scoredParts(groups: Group[], { models, draws }: Fit): ScoredPart[] {
  const likelihoods = new Float64Array(2)
  return groups.map((subjects, arm) => ({
    subjects,
    draws: draws.length,
    spreadsTies: false,
    evaluate(i, draw, into) {
      const { death, died } = models[arm]
      likelihoodsOf(models[arm], draws[draw][arm], i, likelihoods)
      into[SCORED] = Math.log(likelihoods[0]) - died[i] * death[i]
      into[FITTED] = Math.log(likelihoods[1])
    },
  }))
}

/** Each patient's log conditional predictive ordinate, and whether it is unstable. */
function ordinatesOf({ models, draws }: Fit, arm: number): Record<Outcome, { log: number; isUnstable: boolean }[]> {
  const { death } = models[arm]
  const likelihoods = new Float64Array(2)
  const [totals, largest] = [0, 1].map(() => new Float64Array(2 * death.length))
  const add = (at: number, likelihood: number): void => {
    totals[at] += 1 / likelihood
    largest[at] = Math.max(largest[at], 1 / likelihood)
  }
  for (const arms of draws) {
    for (let i = 0; i < death.length; i++) {
      likelihoodsOf(models[arm], arms[arm], i, likelihoods)
      add(2 * i, likelihoods[0])
      add(2 * i + 1, likelihoods[1])
    }
  }
  const [alone, both] = [0, 1].map((j) =>
    Array.from(death, (_, i) => ({
      log: Math.log(draws.length / totals[2 * i + j]),
      isUnstable: largest[2 * i + j] > UNSTABLE_SHARE * totals[2 * i + j],
    })),
  )
  return { death: alone, both }
}

export function lpmlReport(groups: Group[], mixture: Fit, naive: Fit): Conclusions {
  const estimates: Conclusions['estimates'] = {}
  const unstable = new Set<number>()
  const gains: number[] = []
  const rows = groups.flatMap(({ name, rows: dataRows }, arm) => {
    const ordinates = [mixture, naive].map((fit) => ordinatesOf(fit, arm))
    gains.push(...ordinates[0].both.map(({ log }, i) => log - ordinates[1].both[i].log))
    return (Object.keys(OUTCOMES) as Outcome[]).map((outcome) => {
      const [flexible, simple] = ordinates.map((terms) => sum(terms[outcome].map(({ log }) => log)))
      const shaky = dataRows.filter((_, i) => ordinates.some((terms) => terms[outcome][i].isUnstable))
      for (const row of shaky) unstable.add(row)
      const label = `${OUTCOMES[outcome].toLowerCase()}, ${name}`
      estimates[estimateName('lpml', outcome, name)] = { mean: flexible, label: `LPML of the mixture: ${label}` }
      estimates[estimateName('naiveLpml', outcome, name)] = { mean: simple, label: `LPML of the naive model: ${label}` }
      return { arm: name, outcome: OUTCOMES[outcome], mixture: flexible, naive: simple, unstable: shaky.length }
    })
  })
  const [gain, error] = [sum(gains), Math.sqrt(gains.length * variance(gains))]
  const verdict = Math.abs(gain) < 2 * error ? 'not clearly better or worse' : gain > 0 ? 'better' : 'worse'
  return {
    findings: [
      `The mixture predicts left-out patients ${verdict} than the naive model, a single log-normal regression in each arm: the difference in LPML is ${formatNumber(gain)}, with a standard error of ${formatNumber(error, 2)}.`,
    ],
    estimates,
    blocks: [
      {
        id: 'lpml',
        title: 'How well each model predicts (LPML)',
        caption: 'The log pseudo-marginal likelihood of the log times. Higher is better. It cannot check rho.',
        kind: 'table',
        placement: 'detail',
        headings: {
          arm: { label: 'Arm' },
          outcome: { label: 'Outcome' },
          mixture: { label: 'Mixture' },
          naive: { label: 'Naive' },
          unstable: { label: 'Unstable terms', format: 'integer' },
        },
        columns: columnsFrom(rows),
      },
    ],
    notices: rowNotices(
      [...unstable].sort((a, b) => a - b),
      {
        level: 'info',
        text: `For ${countOf(unstable.size, 'patient')}, a single draw gives over a quarter of the LPML term, so LPML is rough and may be too high.`,
      },
    ),
  }
}
