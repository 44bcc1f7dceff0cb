import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { formatCount } from '../../src-main/contract/wording.ts'
import { simulatedLines } from '../models/survival/time-varying-effect/cases.ts'
import { runFit } from './measure.ts'
import type { ModelBench, Peer } from './model-table.ts'
import { runR } from './r-peer.ts'

const ROWS = 100_000

/** Each side's CPU time is that of its whole process, from the file to the answers. */
function* peers(scratch: string): Iterable<Peer> {
  const file = join(scratch, 'simulated.csv')
  writeFileSync(file, `${simulatedLines(ROWS, 3, (rng) => Math.round(rng())).join('\n')}\n`)
  const { cpuSeconds } = runFit(['survival-summaries', file, '--col', 'group=z0', '--col', 'covariates=z0,z1,z2'])
  const theirs = runR(
    `d <- read.csv(${JSON.stringify(file)})
    answers <- list(summary(survfit(Surv(time, event) ~ z0, d), times = 1), survdiff(Surv(time, event) ~ z0, d),
      coxph(Surv(time, event) ~ z0 + z1 + z2, d))
    cat(sum(proc.time()[1:2]))`,
    ['survival'],
  )
  yield {
    what: `R's survival: Kaplan-Meier, log-rank and Cox on ${formatCount(ROWS)} simulated rows, in CPU time`,
    ratio: theirs === undefined ? undefined : Number(theirs) / cpuSeconds,
  }
}

export const model: ModelBench = { seconds: 10, peers }
