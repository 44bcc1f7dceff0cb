/** One quantity's draws as the diagnostics tab plots them. */
import type { Convergence, Trace } from '../contract/result.ts'
import { ranks } from '../numerics/statistics.ts'

const MAX_PLOTTED = 1000
const RANK_BINS = 20

/** `column` holds the draws chain after chain. */
export function traceOf(name: string, column: Float64Array, run: NonNullable<Convergence['run']>): Trace {
  const { chains, draws, thin } = run
  const stride = Math.ceil(draws / MAX_PLOTTED)
  const plotted = Int32Array.from({ length: Math.ceil(draws / stride) }, (_, index) => index * stride)
  const rankCounts = Array.from({ length: chains }, () => new Array<number>(RANK_BINS).fill(0))
  ranks(column).forEach((rank, index) => {
    rankCounts[Math.floor(index / draws)][Math.floor(((rank - 0.5) / column.length) * RANK_BINS)]++
  })
  return {
    name,
    iterations: plotted.map((draw) => run.iterations - (draws - 1 - draw) * thin),
    values: rankCounts.map((_, chain) => Float64Array.from(plotted, (draw) => column[chain * draws + draw])),
    rankCounts,
  }
}
