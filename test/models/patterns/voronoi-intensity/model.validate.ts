import { readFileSync } from 'node:fs'
import { describe, test } from 'vitest'
import type { Result } from '../../../../src-main/contract/result.ts'
import { oriented, type Ring } from '../../../../src-main/geometry/rings.ts'
import { VoronoiKernel } from '../../../../src-main/models/patterns/voronoi-intensity/kernel.ts'
import { voronoiIntensity as model } from '../../../../src-main/models/patterns/voronoi-intensity/model.ts'
import { drawPoisson } from '../../../../src-main/numerics/random.ts'
import { seededRng } from '../../../../src-main/numerics/rng.ts'
import { mean, quantileOfSorted, sorted, variance } from '../../../../src-main/numerics/statistics.ts'
import { expectAbove, expectBelow, expectNear, reportUnreproduced, show } from '../../../support/checks.ts'
import { columnsOf, fitHere } from '../../../support/fit.ts'
import { pointsOf, readPoints } from '../../../support/patterns.ts'
import { expectCaught, expectPass } from '../../../support/sampler-kit.ts'
import { jointTest, pointsFrom, SMALL } from './reference.ts'

function expectAtPlaces({ estimates }: Result, at: number[][], expected: number[], share: number) {
  expected.forEach((value, i) =>
    expectNear(`Intensity at (${at[i].join(', ')})`, estimates[`place${i + 1}`].mean, value, share * value),
  )
}

describe("Geweke's test with area weights", () => {
  test('passes', () => expectPass(jointTest('area', 20_000)))
  test('catches a birth ratio that is 1.1 times too large', () =>
    expectCaught(
      jointTest('area', 20_000, ({ jumps }) => {
        const birth = jumps.birth.bind(jumps)
        jumps.birth = (x, y, standard) => {
          const ratio = birth(x, y, standard)
          return ratio === undefined ? ratio : ratio + Math.log(1.1)
        }
      }),
    ))
})

test('the prior of 20 tiles has the known spread at the centre', () => {
  const target = { ...SMALL, window: undefined, power: 0, tiles: 20, dependence: 0.99, roughness: 0.4 }
  const kernel = new VoronoiKernel(target, pointsFrom([{ x: 0.5, y: 0.5 }]), seededRng(1))
  const draws = Array.from({ length: 12_100 }, (_, i) => {
    const values = new Float64Array(4)
    kernel.step(i < 100)
    kernel.record(values)
    return values
  }).slice(100)
  expectNear('Mean number of tiles', mean(draws.map((values) => values[1])), 20, 0.3)
  expectNear(
    'Standard deviation of the log intensity',
    Math.sqrt(variance(draws.map((values) => values[3]))),
    0.795,
    0.02,
  )
})

test("the pines, with the paper's prior", async () => {
  const pines = await readPoints('resources/examples/patterns/japanese-pines-204.csv', undefined, model.example.reading)
  const at = [
    [2, 7],
    [8, 8],
    [5, 1],
    [9, 2],
  ]
  const result = await fitHere(model, pines, {
    tiles: 20,
    roughness: 0.4,
    priorIntensity: Math.exp(5) / 100,
    resolution: 50,
    at,
  })
  const [means, sds] = ['mean', 'sd'].map((layer) => sorted(columnsOf(result, 'intensity')[layer]))
  expectNear('Mean number of tiles', result.estimates.tiles.mean, 18, 0.5)
  expectNear('Expected events in the window', result.estimates.total.mean, 201.8, 1.5)
  expectNear('5% point of the mean map', quantileOfSorted(means, 0.05), 1.13, 0.15)
  expectNear('95% point of the mean map', quantileOfSorted(means, 0.95), 3.11, 0.15)
  expectAtPlaces(result, at, [1.22, 1.84, 2.45, 1.73], 0.05)
  for (const [share, independent, contour] of [
    [0.05, 0.47, 0.25],
    [0.95, 1.32, 0.45],
  ]) {
    const [what, found] = [`${100 * share}% point of the sd map`, quantileOfSorted(sds, share)]
    expectNear(what, found, independent, 0.15 * independent)
    reportUnreproduced(`${what}, against the outer contour of Figure 9`, found, contour)
  }
})

test('Gordon Square, whose window has two holes', async () => {
  const rowsOf = (name: string) =>
    readFileSync(`test/fixtures/patterns/${name}.csv`, 'utf8')
      .trim()
      .split('\n')
      .slice(1)
      .map((line) => line.split(',').map(Number))
  const rings = [...Map.groupBy(rowsOf('gordon-square-window'), ([ring]) => ring).values()].map(
    (rows) => [...rows, rows[0]].map(([, , x, y]) => [x, y]) as Ring,
  )
  const at = [
    [0, 0],
    [-10, 15],
    [10, -15],
  ]
  const options = { tiles: 20, roughness: 0.4, priorIntensity: Math.exp(-3.08449), resolution: 20, at }
  const result = await fitHere(model, pointsOf(rowsOf('gordon-square'), oriented([rings])), options, { draws: 1500 })
  expectNear('Mean number of tiles', result.estimates.tiles.mean, 22, 0.8)
  expectNear('Expected events in the window', result.estimates.total.mean, 103.8, 1)
  expectAtPlaces(result, at, [0.0757, 0.0681, 0.0378], 0.06)
})

test.each([
  // Errors and cover differ most between patterns on the step: by 7 and by 0.2.
  ["the paper's step", 80, 167, (x: number) => (x < 0.5 ? 33 : 167)],
  ['a flat surface', 8, 200, () => 200],
  ['a ridge', 8, 1700, (x: number, y: number) => (Math.abs(x - y) < 0.12 ? 1700 : 300)],
])('on %s, errors are near those of the kernel and the bands cover the truth', async (name, patterns, top, truthAt) => {
  const rng = seededRng(1, name)
  const rows: number[][] = []
  for (let pattern = 0; pattern < patterns; pattern++) {
    const events = Array.from({ length: drawPoisson(rng, top) }, () => [rng(), rng()]).filter(
      ([x, y]) => top * rng() < truthAt(x, y),
    )
    const run = { chains: 2, warmup: 150, draws: 300, seed: pattern }
    const result = await fitHere(model, pointsOf(events), { resolution: 50, level: 0.9 }, run)
    const map = columnsOf(result, 'intensity')
    const truth = map.x.map((x, i) => truthAt(x, map.y[i]))
    const errorOf = (estimate: number[]) => Math.sqrt(mean(truth.map((value, i) => (estimate[i] - value) ** 2)))
    const cover = mean(truth.map((value, i) => Number(map.lower[i] <= value && value <= map.upper[i])))
    rows.push([errorOf(map.mean), errorOf(columnsOf(result, 'kernel').intensity), cover])
  }
  const [error, kernelError, cover] = rows[0].map((_, column) => mean(rows.map((row) => row[column])))
  expectBelow(
    `Root mean square error on ${patterns} patterns (the kernel's is ${show(kernelError)})`,
    error,
    1.5 * kernelError,
  )
  expectAbove('Share of the window where the 90% limits hold the truth', cover, 0.8)
})
