import { describe, expect, test } from 'vitest'
import { AreaInCells } from '../../../../src-main/geometry/clip.ts'
import { Determinant } from '../../../../src-main/models/patterns/voronoi-intensity/determinant.ts'
import { Field, type Target } from '../../../../src-main/models/patterns/voronoi-intensity/field.ts'
import { Jumps } from '../../../../src-main/models/patterns/voronoi-intensity/jumps.ts'
import { VoronoiKernel } from '../../../../src-main/models/patterns/voronoi-intensity/kernel.ts'
import { intensityAt, INTENSITY, ScanLine } from '../../../../src-main/models/patterns/voronoi-intensity/surfaces.ts'
import { seededRng } from '../../../../src-main/numerics/rng.ts'
import { sum } from '../../../../src-main/numerics/statistics.ts'
import { expectNear } from '../../../support/checks.ts'
import { exactAnswer, expectCaught, expectPass } from '../../../support/sampler-kit.ts'
import { nearestOf, rebuild } from '../../../support/voronoi.ts'
import { factorOf, HOLED, jointTest, NOWHERE, SMALL } from './reference.ts'

const closeTo = (values: number[]) => values.map((value) => expect.closeTo(value, 6))
const remainderOf = (field: Field) => new Determinant().logRemainder(field)
const logDeterminant = (field: Field) =>
  remainderOf(field) + sum(field.mesh.tiles.map(({ weight }) => Math.log(weight)))

test('one birth agrees with deldir and polyclip, and its death undoes it', () => {
  const field = new Field({ ...SMALL, tiles: 5 }, 0.5)
  field.reset({ x: Float64Array.of(0.2, 0.8, 0.3, 0.75), y: Float64Array.of(0.2, 0.3, 0.8, 0.7) })
  const { tiles } = field.mesh
  tiles.forEach((tile, k) => (tile.level = [3, 1.5, 2, 1][k]))
  const terms = () => [logDeterminant(field), field.quadratic(), field.logLikelihood()]
  expect(tiles.map(({ area }) => area)).toEqual(closeTo([0.2514841, 0.2470246, 0.2611613, 0.24033]))
  expect(tiles.map(({ exposure }) => exposure)).toEqual(closeTo([0.2383333, 0.2078125, 0.2511111, 0.2127431]))
  expect(tiles.map(({ count }) => count)).toEqual([6, 0, 1, 1])
  expect(terms()).toEqual(closeTo([-5.7965803, 0.5702297, 12.8478264]))

  // The paper's law of the offset. With 5 tiles expected, its move probabilities cancel as ours do.
  const jumps = new Jumps(field)
  jumps['fitOffset'] = () => void Object.assign(jumps, { location: 0, scale: 0.5 })
  const before = remainderOf(field)
  const birth = jumps.birth(0.45, 0.25, 0.6)!
  field.commit()
  expect(tiles.map(({ level }) => level)).toEqual(closeTo([3.2036846, 1.1423924, 1.9786212, 0.9578445, 2.6102043]))
  expect([tiles[4].area, tiles[4].exposure]).toEqual(closeTo([0.1614652, 0.1146902]))
  expect(terms()).toEqual(closeTo([-8.3868475, 0.6446979, 13.6547212]))
  expectNear('Log ratio of the birth', birth + (remainderOf(field) - before) / 2, 0.9134921, 5e-7)

  expect(jumps.death(4)).toBeCloseTo(-birth, 10)
  field.commit()
  expect(tiles.map(({ level }) => level)).toEqual(closeTo([3, 1.5, 2, 1]))
})

describe.each(['area', 'edge'] as const)('weights by %s', (weights) => {
  function warmKernel() {
    const rng = seededRng(1)
    const along = () => Float64Array.from({ length: 300 }, () => 0.4 * rng() ** 2)
    const target: Target = { ...SMALL, weights, tiles: 30, dependence: 0.99, events: { x: along(), y: along() } }
    const kernel = new VoronoiKernel(target, NOWHERE, rng)
    for (let i = 0; i < 60; i++) kernel.step(true)
    return { kernel, target, rng }
  }

  test('after thousands of local updates, everything equals a full rebuild', () => {
    const { kernel, target } = warmKernel()
    const { tiles } = kernel.field.mesh
    const window = new AreaInCells({ polygons: HOLED })
    const owners = target.events.x.map((x, i) => nearestOf(tiles, x, target.events.y[i]))
    rebuild(tiles).forEach(({ path, area }, k) => {
      expect(tiles[k].area).toBeCloseTo(area, 11)
      expect(tiles[k].exposure).toBeCloseTo(window.areaIn(path, path.length / 2), 11)
      expect(tiles[k].count).toBe(owners.filter((owner) => owner === k).length)
    })
    const dense = sum(factorOf(tiles, target).map((row, k) => 2 * Math.log(row[k])))
    expect(logDeterminant(kernel.field)).toBeCloseTo(dense, 8)

    const surface = kernel.snapshot()
    const xs = Float64Array.from({ length: 200 }, (_, i) => i / 199)
    const found = new Int32Array(xs.length)
    new ScanLine().locate(surface, xs, 0.1, found)
    const levels = Array.from(xs, (x) => Math.exp(tiles[nearestOf(tiles, x, 0.1)].level))
    expect(Array.from(found, (at) => surface[at + INTENSITY])).toEqual(levels)
    expect(Array.from(xs, (x) => intensityAt(surface, x, 0.1))).toEqual(levels)
  })

  test('each move and its reverse have opposite ratios', () => {
    const { kernel, rng } = warmKernel()
    const { field, jumps } = kernel
    const { tiles } = field.mesh
    const expectOpposite = (forward: number | undefined, reverse: () => number | undefined) => {
      if (forward === undefined) return 0
      field.commit()
      expect(reverse()! + forward).toBeCloseTo(0, 5)
      field.commit()
      return 1
    }
    let zooms = 0
    for (let i = 0; i < 20; i++) {
      const [x, y] = [rng(), rng()]
      const from = { x: tiles[i].x, y: tiles[i].y }
      expectOpposite(jumps.birth(x, y, 1), () => jumps.death(tiles.length - 1))
      expectOpposite(jumps.shift(i, x, y), () => jumps.shift(i, from.x, from.y))
      zooms += expectOpposite(jumps.zoom(x, y, 4, -0.2), () => jumps.zoom(x, y, 4, 0.2))
    }
    expect(zooms).toBe(20)
  })
})

