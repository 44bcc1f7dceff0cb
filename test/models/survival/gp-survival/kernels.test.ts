import { expect, onTestFinished, test } from 'vitest'
import { Posterior } from '../../../../src-main/models/survival/gp-survival/gradient-walker.ts'
import { hazardKernels, WEIGHTS } from '../../../../src-main/models/survival/gp-survival/kernels.ts'
import { gpOptions } from '../../../../src-main/models/survival/gp-survival/options.ts'
import { prepare } from '../../../../src-main/models/survival/gp-survival/prepare.ts'
import { sigmoid, startingParameters } from '../../../../src-main/models/survival/gp-survival/problem.ts'
import { preferTwins } from '../../../../src-main/numerics/native.ts'
import { drawNormal } from '../../../../src-main/numerics/random.ts'
import { seededRng } from '../../../../src-main/numerics/rng.ts'
import { withUnknownKernels } from './cases.ts'

test('the native sigmoid is accurate in both tails, and finite beyond them', () => {
  const ls = [...Array.from({ length: 3996 }, (_, i) => 690 * Math.sin(i) ** 5), 1e300, Infinity, -1e300, -Infinity]
  const cells = ls.length
  const { heap, kernels } = hazardKernels.workspace(4 + 4 * cells)
  heap.set([cells, 0])
  heap[WEIGHTS] = 1
  heap.set(ls, 4)
  kernels.forward(0, 1, 4, 1, cells, 4 + cells, 4 + 2 * cells, cells)
  const errors = ls.map((l, k) => Math.abs(heap[4 + 2 * cells + k] / sigmoid(Math.max(-690, l)) - 1))
  expect(Math.max(...errors)).toBeLessThan(1e-13)
})

test.each([
  ['interaction', 11, 1],
  ['interaction', 40, 4],
  ['additive', 17, 1],
  ['additive', 10, 4],
] as const)('WebAssembly agrees with its twin: %s kernel, %i cells, positions of sd %i', async (kernel, cells, sd) => {
  onTestFinished(() => preferTwins(false))
  const { data, options } = await withUnknownKernels(kernel, 1)
  const { problem } = prepare(data, gpOptions.parse({ ...options, m: 21, cells }))
  const [native, twin] = [false, true].map((isTwin) => {
    preferTwins(isTwin)
    const rng = seededRng(1)
    const posterior = new Posterior(problem, startingParameters(problem, rng))
    const gradient = new Float64Array(posterior.size)
    return Array.from({ length: 5 }, () => {
      const position = gradient.map(() => sd * drawNormal(rng))
      return [posterior.logDensity(position, gradient), ...gradient]
    }).flat()
  })
  expect(twin.filter(Number.isFinite).length).toBeGreaterThan(0.99 * twin.length)
  expect(native.map(Math.asinh)).toEqual(twin.map((value) => expect.closeTo(Math.asinh(value), 7)))
})
