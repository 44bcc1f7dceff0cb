/** The chain: sweeps of the times, alternating with an update of (kappa, eta) unless eta is given. */
import type { Kernel, Quantity, Sampler } from '../../../inference/sampler.ts'
import type { Rng } from '../../../numerics/rng.ts'
import { affordable } from './effort.ts'
import { LatentTimes, recordCount, type Records } from './latent-times.ts'
import { Parameters } from './parameters.ts'

const PARAMETERS: Quantity[] = [
  { name: 'eta', label: 'Bunching (eta)' },
  { name: 'kappa', label: 'Log of beta per study period (kappa)' },
]
const TIMES: Quantity[] = [
  { name: 'covered', label: 'Share of the period within r of an event' },
  { name: 'meanTime', label: 'Mean of the unknown times, as a share of the period' },
]

/** A snapshot holds the time of each interval, then eta. */
function startKernel(records: Records, r: number, givenEta: number | undefined, rng: Rng): Kernel {
  const unknowns = records.from.length
  const times = new LatentTimes(records, r, rng)
  const parameters = givenEta === undefined ? new Parameters(recordCount(records), r, rng) : undefined
  const eta = (): number => parameters?.eta ?? givenEta ?? 0
  const sweeps = affordable(200, unknowns, 1, 6)
  return {
    step() {
      for (let sweep = 0; sweep < sweeps; sweep++) times.sweep(eta())
      parameters?.update(times.pattern.covered)
    },
    record(values) {
      if (parameters) values.set([parameters.eta, parameters.kappa])
      if (unknowns === 0) return
      let total = 0
      for (let i = 0; i < unknowns; i++) total += times.timeOf(i)
      // Rounded, so that an A that the data fix is not mistaken for a slow walk of rounding errors.
      values.set([Math.fround(times.pattern.covered), total / unknowns], values.length - TIMES.length)
    },
    snapshot() {
      const state = new Float64Array(unknowns + 1)
      for (let i = 0; i < unknowns; i++) state[i] = times.timeOf(i)
      state[unknowns] = eta()
      return state
    },
  }
}

export function timesSampler(records: Records, r: number, eta?: number): Sampler {
  const unknowns = records.from.length
  const fewRecordDraws = eta === undefined ? 2000 : affordable(1e5, unknowns, 2000, 12_000)
  const draws = affordable(1e7, unknowns, 500, fewRecordDraws)
  return {
    quantities: [...(eta === undefined ? PARAMETERS : []), ...(unknowns > 0 ? TIMES : [])],
    warmup: Math.min(500, Math.round(draws / 4)),
    draws,
    init: (rng) => startKernel(records, r, eta, rng),
  }
}
