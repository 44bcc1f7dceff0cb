import { formatCount, formatNumber } from '../../src-main/contract/wording.ts'
import { BirthDeathChain } from '../../src-main/models/patterns/perfect-simulation/birth-death.ts'
import { Process } from '../../src-main/models/patterns/perfect-simulation/process.ts'
import { Simulator } from '../../src-main/models/patterns/perfect-simulation/samplers.ts'
import { seededRng } from '../../src-main/numerics/rng.ts'
import { simulationOf } from '../models/patterns/perfect-simulation/drawing.ts'
import { type Row, runFit } from './measure.ts'
import type { ModelBench, Peer } from './model-table.ts'
import { runR } from './r-peer.ts'

function cpuSeconds(work: () => void): number {
  const before = process.cpuUsage()
  work()
  const { user, system } = process.cpuUsage(before)
  return (user + system) / 1e6
}

/** `warmUp` is not timed. */
function cpuSecondsInR(warmUp: string, code: string): number {
  const timed = `invisible(${warmUp}); cat(sum(system.time(${code})[1:2]))`
  return Number(runR(`set.seed(1); ${timed}`, ['spatstat.random']) ?? NaN)
}

function timesAsFast(what: string, ours: number, theirs: number, target: number): Peer {
  return { what, ratio: Number.isNaN(theirs) ? undefined : theirs / ours, target }
}

const strauss = (beta: number) => simulationOf({ beta, gamma: 0.5, r: 0.5 / Math.sqrt(beta) })

function* peers(): Iterable<Peer> {
  const rng = seededRng(1)
  for (const [beta, draws, drawsInR, target] of [
    [100, 5000, 1000, 1.5],
    [10_000, 20, 1, 30],
  ]) {
    const { law, pattern, algorithm } = strauss(beta)
    const simulator = new Simulator(law, pattern.window, algorithm)
    const run = (count: number) => {
      for (let draw = 0; draw < count; draw++) {
        simulator.draw(rng)
        simulator.process.pattern()
      }
    }
    run(draws / 4)
    const ours = cpuSeconds(() => run(draws)) / draws
    const call = (at: number, count: number) =>
      `rStrauss(${at}, 0.5, 0.5 / sqrt(${at}), expand = FALSE, nsim = ${count})`
    const theirs = cpuSecondsInR(call(100, 50), call(beta, drawsInR)) / drawsInR
    yield timesAsFast(`\`rStrauss\`: an exact draw at beta ${formatCount(beta)}`, ours, theirs, target)
  }

  for (const [beta, stepsInR, target] of [
    [100, 3_000_000, 3],
    [10_000, 200_000, 50],
  ]) {
    const steps = 10_000_000
    const { law, pattern } = strauss(beta)
    const chain = new BirthDeathChain(new Process(law, pattern.window))
    for (let round = 0; round < 100; round++) chain.run(steps / 500, rng)
    const ours = cpuSeconds(() => chain.run(steps, rng)) / steps
    // No shifts and no larger window, and a start at the equilibrium count, so that both do the same work.
    const call = (count: number) =>
      `rmh(rmhmodel(cif = "strauss", par = list(beta = ${beta}, gamma = 0.5, r = 0.5 / sqrt(${beta})), w = c(0, 1, 0, 1)),
        start = list(n.start = ${0.74 * beta}), control = list(p = 0, nrep = ${count}, expand = 1, periodic = FALSE), verbose = FALSE)`
    const theirs = cpuSecondsInR(call(1000), call(stepsInR)) / stepsInR
    yield timesAsFast(`\`rmh\`: a birth-death step at beta ${formatCount(beta)}`, ours, theirs, target)
  }
}

/** Ten times the points, each with as many others within range. */
export const model: ModelBench = { peers, scaling: { larger: { beta: 1500, r: 0.08 / Math.sqrt(10) } } }

export default function* (): Iterable<Row> {
  const { seconds, megabytes } = runFit(['perfect-simulation', '--set', 'beta=200000'])
  const found = `${formatNumber(seconds)} s, ${Math.round(megabytes)} MB`
  yield { measure: '`perfect-simulation`, one exact Strauss pattern at beta 200,000', found }
}
