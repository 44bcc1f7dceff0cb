import { expect, test } from 'vitest'
import { Conditional } from '../../../../src-main/models/intervals/aoristic/conditional.ts'
import { Pattern } from '../../../../src-main/models/intervals/aoristic/pattern.ts'
import { drawIndex } from '../../../../src-main/numerics/random.ts'
import { type Rng, seededRng } from '../../../../src-main/numerics/rng.ts'
import { coveredBy, TOY_ANSWERS } from './reference.ts'

const SOURCES: Record<string, (rng: Rng, step: number) => number> = {
  'spread out': (rng) => rng(),
  'tied, and on both ends': (rng) => drawIndex(rng, 6) / 5,
  'in a tight knot that drifts': (rng, step) => step / 4001 + 1e-6 * rng(),
}

for (const [name, draw] of Object.entries(SOURCES)) {
  test.each([1e-7, 0.004, 0.3, 0.9])(`the running A equals a recomputed one for times ${name}, r = %d`, (r) => {
    const rng = seededRng(1)
    const pattern = new Pattern(r)
    const held: { node: number; time: number }[] = []
    let worst = 0
    for (let step = 0; step < 4000; step++) {
      if (held.length > 0 && rng() < 0.47) pattern.remove(held.splice(drawIndex(rng, held.length), 1)[0].node)
      else {
        const time = draw(rng, step)
        held.push({ node: pattern.add(time), time })
      }
      if (step % 10 === 0)
        worst = Math.max(
          worst,
          Math.abs(
            pattern.covered -
              coveredBy(
                held.map(({ time }) => time),
                r,
              ),
          ),
        )
    }
    expect(worst).toBeLessThan(1e-12)
    expect(pattern.sortedTimes()).toEqual(Float64Array.from(held, ({ time }) => time).sort())
  })
}

test.each(TOY_ANSWERS)('the conditional density of the toy is exact at eta = $eta', ({ eta, density }) => {
  const others = new Pattern(0.1)
  for (const atom of [0.51, 0.58]) others.add(atom)
  const conditional = new Conditional(others)
  conditional.set(0.45, 0.85, eta)
  expect(conditional.density(0.55)).toBeCloseTo(density[0], 4)
  expect(conditional.density(0.85)).toBeCloseTo(density[1], 4)
})
