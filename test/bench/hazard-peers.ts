/** Effective draws a CPU second, ours and those of JAGS. Each side's time covers setting up, warm-up and sampling alone. */
import { Chain, type ChainDraws } from '../../src-main/inference/chain.ts'
import { diagnose } from '../../src-main/inference/diagnostics.ts'
import type { Sampler } from '../../src-main/inference/sampler.ts'
import { seededRng } from '../../src-main/numerics/rng.ts'
import { runR } from './r-peer.ts'

const CHAINS = 4

export function cpuSecondsOf<Value>(work: () => Value): [Value, number] {
  const started = process.cpuUsage()
  const value = work()
  const { user, system } = process.cpuUsage(started)
  return [value, (user + system) / 1e6]
}

export function runChains(sampler: Sampler, draws: number): ChainDraws[] {
  return Array.from({ length: CHAINS }, (_, index) => {
    const chain = new Chain(sampler, seededRng(1, index), sampler.warmup)
    chain.advance({ iterations: sampler.warmup + draws, discard: sampler.warmup, thin: 1 })
    return chain.draws()
  })
}

/** Of the worst column. Each holds its draws chain after chain. */
export function effectiveRate(columns: Float64Array[], seconds: number): number {
  return Math.min(...columns.map((values) => diagnose(values, CHAINS).essBulk)) / seconds
}

/** For the vector `watched` of the model. `data` and `start` are the contents of R lists. Undefined without rjags. */
export function rateOfJags(code: string, data: string, draws: number, start = ''): number | undefined {
  const printed = runR(
    `starts <- lapply(1:${CHAINS}, function(chain) c(list(${start}), .RNG.name = "base::Mersenne-Twister", .RNG.seed = chain))
    time <- system.time({
      model <- jags.model(textConnection("model { ${code} }"), list(${data}), starts, ${CHAINS}, 500, quiet = TRUE)
      draws <- jags.samples(model, "watched", ${draws}, progress.bar = "none")$watched
    })
    cat(sum(time[1:2]), aperm(unclass(draws), c(2, 3, 1)))`,
    ['rjags'],
  )
  if (printed === undefined) return undefined
  const [seconds, ...numbers] = printed.split(' ').map(Number)
  const size = CHAINS * draws
  const columns = Array.from({ length: numbers.length / size }, (_, k) => numbers.slice(k * size, (k + 1) * size))
  return effectiveRate(
    columns.map((column) => Float64Array.from(column)),
    seconds,
  )
}
