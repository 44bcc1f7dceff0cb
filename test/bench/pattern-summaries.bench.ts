import { globalEnvelope } from '../../src-main/models/patterns/envelope.ts'
import { patternOf } from '../../src-main/models/patterns/pattern.ts'
import {
  centredL,
  distancesUpTo,
  SecondOrder,
  uniformPoints,
  usualReach,
} from '../../src-main/models/patterns/second-order.ts'
import { seededRng } from '../../src-main/numerics/rng.ts'
import { readPoints } from '../support/patterns.ts'
import { writeCityEvents, wholeRun } from './city-events.ts'
import { here, medianRun } from './measure.ts'
import type { ModelBench, Peer } from './model-table.ts'
import { runR } from './r-peer.ts'

const SIMULATIONS = 99
const EVENTS = 200_000
/** Both sides time the envelope alone, with their code and the data loaded, at 513 distances up to 125 m. */
const PEER = `cat(median(replicate(3, sum(system.time(
  envelope(bei, Lest, nsim = ${SIMULATIONS}, correction = "isotropic", verbose = FALSE))[1:2]))))`

async function* peers(): AsyncIterable<Peer> {
  const files = ['csv', 'window.wkt'].map((ending) => here(`../fixtures/patterns/bei.${ending}`))
  const pattern = patternOf(await readPoints(files[0], files[1]), { atLeast: 2 })
  const { window, x } = pattern
  const { seconds } = medianRun(() => {
    const started = process.cpuUsage()
    const rng = seededRng(1)
    const distances = distancesUpTo(usualReach(window, x.length), 512)
    const estimator = new SecondOrder(window, distances)
    const [observed, ...simulated] = [
      pattern,
      ...Array.from({ length: SIMULATIONS }, () => uniformPoints(window, x.length, rng)),
    ].map((points) => centredL(estimator.of(points).K, distances))
    globalEnvelope(observed, simulated, 0.95)
    const { user, system } = process.cpuUsage(started)
    return { seconds: (user + system) / 1e6 }
  })
  const printed = runR(PEER, ['spatstat'])
  const what = `spatstat: a ${SIMULATIONS}-simulation L envelope on bei`
  yield { what, ratio: printed ? Number(printed) / seconds : undefined, target: 2 }
}

export const model: ModelBench = { peers }

export default (scratch: string) => [wholeRun('pattern-summaries', writeCityEvents(scratch, EVENTS), EVENTS)]
