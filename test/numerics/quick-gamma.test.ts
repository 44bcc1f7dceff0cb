import { expect, test } from 'vitest'
import { drawGammas } from '../../src-main/numerics/quick-gamma.ts'
import { seededRng } from '../../src-main/numerics/rng.ts'
import { gammaCdf } from '../../src-main/numerics/special.ts'

const DRAWS = 200_000

/** The largest error, in standard errors, of the shares below some points that reach into both tails. */
function worstScore(shape: number, drawnShape = shape): number {
  const values = new Float64Array(DRAWS).fill(drawnShape)
  drawGammas(seededRng(1), values, DRAWS)
  const points = [-3, -1, -0.1, 0, 1, 3].map((z) => shape * Math.exp(z / Math.sqrt(shape + 1)))
  const scores = points.map((x) => {
    const chance = gammaCdf(x, shape)
    return (values.filter((value) => value < x).length - DRAWS * chance) / Math.sqrt(DRAWS * chance * (1 - chance))
  })
  return Math.max(...scores.map(Math.abs))
}

test.each([0.01, 0.7, 1, 2.5, 400])('variates of shape %d have the gamma law', (shape) => {
  expect(worstScore(shape)).toBeLessThan(4)
})

test('a shape that is 2% too large is caught', () => expect(worstScore(2.5, 2.55)).toBeGreaterThan(4))

test('a shape of 0 gives 0, and one that is no number is refused', () => {
  const values = Float64Array.of(0, NaN)
  expect(() => drawGammas(seededRng(1), values, 2)).toThrow('NaN')
  expect(values[0]).toBe(0)
})
