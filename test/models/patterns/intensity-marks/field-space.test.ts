import { describe, expect, test } from 'vitest'
import { Window } from '../../../../src-main/geometry/window.ts'
import { FieldSpace } from '../../../../src-main/models/patterns/intensity-marks/field-space.ts'
import { fieldOf } from '../../../../src-main/models/patterns/intensity-marks/field.ts'
import { rasterOf } from '../../../../src-main/models/patterns/raster.ts'
import { dot } from '../../../../src-main/numerics/cholesky.ts'
import { preferTwins } from '../../../../src-main/numerics/native.ts'
import { expectWithin } from '../marked-support.ts'
import { square } from './design.ts'

describe.each([
  ['WebAssembly', false],
  ['its twin', true],
])('%s', (_, isTwin) => {
  test.each([
    [1, 0, 1],
    [2, -90, 1e-4],
    [3, 90, 25],
    [9, -3, 0.5],
    [12, 3, 1],
  ])('agrees with plain factors on %i cells a side, with mean %d and variance %d', (side, mean, variance) => {
    const raster = rasterOf(new Window({ polygons: square(1) }), side)
    const layout = { raster, areaSize: 1, counted: new Int32Array(0), leading: Int32Array.of(side - 1) }
    const field = fieldOf(layout, { mean, variance, range: 0.3 })
    const guess = fieldOf(layout, { mean, variance: 2, range: 0.1 }).prior
    preferTwins(isTwin)
    const space = new FieldSpace(field, 2)
    preferTwins(false)
    space.useGuess(guess)
    const given = field.area.map((_, j) => 5 * Math.sin(1 + j * j))
    const [x, out] = space.vectors
    for (const method of ['solveLower', 'multiplyLower', 'multiplyUpper']) {
      x.set(given)
      space[method](x)
      expectWithin(x, guess[method](given.slice()), 1e-9)
    }

    x.set(given)
    out.fill(NaN)
    const pull = field.prior.solveUpper(field.prior.solveLower(given.slice()))
    expectWithin([space.solvePrior(x, out), ...out], [dot(pull, given), ...pull], 1e-9)
    const intensity = given.map((z) => Math.exp(mean + z))
    expectWithin([space.expectedEvents(x), ...space.intensity], [dot(field.area, intensity), ...intensity], 1e-14)
    expect(x).toEqual(given)
  })
})