describe('with the likelihood off, the number of tiles is Poisson without 0', () => {
  const scores = (plant?: (kernel: VoronoiKernel) => void) =>
    exactAnswer({
      iterations: 8000,
      warmup: 50,
      maxError: { count: 0.05, single: 0.01, spread: 0.002 },
      expected: { count: 3 / (1 - Math.exp(-3)), single: 3 / Math.expm1(3), spread: 1 / 12 },
      start(rng) {
        const kernel = new VoronoiKernel({ ...SMALL, window: undefined, power: 0, dependence: 0.99 }, NOWHERE, rng)
        Object.assign(kernel['knots'], { share: 0.25 })
        plant?.(kernel)
        const { tiles } = kernel.field.mesh
        return (adapting) => {
          kernel.step(adapting)
          const spread = sum(tiles.map(({ x }) => (x - 0.5) ** 2)) / tiles.length
          return { count: tiles.length, single: Number(tiles.length === 1), spread }
        }
      },
    })

  test('and it is', () => expectPass(scores()))
  test('unless the determinant is left approximate', () =>
    expectCaught(scores(({ determinant }) => (determinant.logRemainder = () => 0))))
  test('or a refused birth does not turn the jumps round', () =>
    expectCaught(
      scores((kernel) => {
        const rng = seededRng(2)
        kernel['turnFrom'] = (wasGrowing) => void (kernel['isGrowing'] = !wasGrowing || rng() < 0.3)
      }),
    ))
  test('or a zoom has no Jacobian', () =>
    expectCaught(
      scores(({ jumps }) => {
        const zoom = jumps.zoom.bind(jumps)
        jumps.zoom = (x, y, count, logFactor) => {
          const ratio = zoom(x, y, count, logFactor)
          return ratio === undefined ? ratio : ratio - 2 * count * logFactor
        }
      }),
    ))
})

test('the small posterior equals a million weighted draws from the prior', () => {
  const watched = { x: Float64Array.of(0.2, 0.8, 0.55), y: Float64Array.of(0.2, 0.8, 0.45) }
  const kernel = new VoronoiKernel(SMALL, watched, seededRng(1))
  const values = new Float64Array(6)
  const means = new Float64Array(7)
  const draws = 16_000
  for (let i = -100; i < draws; i++) {
    kernel.step(i < 0)
    kernel.record(values)
    if (i >= 0) [...values, Number(values[1] === 1)].forEach((value, j) => (means[j] += value / draws))
  }
  const [total, count, , dense, sparse, hole, single] = means
  expectNear('Expected events in the window', total, 8.32, 0.08)
  expectNear('Mean number of tiles', count, 3.67, 0.07)
  expectNear('Chance of a single tile', single, 0.057, 0.006)
  expectNear('Log intensity where events are dense', dense, 2.791, 0.03)
  expectNear('Log intensity where they are sparse', sparse, 1.674, 0.03)
  expectNear('Log intensity in the hole', hole, 1.75, 0.03)
})

test('the density of a strip on a row of n events grows as its width to the power 0.5 - n', () => {
  const events = { x: Float64Array.from({ length: 20 }, (_, i) => 0.45 + i / 200), y: new Float64Array(20).fill(0.5) }
  const [wide, narrow] = [1e-6, 1e-7].map((width) => {
    const field = new Field({ ...SMALL, window: undefined, events }, 0.5)
    field.reset({ x: new Float64Array(3).fill(0.5), y: Float64Array.of(0.5, 0.5 - width, 0.5 + width) })
    field.mesh.tiles[0].level = Math.log(20 / width)
    return field.logLikelihood() + (logDeterminant(field) - field.quadratic() / field.variance) / 2
  })
  expect((narrow - wide) / Math.LN10).toBeCloseTo(19.5, 2)
})

test("a learnt roughness, edge weights and a covariate pass Geweke's test", () => expectPass(jointTest('edge', 5000)))
