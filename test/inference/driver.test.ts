import { expect, test } from 'vitest'
import { columnsOf, fitHere, intervalsOf } from '../support/fit.ts'
import { toyModel } from '../support/toy-model.ts'

const fit = (options = {}, run = {}) => fitHere(toyModel, intervalsOf([[0]]), options, run)

test('chains that mix well stop at the first look', async () => {
  const { convergence } = await fit()
  expect(convergence).toMatchObject({
    status: 'converged',
    run: { chains: 4, warmup: 100, iterations: 1100, draws: 1000 },
  })
})

test('slow chains are extended until they converge, on the right answer, with bounded draws', async () => {
  const { convergence, estimates } = await fit({ memory: 0.98 })
  expect(convergence.status).toBe('converged')
  expect(convergence.maxRhat).toBeLessThanOrEqual(1.01)
  expect(convergence.minEss).toBeGreaterThanOrEqual(400)
  expect(convergence.run!.iterations).toBeGreaterThan(8000)
  expect(convergence.run!.draws).toBeLessThanOrEqual(4000)
  expect(Math.abs(estimates.x.mean)).toBeLessThan(4 * estimates.x.mcse!)
  // An autoregression's effective share of draws is (1 - 0.98)/(1 + 0.98).
  const expected = (4 * (convergence.run!.iterations - convergence.run!.warmup)) / 99
  expect(estimates.x.essBulk! / expected).toBeGreaterThan(0.6)
  expect(estimates.x.essBulk! / expected).toBeLessThan(1.5)
})

test.each([0.99999, 1])('chains with memory %s stop at the cap and are labelled', async (memory) => {
  const { convergence } = await fit({ memory })
  expect(convergence).toMatchObject({ status: 'unconverged', run: { iterations: 32_100 } })
  expect(convergence.verdict).toMatch(/^Not converged.*The value/)
})

test('a reported estimate that fails counts against the verdict', async () => {
  expect((await fit({ fault: 'hidden-drift' })).convergence.verdict).toMatch(/^Not converged.*drift/)
})

test('a number of draws fixes the length, converged or not', async () => {
  const { convergence } = await fit({}, { draws: 50, warmup: 7, chains: 3 })
  expect(convergence).toMatchObject({
    status: 'unconverged',
    run: { chains: 3, warmup: 7, iterations: 57, draws: 50, thin: 1 },
  })
})

test('thinning in stages keeps the same draws as a run asked for at that length', async () => {
  const staged = await fit({ memory: 0.98 })
  const direct = await fit({ memory: 0.98 }, { minIterations: staged.convergence.run!.iterations })
  expect(direct.estimates).toEqual(staged.estimates)
})

test('large snapshots are thinned evenly over the whole run', async () => {
  const steps = columnsOf(await fit({ snapshotSize: 20_000 }, { chains: 1, draws: 1000 }), 'snapshots').step
  expect(steps).toEqual(Array.from({ length: 125 }, (_, index) => 108 + 8 * index))
})

test('a NaN never reaches a result', async () => {
  await expect(fit({ fault: 'nan' })).rejects.toThrow('"The value" became NaN at iteration 500')
  await expect(fit({ fault: 'bad-result' })).rejects.toThrow('invalid result')
})
