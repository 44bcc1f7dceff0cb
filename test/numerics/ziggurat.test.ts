import { expect, test } from 'vitest'
import { seededRng } from '../../src-main/numerics/rng.ts'
import { normalCdf } from '../../src-main/numerics/special.ts'
import { drawQuickNormal } from '../../src-main/numerics/ziggurat.ts'

test('quick normal draws have the normal law, in the tails beyond the layers too', () => {
  const rng = seededRng(1)
  const draws = new Float64Array(2_000_000).map(() => drawQuickNormal(rng))
  for (const z of [-3.8, -3.45, -3, -2, -1, -0.2, 0, 0.1, 0.6, 1.5, 2.6, 3.45, 3.8]) {
    let count = 0
    for (let i = 0; i < draws.length; i++) if (draws[i] < z) count++
    const share = normalCdf(z)
    expect(Math.abs(count / draws.length - share)).toBeLessThan(4.5 * Math.sqrt((share * (1 - share)) / draws.length))
  }
})
