import { largeMarkedRun } from './marked-events.ts'
import { runFit } from './measure.ts'
import type { ModelBench } from './model-table.ts'
import { runR } from './r-peer.ts'

const SHUFFLES_IN_R = 9
/** Its time for each shuffle, with its code and the data loaded, against our whole process for 999 of them. */
const PEER = `curves <- function(X) list(Emark(X, correction = "translate"), Vmark(X, correction = "translate"),
  markcorr(X, correction = "translate"))
invisible(curves(longleaf))
cat(sum(system.time(for (shuffle in 1:${SHUFFLES_IN_R}) curves(rlabel(longleaf)))[1:2]) / ${SHUFFLES_IN_R})`

export const model: ModelBench = {
  *peers() {
    const printed = runR(PEER, ['spatstat'])
    const { cpuSeconds, result } = runFit(['mark-dependence', '--example'])
    const ours = cpuSeconds / Number(result.options.simulations)
    yield { what: 'spatstat: E, V and kmm of one shuffle', ratio: printed ? Number(printed) / ours : undefined }
  },
}

export default (scratch: string) => [largeMarkedRun('mark-dependence', scratch)]
