import { setTimeout } from 'node:timers/promises'
import { formatCount } from '../../src-main/contract/wording.ts'
import { followUpOf } from '../../src-main/models/survival/follow-up.ts'
import { variance } from '../../src-main/numerics/statistics.ts'
import { drawn, PBC_OPTIONS, prepared, readPbc } from '../models/survival/beta-stacy/support.ts'
import { examplePath, survivalOf } from '../support/survival.ts'
import { cpuSecondsOf } from './hazard-peers.ts'
import type { ModelBench, Peer } from './model-table.ts'
import { runR } from './r-peer.ts'

const DRAWS = 10_000
const M = 1000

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

/** Each side's CPU time covers its tables and draws, but not reading the file. Ours includes compiling. */
async function* peers(): AsyncIterable<Peer> {
  const { exit, event } = followUpOf(await readPbc()).groups[1]
  const data = await survivalOf('time,event', ...Array.from(exit, (time, i) => `${time},${event[i]}`))
  // Threads that are still compiling the importer would count towards our time.
  await setTimeout(500)
  const [column, seconds] = cpuSecondsOf(() => drawn({ ...prepared(data, PBC_OPTIONS).fits[0].plan, m: M }, DRAWS))
  const [theirs, theirSd] = runR(PEER)?.split(' ').map(Number) ?? []
  if (theirs && !(Math.abs(Math.sqrt(variance(column('restrictedMean'))) / theirSd - 1) < 0.05))
    throw new Error(`R disagrees: its restricted mean has sd ${theirSd}.`)
  yield {
    what: `vectorised R: ${formatCount(DRAWS)} bootstrap draws with m = ${formatCount(M)}, from a cold start, in CPU time`,
    ratio: theirs && theirs / seconds,
    target: 20,
  }
}

export const model: ModelBench = { seconds: 10, peers }
