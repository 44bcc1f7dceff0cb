import { readFileSync } from 'node:fs'
import { scanOf, scanPositions } from '../../src-main/models/regression/qtl-mapping/scan.ts'
import { seededRng } from '../../src-main/numerics/rng.ts'
import {
  chainOn,
  datasetOf,
  hyperPath,
  prepareWith,
  readCross,
  simulatedCross,
} from '../models/regression/qtl-mapping/crosses.ts'
import { atMost, type Row } from './measure.ts'
import type { ModelBench, Peer } from './model-table.ts'
import { runR } from './r-peer.ts'

const SCANS = 10
const SWEEPS = 1000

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

export const model: ModelBench = {
  seconds: 30,
  async *peers() {
    yield await scanPeer()
  },
}

function sweepSeconds(individuals: number): number {
  const cross = simulatedCross(individuals, 10, [
    [25, 1],
    [80, -0.7],
  ])
  const { moves } = chainOn(prepareWith(datasetOf(cross)), seededRng(1))
  return cpuSecondsOf(() => Array.from({ length: SWEEPS }, () => moves.sweep()), 1)
}

/** Ten copies of each mouse of the example support many more loci, and a sweep visits each. New individuals do not. */
export default function* (): Iterable<Row> {
  const few = sweepSeconds(250)
  yield atMost(
    'qtl-mapping: a sweep over 2,500 simulated individuals against 250',
    sweepSeconds(2500) / few,
    12,
    'times',
  )
}
