import { expect, test } from 'vitest'
import { openingOf } from '../../../src-renderer/results/opening.ts'
import { blockOf, resultOf } from '../samples.ts'

const findings = Array(8).fill('A finding of two lines. '.repeat(6))
const notices = [{ level: 'warning' as const, text: 'A short warning.' }]
const result = resultOf([blockOf('curve', {})], { findings, notices })

test('a tall window opens on all the findings, and a short one keeps the first and its warnings', () => {
  expect(openingOf(result, 660, 1000)).toEqual({ findings: 8, warnings: true })
  expect(openingOf(result, 660, 440)).toEqual({ findings: 1, warnings: true })
  expect(openingOf(result, 660, 300)).toEqual({ findings: 1, warnings: false })
})

test('with no figure to make room for, nothing is put off', () => {
  expect(openingOf({ ...result, blocks: [] }, 660, 300)).toEqual({ findings: 8, warnings: true })
})
