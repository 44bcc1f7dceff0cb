/** Independent draws of the jump times and the levels from their prior. */
import { drawNormal, drawPoisson } from '../../../numerics/random.ts'
import { PRIOR_CURVES, priorRng } from '../../priors.ts'
import { Envelope } from './envelope.ts'
import { FieldPrior } from './field-prior.ts'
import type { Prior } from './prior.ts'
import type { Drawn } from './state.ts'

export function priorDraws(prior: Prior): Drawn[] {
  const { start, end, changes, fields, varying, constantSd, isRing } = prior
  const rng = priorRng()
  const [precision, factor] = [new FieldPrior(prior), new Envelope()]

  /** With the precision L L', the solution of L' y = z for standard normal z has that precision. */
  const departures = (field: number, count: number): Float64Array => {
    if (field >= varying) return new Float64Array(count).fill(constantSd * drawNormal(rng))
    const last = count - 1
    const closesRing = isRing && count > 2
    factor.reset(count, (k) => (closesRing && k === last ? 0 : Math.max(0, k - 1)))
    for (let k = 0; k < count; k++) {
      factor.add(k, k, precision.diagonal(field, k))
      if (k > 0) factor.add(k, k - 1, precision.coupling(field, k - 1))
    }
    if (closesRing) factor.add(last, 0, precision.coupling(field, last))
    factor.factor()
    const values = new Float64Array(count).map(() => drawNormal(rng))
    factor.solveUpper(values)
    return values
  }

  return Array.from({ length: PRIOR_CURVES }, () => {
    const count = 1 + drawPoisson(rng, changes)
    const knots = new Float64Array(count + 1).map((_, k) =>
      k === 0 ? start : k === 1 ? end : start + rng() * (end - start),
    )
    precision.load({ count, knots: knots.sort() })
    const levels = new Float64Array(count * fields.length)
    fields.forEach(({ meanAt }, field) => {
      departures(field, count).forEach((departure, k) => {
        levels[k * fields.length + field] = departure + meanAt(field < varying ? (knots[k] + knots[k + 1]) / 2 : start)
      })
    })
    return { starts: knots.subarray(0, count), levels }
  })
}
