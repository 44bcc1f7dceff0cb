import { ExactPosterior } from '../../src-main/models/survival/monotone-hazard/exact.ts'
import { monotoneHazard } from '../../src-main/models/survival/monotone-hazard/model.ts'
import { seededRng } from '../../src-main/numerics/rng.ts'
import { examplePath, readSurvival } from '../support/survival.ts'
import { cpuSecondsOf, effectiveRate, rateOfJags } from './hazard-peers.ts'
import type { ModelBench, Peer } from './model-table.ts'

const DRAWS = 10_000
const ALPHA = 500

const JAGS = `
  for (k in 1:length(d)) {
    rise[k] ~ dexp(${ALPHA})
    watched[k] <- sum(rise[1:k])
    d[k] ~ dpois(watched[k] * e[k])
  }`

async function* peers(): AsyncIterable<Peer> {
  const { reading, options } = monotoneHazard.example
  const data = await readSurvival(examplePath('pbc.csv'), reading?.columns)
  const [{ events, exposure }] = monotoneHazard.prepare(data, monotoneHazard.options.parse(options)).groups
  const [columns, seconds] = cpuSecondsOf(() =>
    new ExactPosterior({ events, exposure, prior: { kind: 'fixed', scale: ALPHA } }).draws(seededRng(1), 4 * DRAWS),
  )
  const theirs = rateOfJags(JAGS, `d = c(${events}), e = c(${exposure})`, DRAWS)
  yield {
    what: 'JAGS with the same model at one alpha: effective draws of the worst level a CPU second',
    ratio: theirs && effectiveRate(columns.slice(0, events.length), seconds) / theirs,
  }
}

export const model: ModelBench = { seconds: 10, peers }
