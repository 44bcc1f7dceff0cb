import { expect, test } from 'vitest'
import { RunningOrder } from '../../../../src-main/models/patterns/voronoi-intensity/running-order.ts'
import { drawIndex } from '../../../../src-main/numerics/random.ts'
import { seededRng } from '../../../../src-main/numerics/rng.ts'

test('equals a fresh sort after few changes or many, with ties', () => {
  const rng = seededRng(1)
  const values = new Float64Array(31)
  const order = new RunningOrder(values.length)
  for (let turn = 0; turn < 500; turn++) {
    for (let left = drawIndex(rng, 20); left > 0; left--) values[drawIndex(rng, 31)] = drawIndex(rng, 25)
    expect(order.sorted(values)).toEqual(values.toSorted())
  }
})
