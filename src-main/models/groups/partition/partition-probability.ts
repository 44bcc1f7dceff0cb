/** The prior probability of a partition of two groups (Lijoi et al. 2014, Proposition 2), by integrating u out. */
import { logAdd } from '../../../numerics/log-add.ts'
import { logGamma, logSumExp } from '../../../numerics/special.ts'
import { type Cluster, MIXED } from './cluster.ts'
import { PartitionPrior, type PriorValues, type Process } from './prior.ts'

const STEP = 0.08

/** The trapezoid rule after x = centre + scale sinh(t): fine near the centre, and reaching far into the tails. */
function nodes(centre: number, scale: number, reach: number): { x: number; logWeight: number }[] {
  const half = Math.ceil(Math.asinh(reach / scale) / STEP)
  return Array.from({ length: 2 * half + 1 }, (_, i) => {
    const t = (i - half) * STEP
    return { x: centre + scale * Math.sinh(t), logWeight: Math.log(scale * STEP * Math.cosh(t)) }
  })
}

export function logPartitionProbability(process: Process, values: PriorValues, clusters: Cluster[]): number {
  const rowsOf = (some: Cluster[]): number[] =>
    [0, 1].map((group) => some.reduce((total, { inGroup }) => total + inGroup[group], 0))
  const sizes = rowsOf(clusters)
  const prior = new PartitionPrior(process, values, Int32Array.from(sizes))
  const { mass, ownShare, index } = values
  const [first, second] = rowsOf(clusters.filter(({ home }) => ownShare === 0 || home === MIXED)).map(
    (rows) => rows + 0.5,
  )
  // The tails in log u fall at the rate c or sigma.
  const reach = 40 + 40 / (index || mass)
  const count = clusters.length
  const totals =
    index > 0
      ? nodes(Math.log(count / mass) / index, 1 / (index * Math.sqrt(count)), reach)
      : nodes(Math.log((sizes[0] + sizes[1]) / mass), 1 / Math.sqrt(1 + mass), reach)
  const logits = nodes(Math.log(first / second), Math.sqrt(1 / first + 1 / second), reach)
  const terms = totals.flatMap((total) =>
    logits.map((logit) => {
      prior.logLatent[0] = total.x - logAdd(0, -logit.x)
      prior.logLatent[1] = total.x - logAdd(0, logit.x)
      prior.refresh()
      return prior.logDensity(clusters) + total.logWeight + logit.logWeight
    }),
  )
  return logSumExp(terms) - logGamma(sizes[0]) - logGamma(sizes[1])
}
