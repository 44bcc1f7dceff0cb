import { formatNumber } from '../../src-main/contract/wording.ts'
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
import { here, medianRun, type Row } from './measure.ts'
import { runR } from './r-peer.ts'

const SIMULATIONS = 99
const TIMES_AS_FAST = 2
/** Both sides time the envelope alone, with their code and the data loaded, at 513 distances up to 125 m. */
const PEER = `cat(median(replicate(3, sum(system.time(
  envelope(bei, Lest, nsim = ${SIMULATIONS}, correction = "isotropic", verbose = FALSE))[1:2]))))`

async function envelopeRow(): Promise<Row> {
  const measure = `A ${SIMULATIONS}-simulation isotropic L envelope on bei against spatstat, in CPU time`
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
  const target = `at least ${TIMES_AS_FAST} times as fast`
  const printed = runR(PEER, ['spatstat'])
  if (printed === undefined)
    return { measure, found: `${formatNumber(seconds)} s; no spatstat`, target, verdict: 'not run' }
  const ratio = Number(printed) / seconds
  const found = `${formatNumber(ratio)} times (${formatNumber(seconds)} s against ${formatNumber(Number(printed))} s)`
  return { measure, found, target, verdict: ratio >= TIMES_AS_FAST ? 'met' : 'MISSED' }
}

export default async function* (scratch: string): AsyncIterable<Row> {
  yield await envelopeRow()
  for (const events of [50, 200_000]) yield wholeRun('pattern-summaries', writeCityEvents(scratch, events), events)
}
