import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { formatCount, formatNumber } from '../../src-main/contract/wording.ts'
import { Chain } from '../../src-main/inference/chain.ts'
import { diagnose } from '../../src-main/inference/diagnostics.ts'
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
import { atMost, convergesWithin, type Row, runFit } from './measure.ts'
import { runR } from './r-peer.ts'

const PIECES = 20
const CHAINS = 4
const TIMES_AS_FAST = 3
const MANY_ROWS = 1_000_000

/** Each side's CPU time covers setting up, warm-up and sampling, but neither loading code nor diagnostics. */
interface Timed {
  seconds: number
  /** For each piece, the hazard at its middle, chain after chain. */
  hazards: Float64Array[]
}

function rateOf({ seconds, hazards }: Timed): number {
  return Math.min(...hazards.map((values) => diagnose(values, CHAINS).essBulk)) / seconds
}

function jags(events: number[], exposure: number[], b0: number): Timed | undefined {
  const printed = runR(
    `code <- "model {
      l[1] ~ dgamma(1, ${b0})
      for (k in 2:${PIECES}) { l[k] ~ dgamma(10, 10 / l[k - 1]) }
      for (k in 1:${PIECES}) { d[k] ~ dpois(l[k] * e[k]) }
    }"
    starts <- lapply(1:${CHAINS}, function(chain) list(.RNG.name = "base::Mersenne-Twister", .RNG.seed = chain))
    time <- system.time({
      model <- jags.model(textConnection(code), list(d = c(${events}), e = c(${exposure})), starts, ${CHAINS}, 500, quiet = TRUE)
      draws <- jags.samples(model, "l", 10000, progress.bar = "none")$l
    })
    cat(sum(time[1:2]), aperm(unclass(draws), c(2, 3, 1)))`,
    ['rjags'],
  )
  if (printed === undefined) return undefined
  const numbers = Float64Array.from(printed.split(' '), Number)
  const size = (numbers.length - 1) / PIECES
  return { seconds: numbers[0], hazards: events.map((_, k) => numbers.subarray(1 + k * size, 1 + (k + 1) * size)) }
}

async function lungRow(): Promise<Row> {
  const data = await readSurvival(examplePath('lung.csv'), { group: [] })
  const started = process.cpuUsage()
  const prepared = prepare(data, stepHazardOptions.parse({}))
  const chains = sampler(prepared)
  const snapshots = Array.from({ length: CHAINS }, (_, index) => {
    const chain = new Chain(chains, seededRng(1, index), chains.warmup)
    chain.advance({ iterations: chains.warmup + 10_000, discard: chains.warmup, thin: 1 })
    return chain.draws().snapshots
  }).flat()
  const { user, system } = process.cpuUsage(started)

  const { all, end } = prepared.settings.followUp
  const [drawn] = unpackHazards(prepared, snapshots)
  const overPieces = <Value>(read: (from: number, to: number) => Value): Value[] =>
    Array.from({ length: PIECES }, (_, k) => read((k * end) / PIECES, ((k + 1) * end) / PIECES))
  const hazards = overPieces((from, to) =>
    Float64Array.from(drawn, ({ knots, levels }) => levels[countBelow(knots, (from + to) / 2) - 1]),
  )
  const ours = rateOf({ seconds: (user + system) / 1e6, hazards })
  const risk = new RiskSet(all)
  const peer = jags(
    overPieces((from, to) => risk.eventsUpTo(to) - risk.eventsUpTo(from)),
    overPieces((from, to) => risk.exposureUpTo(to) - risk.exposureUpTo(from)),
    1 / crudeRateOf(all),
  )
  const measure = `Effective draws of the worst of ${PIECES} hazard values on lung against JAGS, per CPU second`
  const target = `at least ${TIMES_AS_FAST} times as many`
  if (!peer) return { measure, found: `${formatNumber(ours)}; no rjags`, target, verdict: 'not run' }
  const theirs = rateOf(peer)
  const found = `${formatNumber(ours / theirs)} times (${formatNumber(ours)} against ${formatNumber(theirs)})`
  return { measure, found, target, verdict: ours >= TIMES_AS_FAST * theirs ? 'met' : 'MISSED' }
}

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

export default async function* (scratch: string): AsyncIterable<Row> {
  yield await lungRow()
  yield convergesWithin('step-hazard on its example', ['step-hazard', '--example'], 10, 1)
  yield* manyRows(scratch, 'untied', (days) => days)
  yield* manyRows(scratch, 'rounded to days', Math.ceil)
}
