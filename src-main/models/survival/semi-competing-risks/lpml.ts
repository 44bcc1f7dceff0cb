/** The log pseudo-marginal likelihood: how well each patient's log times are predicted from the others'. */
import { rowNotices } from '../../../contract/notice.ts'
import { countOf, formatNumber } from '../../../contract/wording.ts'
import { FITTED, SCORED } from '../../../inference/leave-one-out.ts'
import { sum, variance } from '../../../numerics/statistics.ts'
import { columnsFrom } from '../../columns.ts'
import { estimateName } from '../../estimates.ts'
import type { Conclusions } from '../../model.ts'
import type { Group } from '../follow-up.ts'
import type { ScoredPart } from '../report/leave-one-out.ts'
import type { ArmModel } from './arm-model.ts'
import type { Mixture } from './mixture.ts'
import { below, density, LEAST_LIKELIHOOD } from './normal-pair.ts'

/** A harmonic mean is unstable when one draw gives more than this share of it. */
const UNSTABLE_SHARE = 0.25
const OUTCOMES = { death: 'Death alone', both: 'Progression and death' }
type Outcome = keyof typeof OUTCOMES

/** The log likelihoods of an arm's log times: patient after patient, and for each in every draw. */
export interface Pointwise extends Record<Outcome, Float32Array> {
  model: ArmModel
  draws: number
}

/** `draws` holds each draw's mixture for each arm. */
export function pointwiseOf(models: ArmModel[], draws: Mixture[][]): Pointwise[] {
  return models.map((model, arm) => {
    const { progression, death, progressed, died, pointOf } = model
    const [ofDeath, ofBoth] = [0, 1].map(() => new Float32Array(death.length * draws.length))
    const byPoint = [...Map.groupBy(pointOf.keys(), (i) => pointOf[i])]
    draws.forEach((arms, draw) => {
      const { pair, weights } = arms[arm]
      for (const [point, patients] of byPoint) {
        const means = arms[arm].meansAt(point)
        for (const i of patients) {
          let alone = LEAST_LIKELIHOOD
          let both = 0
          for (let h = 0; h < weights.length; h++) {
            const gap = death[i] - means[2 * h + 1]
            alone += weights[h] * (died[i] ? density(gap / pair.sdDeath) / pair.sdDeath : below(-gap / pair.sdDeath))
            both += weights[h] * pair.likelihood(progression[i] - means[2 * h], gap, progressed[i], died[i])
          }
          ofDeath[i * draws.length + draw] = Math.log(alone)
          ofBoth[i * draws.length + draw] = Math.log(both)
        }
      }
    })
    return { model, draws: draws.length, death: ofDeath, both: ofBoth }
  })
}

/**
 * The whole patient is left out, and the time of death alone is predicted, per unit of time and not of its logarithm.
 * That is what any other survival model of these deaths predicts.
 */
export function scoredParts(groups: Group[], arms: Pointwise[]): ScoredPart[] {
  return arms.map(({ model, draws, death, both }, arm) => ({
    subjects: groups[arm],
    draws,
    spreadsTies: false,
    evaluate(i, draw, into) {
      into[SCORED] = death[i * draws + draw] - model.died[i] * model.death[i]
      into[FITTED] = both[i * draws + draw]
    },
  }))
}

/** Each patient's log conditional predictive ordinate, and whether it is unstable. */
function ordinatesOf(logs: Float32Array, draws: number): { log: number; isUnstable: boolean }[] {
  return Array.from({ length: logs.length / draws }, (_, i) => {
    let total = 0
    let largest = 0
    for (let at = i * draws; at < (i + 1) * draws; at++) {
      const inverse = Math.exp(-logs[at])
      total += inverse
      largest = Math.max(largest, inverse)
    }
    return { log: Math.log(draws / total), isUnstable: largest > UNSTABLE_SHARE * total }
  })
}

export function lpmlReport(groups: Group[], mixture: Pointwise[], naive: Pointwise[]): Conclusions {
  const estimates: Conclusions['estimates'] = {}
  const unstable = new Set<number>()
  const gains: number[] = []
  const rows = groups.flatMap(({ name, rows: dataRows }, arm) => {
    const ordinates = [mixture[arm], naive[arm]].map(({ death, both, draws }) => ({
      death: ordinatesOf(death, draws),
      both: ordinatesOf(both, draws),
    }))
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
