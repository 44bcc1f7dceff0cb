import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { setTimeout } from 'node:timers/promises'
import { formatCount, formatNumber } from '../../src-main/contract/wording.ts'
import { followUpOf } from '../../src-main/models/survival/follow-up.ts'
import { drawExponential } from '../../src-main/numerics/random.ts'
import { seededRng } from '../../src-main/numerics/rng.ts'
import { variance } from '../../src-main/numerics/statistics.ts'
import { drawn, PBC_OPTIONS, prepared, readPbc } from '../models/survival/beta-stacy/support.ts'
import { examplePath, survivalOf } from '../support/survival.ts'
import { atMost, convergesWithin, medianRun, type Row, runFit } from './measure.ts'
import { runR } from './r-peer.ts'

const DRAWS = 10_000
const M = 1000
const TIMES_AS_FAST = 20
const MANY_ROWS = 1_000_000

/** Algorithm 4.1 with the closed forms tabulated once, and each draw vectorised. The prior has c = 1 and median 10. */
const PEER = `
d <- subset(read.csv(${JSON.stringify(examplePath('pbc-trial.csv'))}), arm == "placebo")
set.seed(1); m <- ${M}; rate <- log(2) / 10
time <- system.time({
  hi <- c(sort(unique(d$years)), Inf); lo <- c(0, head(hi, -1))
  risk <- sapply(hi, function(t) sum(d$years >= t)); events <- sapply(hi, function(t) sum(d$death[d$years == t]))
  top <- exp(-rate * lo) + risk; bottom <- exp(-rate * hi) + risk
  Sc <- c(1, cumprod(bottom / top)); Sd <- c(1, cumprod(head(1 - events / bottom, -1)))
  precision <- top / (head(Sc, -1) * Sd)
  out <- vapply(1:${DRAWS}, function(draw) {
    u <- runif(m); k <- findInterval(-u, -Sc)
    xc <- -log(u / Sc[k] * top[k] - risk[k]) / rate
    runs <- rle(sort.int(pmin.int(hi[findInterval(-runif(m), -Sd)], xc), method = "quick"))
    x <- runs$values; n <- runs$lengths; D <- length(x)
    unit <- precision[findInterval(x, lo, left.open = TRUE)] / m
    U <- rbeta(D, unit * n, unit * (m - cumsum(n))); U[D] <- 1
    Z <- U * c(1, cumprod(1 - U[-D]))
    c(sum(Z[x > 10]), sum(Z * pmin.int(x, 10)), sum(Z * x))
  }, numeric(3))
})
cat(sum(time[1:2]), sd(out[2, ]))`

/** Each side's CPU time covers its tables and draws, but not reading the file. */
async function* pbcRows(): AsyncIterable<Row> {
  const { exit, event } = followUpOf(await readPbc()).groups[1]
  const data = await survivalOf('time,event', ...Array.from(exit, (time, i) => `${time},${event[i]}`))
  const timed = (): { seconds: number; sd: number } => {
    const started = process.cpuUsage()
    const column = drawn({ ...prepared(data, PBC_OPTIONS).fits[0].plan, m: M }, DRAWS)
    const { user, system } = process.cpuUsage(started)
    return { seconds: (user + system) / 1e6, sd: Math.sqrt(variance(column('restrictedMean'))) }
  }
  // Threads that are still compiling the importer would count towards our time.
  await setTimeout(500)
  const runs = { 'first run, compiling included': timed(), 'median of later runs': medianRun(timed, 5) }
  const [theirs, theirSd] = runR(PEER)?.split(' ').map(Number) ?? []
  const target = `at least ${TIMES_AS_FAST} times as fast`
  for (const [run, { seconds, sd }] of Object.entries(runs)) {
    const measure = `${formatCount(DRAWS)} bootstrap draws, m = ${formatCount(M)}, pbc placebo arm, against vectorised R in CPU time: ${run}`
    if (theirs === undefined) {
      yield { measure, found: `${formatNumber(seconds)} s; no R`, target, verdict: 'not run' }
      continue
    }
    if (!(Math.abs(sd / theirSd - 1) < 0.05)) throw new Error(`R disagrees: its restricted mean has sd ${theirSd}.`)
    const found = `${formatNumber(theirs / seconds)} times (${formatNumber(seconds)} s against ${formatNumber(theirs)} s)`
    yield { measure, found, target, verdict: theirs >= TIMES_AS_FAST * seconds ? 'met' : 'MISSED' }
  }
}

export default async function* (scratch: string): AsyncIterable<Row> {
  yield* pbcRows()
  yield convergesWithin('beta-stacy on its example', ['beta-stacy', '--example'], 10, 1)

  const rng = seededRng(1)
  const file = join(scratch, 'simulated.csv')
  const lines = Array.from({ length: MANY_ROWS }, () => `${drawExponential(rng)},${Number(rng() < 0.7)}\n`)
  writeFileSync(file, `time,event\n${lines.join('')}`)
  const { cpuSeconds, megabytes } = runFit(['beta-stacy', file])
  const measure = `beta-stacy on ${formatCount(MANY_ROWS)} untied rows`
  yield atMost(`${measure}: CPU time, import included`, cpuSeconds, 30, 's')
  yield atMost(`${measure}: memory`, megabytes, 1000, 'MB')
}
