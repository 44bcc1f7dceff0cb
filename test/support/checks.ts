/** Assertions that also put a row in the table of expected against found that `npm run validate` prints. */
import { expect, TestRunner } from 'vitest'
import { formatNumber } from '../../src-main/contract/wording.ts'

export interface Check {
  what: string
  expected: string
  found: string
  /** `reported` is a published number that we do not reproduce, shown with ours beside it. */
  verdict: 'agrees' | 'DIFFERS' | 'reported'
}

declare module 'vitest' {
  interface TaskMeta {
    checks?: Check[]
  }
}

export const show = (value: number) => formatNumber(value, 4)

export function record(check: Check): void {
  const meta = TestRunner.getCurrentTest()?.meta
  if (meta) (meta.checks ??= []).push(check)
}

/** The test goes on after a failure, so that its other rows are filled. */
function check(what: string, expected: string, found: number, holds: boolean): void {
  record({ what, expected, found: show(found), verdict: holds ? 'agrees' : 'DIFFERS' })
  expect.soft(holds, `${what}: expected ${expected}, found ${found}`).toBe(true)
}

export function expectNear(what: string, found: number, expected: number, tolerance: number): void {
  check(what, `${show(expected)} ± ${formatNumber(tolerance, 2)}`, found, Math.abs(found - expected) <= tolerance)
}

export function expectBetween(what: string, found: number, least: number, most: number): void {
  check(what, `${show(least)} to ${show(most)}`, found, least <= found && found <= most)
}

export function expectBelow(what: string, found: number, limit: number): void {
  check(what, `under ${show(limit)}`, found, found < limit)
}

export function expectAbove(what: string, found: number, limit: number): void {
  check(what, `over ${show(limit)}`, found, found > limit)
}

export function expectAtMost(what: string, found: number, limit: number): void {
  check(what, `at most ${show(limit)}`, found, found <= limit)
}

export function expectAtLeast(what: string, found: number, limit: number): void {
  check(what, `at least ${show(limit)}`, found, found >= limit)
}

/** Asserts nothing, so the test must hold our figure to an independent one as well. */
export function reportUnreproduced(what: string, found: number, published: number): void {
  record({ what, expected: `${show(published)}, as published`, found: show(found), verdict: 'reported' })
}
