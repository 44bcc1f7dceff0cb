/** Checks of whole tables, each of which records only its worst entry. */
import { expect } from 'vitest'
import { expectNear } from '../../support/checks.ts'

type Table = readonly (number | undefined)[]

function expectWorst(what: string, found: Table, expected: readonly number[], toleranceOf: (value: number) => number) {
  expect(found).toHaveLength(expected.length)
  const misses = expected.map((value, i) => Math.abs((found[i] ?? NaN) - value) / toleranceOf(value))
  const worst = misses.findIndex((miss) => Number.isNaN(miss) || miss === Math.max(...misses))
  const label = expected.length > 1 ? `${what}, the worst of ${expected.length}` : what
  expectNear(label, found[worst] ?? NaN, expected[worst], toleranceOf(expected[worst]))
}

export function expectAllNear(what: string, found: Table, expected: readonly number[], tolerance: number) {
  expectWorst(what, found, expected, () => tolerance)
}

/** Each within this share of its expected value. */
export function expectAllInRatio(what: string, found: Table, expected: readonly number[], share: number) {
  expectWorst(what, found, expected, (value) => share * Math.abs(value))
}
