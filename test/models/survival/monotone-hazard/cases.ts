import { expect } from 'vitest'
import type { Prior, Problem } from '../../../../src-main/models/survival/monotone-hazard/problem.ts'

export const SMALL_TIMES = '0.3 0.5 0.5 0.9+ 1.4 2+ 2.2 3.1 3.6 4+'
export const small = (prior: Prior): Problem => ({ events: [3, 2, 2], exposure: [8.2, 8.6, 1.7], prior })
export const fixed = (scale: number): Prior => ({ kind: 'fixed', scale })

/** For SMALL_TIMES with knots 0, 1 and 3, from an independent program. */
export const SMALL_CASES = [
  {
    options: { alpha: 2 },
    logZ: -15.026684,
    mean: [0.293457, 0.459833, 0.983537],
    sd: [0.131299, 0.176679, 0.443321],
    survival: 0.397032,
  },
  {
    options: { a: 0.5 },
    alpha: 3.163004,
    logZ: -15.405769,
    mean: [0.282931, 0.437423, 0.882134],
    sd: [0.127173, 0.170643, 0.463844],
    survival: 0.413518,
  },
  {
    options: { alphaMax: 4 },
    alpha: 2.678919,
    logZ: -15.162981,
    mean: [0.28716, 0.445806, 0.899817],
    sd: [0.128262, 0.171067, 0.433177],
    survival: 0.406781,
  },
  {
    options: { alpha: 2, shape: 'decreasing' },
    logZ: -16.893392,
    mean: [0.588987, 0.406497, 0.292035],
    sd: [0.200443, 0.149856, 0.136427],
    survival: 0.322606,
  },
]

export function expectNear(found: number[], expected: number[], relative = 1e-5): void {
  expect(found).toHaveLength(expected.length)
  expected.forEach((value, i) =>
    expect(Math.abs(found[i] / value - 1), `${found[i]} for ${value}`).toBeLessThan(relative),
  )
}
