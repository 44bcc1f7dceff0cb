/** The chain: sweeps of the times, alternating with an update of (kappa, eta) unless eta is given. */
import type { Kernel, Quantity, Sampler } from '../../../inference/sampler.ts'
import type { Rng } from '../../../numerics/rng.ts'
import { affordable } from './effort.ts'
import { LatentTimes, recordCount, type Records } from './latent-times.ts'
import { Parameters } from './parameters.ts'
import { packState, snapshotLength } from './snapshot.ts'

const PARAMETERS: Quantity[] = [
  { name: 'eta', label: 'Bunching (eta)' },
  { name: 'kappa', label: 'Log of beta per study period (kappa)' },
]
const TIMES: Quantity[] = [
  { name: 'covered', label: 'Share of the period within r of an event' },
  { name: 'meanTime', label: 'Mean of the unknown times, as a share of the period' },
]

/** Numbers that one chain's snapshots may hold at the first look (12 MB). They are copied twice to be summarised. */
const SNAPSHOT_NUMBERS = 1_500_000

interface Plan {
  records: Records
  r: number
  givenEta?: number
  /** Of the draws after the first, only one in this many has its times kept. The others' snapshots are empty. */
  stride: number
}

function startKernel({ records, r, givenEta, stride }: Plan, rng: Rng): Kernel {
  const unknowns = records.from.length
  const times = new LatentTimes(records, r, rng)
  const parameters = givenEta === undefined ? new Parameters(recordCount(records), r, rng) : undefined
  const eta = (): number => parameters?.eta ?? givenEta ?? 0
  const sweeps = affordable(200, unknowns, 1, 6)
  let draw = 0
  return {
    step(adapting) {
      if (!adapting) draw++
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
    snapshot: () => (draw === 1 || draw % stride === 0 ? packState(records, times, eta()) : new Float64Array(0)),
  }
}

/** `askedDraws` is the length of the run, where the analyst has fixed it. */
export function timesSampler(records: Records, r: number, eta?: number, askedDraws?: number): Sampler {
  const unknowns = records.from.length
  // Few records are cheap to draw, and each one's time is then looked at closely.
  const draws = eta === undefined ? affordable(1.2e5, unknowns, 750, 2000) : affordable(1e5, unknowns, 400, 12_000)
  // A power of 2, as the driver's thinning is.
  const stride =
    2 ** Math.max(0, Math.ceil(Math.log2(((askedDraws ?? draws) * snapshotLength(records)) / SNAPSHOT_NUMBERS)))
  return {
    quantities: [...(eta === undefined ? PARAMETERS : []), ...(unknowns > 0 ? TIMES : [])],
    warmup: Math.min(500, Math.round(draws / 5)),
    draws,
    init: (rng) => startKernel({ records, r, givenEta: eta, stride }, rng),
  }
}
