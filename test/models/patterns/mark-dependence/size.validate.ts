/** How often each test rejects at 5%, when it should not and when it should. */
import { test } from 'vitest'
import { Window } from '../../../../src-main/geometry/window.ts'
import { distanceBetween } from '../../../../src-main/models/patterns/kriging.ts'
import { simulateEvents } from '../../../../src-main/models/patterns/local-rate-size/simulate.ts'
import { markDependence } from '../../../../src-main/models/patterns/mark-dependence/model.ts'
import { simulateAdditive } from '../../../../src-main/models/patterns/mark-kriging/simulate.ts'
import { choleskyOf } from '../../../../src-main/numerics/cholesky.ts'
import { drawNormal } from '../../../../src-main/numerics/random.ts'
import { type Rng, seededRng } from '../../../../src-main/numerics/rng.ts'
import { expectAbove, expectNear } from '../../../support/checks.ts'
import { columnsOf, fitHere } from '../../../support/fit.ts'
import { UNIT_SQUARE } from '../../../support/patterns.ts'
import { type Marked, markedData } from '../marked-support.ts'

const SQUARE = new Window({ polygons: UNIT_SQUARE })
const REPLICATES = 500
/** Three standard errors. */
const MARGIN = 3 * Math.sqrt((0.05 * 0.95) / REPLICATES)
const TESTS = {
  field: 'the main test',
  exchangeable: 'the exchangeable test',
  shuffled: 'the test by shuffling',
  E: 'the envelope of E',
  V: 'the envelope of V',
}

/** About 250 events, with marks of variance 1 of which `share` is a field of range 0.1. */
function independentOfPoints(rng: Rng, clusterSpread: number, share: number): Marked {
  const drawn = simulateEvents(SQUARE, { simulatedEvents: 250, concentration: 1, clusterSpread }, rng)
  const points = { x: Float64Array.from(drawn.x), y: Float64Array.from(drawn.y) }
  const factor = choleskyOf(drawn.x.length, (i, j) =>
    i === j ? 1 : share * Math.exp(-distanceBetween(points, i, points.x[j], points.y[j]) / 0.1),
  )!
  return { ...points, mark: factor.multiplyLower(points.x.map(() => drawNormal(rng))) }
}

async function rejections(name: string, draw: (rng: Rng) => Marked, replicates = REPLICATES) {
  const rng = seededRng(1, name)
  const counts = [0, 0, 0, 0, 0]
  for (let replicate = 0; replicate < replicates; replicate++) {
    const { p } = columnsOf(await fitHere(markDependence, markedData(draw(rng)), { simulations: 39 }), 'tests')
    counts.forEach((_, k) => (counts[k] += Number(p[k] <= 0.05)))
  }
  const [field, exchangeable, shuffled, E, V] = counts.map((count) => count / replicates)
  return { field, exchangeable, shuffled, E, V }
}

test.each([0, 0.03])('with exchangeable marks every test has its size (clusters of %d)', async (spread) => {
  const rates = await rejections(`exchangeable ${spread}`, (rng) => independentOfPoints(rng, spread, 0))
  for (const [name, label] of Object.entries(TESTS)) expectNear(`False alarms of ${label}`, rates[name], 0.05, MARGIN)
})

test.each([0, 0.03])('with correlated marks only the main test has its size (clusters of %d)', async (spread) => {
  const { field, exchangeable } = await rejections(`field ${spread}`, (rng) => independentOfPoints(rng, spread, 0.8))
  expectNear(`False alarms of ${TESTS.field}`, field, 0.05, MARGIN)
  expectAbove(`False alarms of ${TESTS.exchangeable}`, exchangeable, 0.15)
})

test('the main test finds marks that count their neighbours', async () => {
  const design = {
    simulatedEvents: 250,
    simulatedWeight: 0.5,
    simulatedVariance: 2,
    simulatedRange: 0.1,
    simulatedRadius: 0.05,
  }
  const { field } = await rejections('additive', (rng) => simulateAdditive(SQUARE, design, rng), 100)
  expectAbove('Power', field, 0.8)
})
