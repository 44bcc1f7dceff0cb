import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { formatCount } from '../../src-main/contract/wording.ts'
import { crudeRateOf } from '../../src-main/models/survival/follow-up.ts'
import { RiskSet } from '../../src-main/models/survival/risk-set.ts'
import { stepHazardOptions } from '../../src-main/models/survival/step-hazard/options.ts'
import { prepare } from '../../src-main/models/survival/step-hazard/prepare.ts'
import { sampler } from '../../src-main/models/survival/step-hazard/sampler.ts'
import { unpackHazards } from '../../src-main/models/survival/step-hazard/snapshots.ts'
import { drawExponential } from '../../src-main/numerics/random.ts'
import { seededRng } from '../../src-main/numerics/rng.ts'
import { countBelow } from '../../src-main/numerics/statistics.ts'
import { examplePath, readSurvival } from '../support/survival.ts'
import { cpuSecondsOf, effectiveRate, rateOfJags, runChains } from './hazard-peers.ts'
import { atMost, type Row, runFit } from './measure.ts'
import type { ModelBench, Peer } from './model-table.ts'

const PIECES = 20
const DRAWS = 10_000
const MANY_ROWS = 1_000_000

const JAGS = `
  watched[1] ~ dgamma(1, b0)
  for (k in 2:${PIECES}) { watched[k] ~ dgamma(10, 10 / watched[k - 1]) }
  for (k in 1:${PIECES}) { d[k] ~ dpois(watched[k] * e[k]) }`

async function* peers(): AsyncIterable<Peer> {
  const data = await readSurvival(examplePath('lung.csv'), { group: [] })
  const [{ prepared, chains }, seconds] = cpuSecondsOf(() => {
    const prepared = prepare(data, stepHazardOptions.parse({}))
    return { prepared, chains: runChains(sampler(prepared), DRAWS) }
  })
  const { all, end } = prepared.settings.followUp
  const [drawn] = unpackHazards(
    prepared,
    chains.flatMap(({ snapshots }) => snapshots),
  )
  const overPieces = <Value>(read: (from: number, to: number) => Value): Value[] =>
    Array.from({ length: PIECES }, (_, k) => read((k * end) / PIECES, ((k + 1) * end) / PIECES))
  const hazards = overPieces((from, to) =>
    Float64Array.from(drawn, ({ knots, levels }) => levels[countBelow(knots, (from + to) / 2) - 1]),
  )
  const risk = new RiskSet(all)
  const events = overPieces((from, to) => risk.eventsUpTo(to) - risk.eventsUpTo(from))
  const exposure = overPieces((from, to) => risk.exposureUpTo(to) - risk.exposureUpTo(from))
  const theirs = rateOfJags(JAGS, `d = c(${events}), e = c(${exposure}), b0 = ${1 / crudeRateOf(all)}`, DRAWS)
  yield {
    what: `JAGS with the same prior on ${PIECES} fixed pieces: effective draws of the worst hazard a CPU second`,
    ratio: theirs && effectiveRate(hazards, seconds) / theirs,
    target: 3,
  }
}

export const model: ModelBench = { seconds: 10, peers }

/** Simulated Weibull times of shape 1.5 and scale 1,000 days, censored uniformly within 3,000 days. */
function* manyRows(scratch: string, kind: string, record: (days: number) => number): Iterable<Row> {
  const rng = seededRng(1)
  const lines = Array.from({ length: MANY_ROWS }, () => {
    const [death, loss] = [1000 * drawExponential(rng) ** (1 / 1.5), 3000 * rng()]
    return `${record(Math.min(death, loss))},${Number(death <= loss)}`
  })
  const file = join(scratch, 'weibull.csv')
  writeFileSync(file, `time,event\n${lines.join('\n')}\n`)
  const { cpuSeconds, megabytes, result } = runFit(['step-hazard', file])
  const measure = `step-hazard on ${formatCount(MANY_ROWS)} rows, ${kind}`
  const time = atMost(`${measure}: CPU time, import included`, cpuSeconds, 30, 's')
  yield result.convergence.status === 'converged'
    ? time
    : { ...time, found: `${time.found}, unconverged`, verdict: 'MISSED' }
  yield atMost(`${measure}: memory`, megabytes, 1000, 'MB')
}

export default function* (scratch: string): Iterable<Row> {
  yield* manyRows(scratch, 'untied', (days) => days)
  yield* manyRows(scratch, 'rounded to days', Math.ceil)
}
