import { expect, test } from 'vitest'
import { bestPartition } from '../../../../src-main/models/groups/partition/best-partition.ts'
import { drawIndex } from '../../../../src-main/numerics/random.ts'
import { seededRng } from '../../../../src-main/numerics/rng.ts'

const renumbered = (labels: number[]) => labels.map((label) => [...new Set(labels)].indexOf(label))

test('finds the partition behind noisy draws, none of which is right', () => {
  const rng = seededRng(1)
  const truth = Array.from({ length: 90 }, (_, row) => Number(row >= 50) + Number(row >= 80))
  const draws = Array.from({ length: 200 }, () =>
    renumbered(truth.map((label) => (rng() < 0.2 ? drawIndex(rng, 4) : label))),
  )
  expect(draws).not.toContainEqual(truth)
  const { labels, sizes, certainty } = bestPartition(draws)
  expect([...labels]).toEqual(truth)
  expect([...sizes]).toEqual([50, 30, 10])
  // A row stays with chance 0.8 + 0.2/4, and its strays to the fourth cluster mostly count for the largest.
  expect(certainty[60]).toBeGreaterThan(0.75)
  expect(certainty[60]).toBeLessThan(0.95)
})

test('counts certainty and pairs as by hand', () => {
  const usual = [0, 0, 0, 1, 1, 2]
  const { labels, certainty, together } = bestPartition([usual, usual, usual, [0, 0, 1, 1, 1, 2]])
  expect([...labels]).toEqual(usual)
  expect([...certainty]).toEqual([1, 1, 0.75, 1, 1, 1])
  expect(together).toEqual([
    [10 / 12, 2 / 24, 0],
    [2 / 24, 1, 0],
    [0, 0, null],
  ])
})

test('two halves that are joined in 60% of draws are parted once wrong joins cost over 1.5 times as much', () => {
  const draws = [0, 0, 0, 1, 1].map((label) => [0, 0, 0, label, label, label])
  expect([...bestPartition(draws, 1.4).sizes]).toEqual([6])
  expect([...bestPartition(draws, 1.6).sizes]).toEqual([3, 3])
})
