import { readFileSync } from 'node:fs'
import type { Dataset } from '../../src-main/contract/dataset.ts'
import { numbersOf } from '../../src-main/models/complete-rows.ts'
import { scanOf, scanPositions } from '../../src-main/models/regression/qtl-mapping/scan.ts'
import { drawIndex } from '../../src-main/numerics/random.ts'
import { seededRng } from '../../src-main/numerics/rng.ts'
import { hyperPath, prepareWith, readCross } from '../models/regression/qtl-mapping/crosses.ts'
import type { ModelBench, Peer } from './model-table.ts'
import { runR } from './r-peer.ts'
import { tenfold } from './tenfold.ts'

const SCANS = 10

/** After one untimed run, which pays for compiling. */
function cpuSecondsOf(work: () => unknown, times: number): number {
  work()
  const started = process.threadCpuUsage()
  for (let i = 0; i < times; i++) work()
  const { user, system } = process.threadCpuUsage(started)
  return (user + system) / 1e6
}

/** R/qtl has no sampler of the number of loci, so the scan is all that the two share. Both start from the genotypes. */
async function scanPeer(): Promise<Peer> {
  const [cross, map] = ['cross', 'map'].map((name) => readFileSync(hyperPath(name), 'utf8'))
  const { chromosomes, trait } = prepareWith(await readCross(cross, map, 'bp')).problem
  const scan = () => chromosomes.map((chromosome) => scanOf(chromosome, trait, scanPositions(chromosome)))
  const ours = cpuSecondsOf(scan, SCANS)
  const theirs = runR(
    `data(hyper)
    cross <- subset(hyper, chr = 1:19)
    scan <- function() scanone(calc.genoprob(cross, step = 1, error.prob = 1e-10), method = "em")
    invisible(scan())
    cat(sum(system.time(for (i in 1:${SCANS}) scan())[1:2]))`,
    ['qtl'],
  )
  const ratio = theirs === undefined ? undefined : Number(theirs) / ours
  return { what: 'R/qtl: the LOD curve by EM at 1 cM steps', ratio }
}

/**
 * Each mouse ten times over, but only three copies keep their trait, and the others get one at random. A LOD score grows
 * as the mice times the square of the effect, so it stays about the same, and so does the number of loci.
 */
function withMoreMice(data: Dataset): Dataset {
  const grown = tenfold(data)
  const [trait] = grown.variables.response!
  const [values, mice, rng] = [numbersOf(trait), data.rowNumbers.length, seededRng(1)]
  for (let row = 3 * mice; row < values.length; row++) values[row] = values[drawIndex(rng, mice)]
  return grown
}

export const model: ModelBench = {
  seconds: 30,
  // Ten copies of each mouse would support many more loci, and a sweep visits each.
  scaling: { grow: withMoreMice },
  async *peers() {
    yield await scanPeer()
  },
}
