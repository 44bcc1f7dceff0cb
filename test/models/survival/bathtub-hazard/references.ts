/** Answers that share no code with the model. */
import { integrate } from '../../../../src-main/numerics/quadrature.ts'
import { drawBeta, drawGamma, drawNormal } from '../../../../src-main/numerics/random.ts'
import { seededRng } from '../../../../src-main/numerics/rng.ts'

const factorial = (n: number): number => (n < 2 ? 1 : n * factorial(n - 1))
const choose = (n: number, k: number) => factorial(n) / (factorial(k) * factorial(n - k))

export function allPaths(n: number, path = [0]): number[][] {
  const j = path.length
  if (j === n) return [[...path, n]]
  return Array.from({ length: j - path[j - 1] + 1 }, (_, m) => allPaths(n, [...path, path[j - 1] + m])).flat()
}

export function phiOf(path: number[], K: (m: number, j: number) => number): number {
  return path.reduce(
    (phi, S, j) => (j > 0 && S > path[j - 1] ? phi * choose(j - 1 - path[j - 1], j - S) * K(S - path[j - 1], j) : phi),
    1,
  )
}

/** Every path of one side with its phi, by numerical integration. The events are given outermost first. */
export function enumerate(exits: number[], events: number[], theta: number, { b, c }) {
  const g = (v) => exits.reduce((total, exit) => total + (v < theta ? Math.min(exit, v) : Math.max(0, exit - v)), 0)
  const K = (m, j) => {
    const cuts = [...events.slice(j - 1), theta]
    const pieces = cuts.slice(1).map((to, k) => Math.abs(integrate((v) => (b + g(v)) ** -m, cuts[k], to, 40)))
    return c * factorial(m - 1) * pieces.reduce((total, piece) => total + piece)
  }
  return allPaths(events.length).map((path) => ({ key: path.join(''), phi: phiOf(path, K) }))
}

/** Posterior means, with standard errors, from prior draws weighted by the likelihood. Rows are [entry, exit, event, x]. */
export function weightedPrior(rows: number[][], { tau, c, b, a0, effectSd = 0 }, count: number) {
  const rng = seededRng(1, 'reference')
  const draws = Array.from({ length: count }, () => {
    const [theta, floor, beta] = [tau * rng(), drawGamma(rng, a0) / b, effectSd * drawNormal(rng)]
    const atoms: number[][] = []
    for (let left = drawGamma(rng, c * tau) / b; left > 1e-4; left -= atoms[atoms.length - 1][1])
      atoms.push([tau * rng(), left * drawBeta(rng, 1, c * tau)])
    const likelihood = (turn) => {
      let product = 1
      for (const [entry, exit, event, x = 0] of rows) {
        let [hazard, area] = [floor, floor * (exit - entry)]
        for (const [y, mass] of atoms) {
          if (y < turn ? exit <= y : exit >= y) hazard += mass
          area += mass * Math.max(0, y < turn ? Math.min(exit, y) - entry : exit - Math.max(entry, y))
        }
        product *= (event ? hazard * Math.exp(beta * x) : 1) * Math.exp(-area * Math.exp(beta * x))
      }
      return product
    }
    return { weight: likelihood(theta), rising: likelihood(0), theta, floor, beta }
  })
  const total = draws.reduce((sum, { weight }) => sum + weight, 0)
  const ratio = (top) => {
    const mean = draws.reduce((sum, draw) => sum + top(draw), 0) / total
    return { mean, se: Math.sqrt(draws.reduce((sum, draw) => sum + (top(draw) - mean * draw.weight) ** 2, 0)) / total }
  }
  const [theta, floor, beta] = ['theta', 'floor', 'beta'].map((name) => ratio((draw) => draw.weight * draw[name]))
  return {
    theta,
    floor,
    beta,
    betaSquared: ratio((draw) => draw.weight * draw.beta ** 2),
    rising: ratio((draw) => draw.rising),
  }
}
