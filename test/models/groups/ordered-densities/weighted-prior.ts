/** A posterior with no Markov chain: draws from the Polya urn, weighted by their likelihood. It shares no code with the model. */
import { drawBeta, drawGamma, drawIndex, drawNormal } from '../../../../src-main/numerics/random.ts'
import type { Rng } from '../../../../src-main/numerics/rng.ts'

/** `design[i][e]` is the sign with which step e enters the mean of value i. The priors are those of URN_OPTIONS. */
export function weightedPrior(rng: Rng, values: number[], design: number[][], draws: number) {
  const steps = design[0].map((_, e) => e)
  const names = ['tau', 'alpha', 'components', ...steps.map((e) => `distance[${e + 1}]`)]
  const totals = names.map(() => 0)
  let totalWeight = 0
  let squaredWeights = 0
  for (let draw = 0; draw < draws; draw++) {
    const tau = drawGamma(rng, 3) / 2
    const kappa = drawGamma(rng, 2) / 2
    const alpha = drawGamma(rng, 2) / 2
    const pi0 = steps.map(() => drawBeta(rng, 1.5, 1))
    const atoms: { root: number; shifts: number[] }[] = []
    let components = 0
    let weight = 1
    for (let i = 0; i < values.length; i++) {
      if (rng() * (alpha + i) < i) atoms[i] = atoms[drawIndex(rng, i)]
      else {
        const shifts = pi0.map((chance) => (rng() < chance ? 0 : Math.abs(drawNormal(rng)) / Math.sqrt(kappa)))
        atoms[i] = { root: 0.3 + 0.8 * drawNormal(rng), shifts }
        components++
      }
      const mean = atoms[i].shifts.reduce((total, shift, e) => total + design[i][e] * shift, atoms[i].root)
      weight *= Math.sqrt(tau) * Math.exp(-0.5 * tau * (values[i] - mean) ** 2)
    }
    totals[0] += weight * tau
    totals[1] += weight * alpha
    totals[2] += weight * components
    for (const e of steps) {
      const shifted = atoms.reduce((count, { shifts }) => count + Number(shifts[e] > 0), 0)
      totals[3 + e] += (weight * (alpha * (1 - pi0[e]) + shifted)) / (alpha + values.length)
    }
    totalWeight += weight
    squaredWeights += weight ** 2
  }
  const expected = Object.fromEntries(names.map((name, i) => [name, totals[i] / totalWeight]))
  return { expected, effectiveDraws: totalWeight ** 2 / squaredWeights }
}

export const URN_OPTIONS = {
  standardise: false,
  mu0: 0.3,
  s0: 0.8,
  tauPrior: [3, 2],
  kappaPrior: [2, 2],
  alphaPrior: [2, 2],
  pi0Prior: [1.5, 1],
}
