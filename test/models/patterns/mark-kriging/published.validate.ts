import { test } from 'vitest'
import { rectangleRing } from '../../../../src-main/geometry/rings.ts'
import { Window } from '../../../../src-main/geometry/window.ts'
import { markKriging } from '../../../../src-main/models/patterns/mark-kriging/model.ts'
import { simulateAdditive } from '../../../../src-main/models/patterns/mark-kriging/simulate.ts'
import { seededRng } from '../../../../src-main/numerics/rng.ts'
import { mean } from '../../../../src-main/numerics/statistics.ts'
import { expectBelow, reportUnreproduced } from '../../../support/checks.ts'
import { columnsOf, fitHere } from '../../../support/fit.ts'
import { markedData } from '../marked-support.ts'

const SQUARE = [[rectangleRing([0, 0, 100, 100])]]
const DESIGN = {
  simulatedEvents: 100,
  simulatedWeight: 0.2,
  simulatedVariance: 50,
  simulatedRange: 25,
  simulatedRadius: 3,
}
/** p² sigma² + (1 - p)² lambda pi r², which is the error of predicting every mark by the true mean. */
const MARK_VARIANCE = 0.2 ** 2 * 50 + 0.8 ** 2 * 0.01 * Math.PI * 3 ** 2

test('the first design of Table 2.1 of Huang (2014), read as 100 events expected in the square', async () => {
  const [window, rng] = [new Window({ polygons: SQUARE }), seededRng(1)]
  const errors: number[][] = []
  for (let replicate = 0; replicate < 20; replicate++) {
    const data = markedData(simulateAdditive(window, DESIGN, rng), SQUARE)
    errors.push(columnsOf(await fitHere(markKriging, data, { resolution: 8 }), 'covariances').mse)
  }
  for (const [name, row, printed] of [
    ['exponential', 0, 22.64],
    ['additive', 2, 21.33],
  ] as const) {
    const [what, found] = [`Mean squared error with the ${name} covariance`, mean(errors.map((each) => each[row]))]
    reportUnreproduced(what, found, printed)
    expectBelow(`${what}, against the variance of a mark`, found, MARK_VARIANCE)
  }
})
