/** Gauss-Legendre quadrature. */

interface Rule {
  nodes: Float64Array
  weights: Float64Array
}

const rules = new Map<number, Rule>()

/** The rule on (-1, 1). Its nodes are the roots of a Legendre polynomial, found by Newton's method. */
function legendreRule(points: number): Rule {
  const rule = { nodes: new Float64Array(points), weights: new Float64Array(points) }
  for (let i = 0; i < points; i++) {
    let x = -Math.cos((Math.PI * (i + 0.75)) / (points + 0.5))
    let slope = 1
    for (let step = 0; step < 8; step++) {
      let [below, value] = [1, x]
      for (let k = 2; k <= points; k++) [below, value] = [value, ((2 * k - 1) * x * value - (k - 1) * below) / k]
      slope = (points * (x * value - below)) / (x * x - 1)
      x -= value / slope
    }
    rule.nodes[i] = x
    rule.weights[i] = 2 / ((1 - x * x) * slope * slope)
  }
  rules.set(points, rule)
  return rule
}

/** The nodes of the rule on (0, 1), each with its weight. */
export function unitRule(points: number): [number, number][] {
  const { nodes, weights } = rules.get(points) ?? legendreRule(points)
  return Array.from(nodes, (node, i) => [(1 + node) / 2, weights[i] / 2])
}

/** Exact for polynomials of degree below twice `points`. Where `f` has a kink, integrate each side by itself. */
export function integrate(f: (x: number) => number, from: number, to: number, points: number = 20): number {
  const { nodes, weights } = rules.get(points) ?? legendreRule(points)
  const half = (to - from) / 2
  let total = 0
  for (let i = 0; i < points; i++) total += weights[i] * f(from + half * (1 + nodes[i]))
  return half * total
}
