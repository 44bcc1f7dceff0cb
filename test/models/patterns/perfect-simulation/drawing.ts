/** Runs the product's samplers from options, in the form that the sampler kit takes. */
import type { Dataset } from '../../../../src-main/contract/dataset.ts'
import type { MultiPolygon } from '../../../../src-main/contract/reading.ts'
import { rectangleRing } from '../../../../src-main/geometry/rings.ts'
import { BirthDeathChain } from '../../../../src-main/models/patterns/perfect-simulation/birth-death.ts'
import { simulationOptions } from '../../../../src-main/models/patterns/perfect-simulation/options.ts'
import { prepare } from '../../../../src-main/models/patterns/perfect-simulation/prepare.ts'
import { Process } from '../../../../src-main/models/patterns/perfect-simulation/process.ts'
import { Simulator } from '../../../../src-main/models/patterns/perfect-simulation/samplers.ts'
import type { Rng } from '../../../../src-main/numerics/rng.ts'
import { pointsOf } from '../../../support/patterns.ts'

export const CONTINUOUS = ['cftp', 'clan-range', 'clan-index', 'metropolis-hastings', 'birth-death']

/** A square with a hole, and an island: area 0.92 + 0.08. */
export const HOLED: MultiPolygon = [
  [rectangleRing([0, 0, 1, 1]), rectangleRing([0.3, 0.4, 0.7, 0.6]).reverse()],
  [rectangleRing([1.05, 0, 1.25, 0.4])],
]

export const simulationOf = (options: object, data: Dataset = pointsOf([])) =>
  prepare(data, simulationOptions.parse(options))

export function statisticsOf([count, first, second, n1 = count, n2 = 0]: number[]) {
  return { count, squared: count ** 2, first, second, n1, n2, empty: Number(count === 0) }
}

/** `plant` may tamper with the process, or with the sampler of independent draws. */
export function drawsOf(options: object, data?: Dataset, plant?: (process: any, coupler: any) => void) {
  const { law, algorithm, pattern } = simulationOf(options, data)
  return (rng: Rng) => {
    const simulator = algorithm.method === 'birth-death' ? undefined : new Simulator(law, pattern.window, algorithm, 1)
    const process = simulator?.process ?? new Process(law, pattern.window)
    const chain = new BirthDeathChain(process)
    plant?.(process, simulator?.['coupler'])
    return () => {
      if (simulator) simulator.draw(rng)
      else chain.run(Math.ceil(8 * process.expected), rng)
      return statisticsOf(process.tally())
    }
  }
}
