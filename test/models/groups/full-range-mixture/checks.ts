import type { Dataset } from '../../../../src-main/contract/dataset.ts'
import { fullRangeOptions } from '../../../../src-main/models/groups/full-range-mixture/options.ts'
import { prepare } from '../../../../src-main/models/groups/full-range-mixture/prepare.ts'
import type { MixtureChain } from '../../../../src-main/models/groups/partition/mixture-chain.ts'

export function mixtureFor(data: Dataset, options: object) {
  return prepare(data, fullRangeOptions.parse({ standardise: false, theta: 1, ...options })).mixture
}

export function readChain({ likelihood, partition }: MixtureChain) {
  const { clusters, clusterOf } = partition
  const rho = likelihood.parameters[1]
  return {
    ...{ rho, negative: Number(rho < 0), clusters: clusters.length },
    ...{ pair: Number(clusterOf[0] === clusterOf[2]), thirdWithFourth: Number(clusterOf[2] === clusterOf[3]) },
  }
}
