import { Draws } from '../../src-main/inference/draws.ts'
import { orderedSurvival } from '../../src-main/models/survival/ordered-survival/model.ts'
import { sampler } from '../../src-main/models/survival/ordered-survival/sampler.ts'
import { melanoma } from '../models/survival/ordered-survival/cases.ts'
import { cpuSecondsOf, effectiveRate, rateOfJags, runChains } from './hazard-peers.ts'
import type { ModelBench, Peer } from './model-table.ts'

/** The fit with the order alone, where each of our chains also holds the fit without it. */
const JAGS = `
  for (g in 1:2) {
    l[1, g] ~ dgamma(a0, b0)
    for (k in 2:n) { l[k, g] ~ dgamma(alpha, alpha / l[k - 1, g]) }
    for (k in 1:n) { d[k, g] ~ dpois(l[k, g] * e[k, g] + 1e-300) }
    watched[g] <- sum(l[, g])
  }
  gap[1] <- l[1, 1] - l[1, 2]
  for (k in 2:n) { gap[k] <- gap[k - 1] + l[k, 1] - l[k, 2] }
  ordered ~ dinterval(min(gap), 0)`

async function* peers(): AsyncIterable<Peer> {
  const options = orderedSurvival.options.parse(orderedSurvival.example.options)
  const prepared = orderedSurvival.prepare(await melanoma(), options)
  const ours = sampler(prepared)
  const [chains, seconds] = cpuSecondsOf(() => runChains(ours, ours.draws))
  const { cells, settings } = prepared
  const { groups, end } = settings.followUp
  const draws = new Draws(ours.quantities, chains)
  const totals = groups.map(({ name }) => draws.column(`cumulativeHazard[${end}, ${name}, constrained]`))
  const [{ a0, b0, alpha, events }] = cells
  const n = events.length
  const matrixOf = (name: 'events' | 'exposure') => `matrix(c(${cells.map((group) => group[name])}), ${n})`
  const data = `d = ${matrixOf('events')}, e = ${matrixOf('exposure')}, n = ${n}, a0 = ${a0}, b0 = ${b0}, alpha = ${alpha}, ordered = 1`
  const theirs = rateOfJags(JAGS, data, 1000, `l = matrix(rep(c(1.1, 0.9) * ${a0 / b0}, each = ${n}), ${n})`)
  yield {
    what: 'JAGS with the same model: effective draws of the final cumulative hazards a CPU second',
    ratio: theirs && effectiveRate(totals, seconds) / theirs,
  }
}

export const model: ModelBench = { seconds: 10, peers }
