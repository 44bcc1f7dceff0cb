import { expect, test } from 'vitest'
import { GaussianMass } from '../../../src-main/geometry/gaussian-mass.ts'
import { Window } from '../../../src-main/geometry/window.ts'
import {
  kernelIntensity,
  leaveOneOutBandwidth,
  scottBandwidth,
} from '../../../src-main/models/patterns/kernel-intensity.ts'
import { rasterOf } from '../../../src-main/models/patterns/raster.ts'
import { uniformPoints } from '../../../src-main/models/patterns/second-order.ts'
import { seededRng } from '../../../src-main/numerics/rng.ts'
import { holedWindow } from '../../support/windows.ts'
import { referencePattern, worstRelativeError } from './reference-patterns.ts'

test.each([
  ['redwood', 0.1, 0.5, -0.5, [0.999999, 53.7073, 53.7829]],
  ['redwood', 0.1, 0.95, -0.05, [0.47812, 121.138, 76.9963]],
  ['cells', 0.1, 0.95, 0.05, [0.47812, 22.5558, 14.3538]],
  ['japanesepines', 0.1, 0.95, 0.05, [0.47812, 91.2068, 83.3567]],
  ['larynx', 1.5, 355, 420, [0.99998, 0.25029, 0.250448]],
  ['larynx', 1.5, 350, 427, [0.890527, 0.324299, 0.342446]],
])('mass and both estimates equal the reference values: %s, %d at %d, %d', async (name, sigma, x, y, expected) => {
  const pattern = await referencePattern(name)
  const place = { x: Float64Array.of(x), y: Float64Array.of(y) }
  const found = [
    new GaussianMass(pattern.window).at(x, y, sigma),
    ...kernelIntensity(pattern, sigma, place, 'uniform'),
    ...kernelIntensity(pattern, sigma, place, 'diggle'),
  ]
  expect(worstRelativeError(found, expected)).toBeLessThan(1e-5)
})

test('the bandwidths of the redwoods, which repeating every tree does not shrink', async () => {
  const pattern = await referencePattern('redwood')
  const twice = {
    ...pattern,
    x: Float64Array.of(...pattern.x, ...pattern.x),
    y: Float64Array.of(...pattern.y, ...pattern.y),
  }
  const found = [leaveOneOutBandwidth(pattern), leaveOneOutBandwidth(twice), ...scottBandwidth(pattern)]
  expect(worstRelativeError(found, [0.04607, 0.04607, 0.1362, 0.13786])).toBeLessThan(3e-4)
})

test.each([0.08, [0.15, 0.05] as const])('a map from the lattice is within 1%% of direct sums: %j', (bandwidth) => {
  const window = new Window({ polygons: holedWindow(30) })
  const events = { ...uniformPoints(window, 3000, seededRng(1)), window }
  const raster = rasterOf(window, 60)
  const map = kernelIntensity(events, bandwidth, raster)
  const some = (values: Float64Array) => values.filter((_, cell) => cell % 53 === 0)
  const direct = kernelIntensity(events, bandwidth, { x: some(raster.x), y: some(raster.y) })
  expect(worstRelativeError(some(map), direct)).toBeLessThan(0.01)
  expect(worstRelativeError(some(map), direct)).toBeGreaterThan(1e-7)
  const total = kernelIntensity(events, bandwidth, raster, 'diggle').reduce(
    (sum, value, i) => sum + value * raster.area[i],
    0,
  )
  expect(total / 3000).toBeCloseTo(1, 2)
})
