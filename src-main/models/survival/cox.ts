/** Cox's proportional hazards by Newton's method, with Efron's treatment of ties and delayed entry. */
import type { Notice } from '../../contract/notice.ts'
import { listOfNames } from '../../contract/wording.ts'
import { solvePositiveDefinite } from '../../numerics/symmetric-matrix.ts'
import type { Design } from './design.ts'
import { eventsOf } from './follow-up.ts'

const MAX_STEPS = 30
const MAX_HALVINGS = 20
/** At a true maximum Newton's next step vanishes. One this long, per sd of its term, is heading for infinity. */
const RUNAWAY_STEP = 0.01

export interface CoxFit {
  /** Log hazard ratios per original unit of each term, and their standard errors. */
  coefficients: number[]
  standardErrors: number[]
  /** The partial likelihood rises for ever with these coefficients, so their values mean nothing. */
  diverges: boolean[]
  logLikelihood: number
  nullLogLikelihood: number
  notices: Notice[]
}

interface Expansion {
  value: number
  gradient: Float64Array
  information: Float64Array
}

/** Sums of w, w x and w x x' over some subjects, in one array. */
function accumulate(sums: Float64Array, x: Float64Array, weight: number): void {
  const p = x.length
  sums[0] += weight
  for (let a = 0; a < p; a++) {
    const weighted = weight * x[a]
    sums[1 + a] += weighted
    for (let b = 0; b <= a; b++) sums[1 + p + a * p + b] += weighted * x[b]
  }
}

function partialLikelihood({ subjects, terms }: Design): (beta: Float64Array) => Expansion {
  const { entry, exit, event } = subjects
  const p = terms.length
  const positions = subjects.rows.map((_, i) => i)
  const byExit = positions.toSorted((i, j) => exit[j] - exit[i])
  const byEntry = positions.filter((i) => entry[i] > 0).sort((i, j) => entry[j] - entry[i])
  const x = new Float64Array(p)
  const load = (i: number, beta: Float64Array): number => {
    let predictor = 0
    for (let a = 0; a < p; a++) predictor += beta[a] * (x[a] = terms[a].values[i])
    return predictor
  }

  // Backwards in time, subjects join the risk set at their exit and leave it at their entry.
  return (beta) => {
    const [atRisk, failing] = [0, 1].map(() => new Float64Array(1 + p + p * p))
    const [gradient, means, information] = [p, p, p * p].map((size) => new Float64Array(size))
    let value = 0
    for (let joined = 0, left = 0; joined < byExit.length;) {
      const time = exit[byExit[joined]]
      for (; left < byEntry.length && entry[byEntry[left]] >= time; left++)
        accumulate(atRisk, x, -Math.exp(load(byEntry[left], beta)))
      // Subtraction leaves rounding errors, which must not outlive those who caused them.
      if (left === joined) atRisk.fill(0)
      let deaths = 0
      for (; joined < byExit.length && exit[byExit[joined]] === time; joined++) {
        const predictor = load(byExit[joined], beta)
        accumulate(atRisk, x, Math.exp(predictor))
        if (!event[byExit[joined]]) continue
        if (deaths++ === 0) failing.fill(0)
        accumulate(failing, x, Math.exp(predictor))
        value += predictor
        for (let a = 0; a < p; a++) gradient[a] += x[a]
      }
      for (let j = 0; j < deaths; j++) {
        const gone = j / deaths
        const total = atRisk[0] - gone * failing[0]
        value -= Math.log(total)
        for (let a = 0; a < p; a++) {
          gradient[a] -= means[a] = (atRisk[1 + a] - gone * failing[1 + a]) / total
          for (let b = 0, at = 1 + p + a * p; b <= a; b++, at++) {
            information[b * p + a] = information[a * p + b] +=
              (atRisk[at] - gone * failing[at]) / total - means[a] * means[b]
          }
        }
      }
    }
    return { value, gradient, information }
  }
}

/** Undefined when the events hold no information on some coefficient, as when there are none. */
export function fitCox(design: Design): CoxFit | undefined {
  const { terms, subjects } = design
  const expand = partialLikelihood(design)
  let beta = new Float64Array(terms.length)
  let here = expand(beta)
  const nullLogLikelihood = here.value
  let step = eventsOf(subjects) > 0 ? solvePositiveDefinite(here.information, here.gradient) : undefined
  if (!step) return undefined
  for (let count = 0, gain = Infinity; count < MAX_STEPS && gain > 1e-11 * (1 + Math.abs(here.value)); count++) {
    gain = 0
    for (let halvings = 0; halvings < MAX_HALVINGS; halvings++) {
      const direction: Float64Array = step
      const trial = beta.map((value, a) => value + direction[a] / 2 ** halvings)
      const there = expand(trial)
      const next =
        there.value >= here.value - 1e-12 * Math.abs(here.value) &&
        solvePositiveDefinite(there.information, there.gradient)
      if (!next || !Number.isFinite(there.value)) continue
      gain = there.value - here.value
      ;[beta, here, step] = [trial, there, next]
      break
    }
  }
  const { information } = here
  const varianceOf = (a: number): number =>
    solvePositiveDefinite(
      information,
      beta.map((_, b) => Number(a === b)),
    )?.[a] ?? NaN
  const diverges = Array.from(step, (length) => Math.abs(length) > RUNAWAY_STEP)
  const runaways = listOfNames(terms.filter((_, a) => diverges[a]).map(({ name }) => name))
  const text = `The Cox estimate for ${runaways} is infinite: it sorts the events perfectly, as when a group has none.`
  return {
    coefficients: terms.map(({ scale }, a) => beta[a] / scale),
    standardErrors: terms.map(({ scale }, a) => Math.sqrt(varianceOf(a)) / scale),
    diverges,
    logLikelihood: here.value,
    nullLogLikelihood,
    notices: runaways ? [{ level: 'warning', text }] : [],
  }
}
