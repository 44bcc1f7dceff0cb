import { expect, test } from 'vitest'
import { diagnose, mcseOfQuantile, mcseOfSd } from '../../src-main/inference/diagnostics.ts'
import { traceOf } from '../../src-main/inference/trace.ts'
import { fixturePath, readCsv } from '../support/shared-data.ts'

const draws = readCsv(fixturePath('diagnostics/diagnostic-draws.csv'))
const column = (name: string) => Float64Array.from(draws, (row) => Number(row[name]))

test.each(readCsv(fixturePath('diagnostics/diagnostic-expected.csv')))(
  '$variable matches R posterior',
  ({ variable, ...expected }) => {
    const values = column(variable)
    const { rhat, essBulk, essTail, essMean, mcse } = diagnose(values, 4)
    const found: Record<string, number> = {
      ...{
        rhat,
        ess_bulk: essBulk,
        ess_tail: essTail,
        ess_mean: essMean,
        mcse_mean: mcse,
        mcse_sd: mcseOfSd(values, 4),
      },
      mcse_q5: mcseOfQuantile(values, 4, 0.05),
      mcse_q50: mcseOfQuantile(values, 4, 0.5),
      mcse_q95: mcseOfQuantile(values, 4, 0.95),
    }
    expect(Object.keys(found)).toEqual(Object.keys(expected))
    for (const [figure, text] of Object.entries(expected)) {
      if (text === 'NA') expect(found[figure], figure).toBeNaN()
      else expect(Math.abs(found[figure] - Number(text)), figure).toBeLessThanOrEqual(1e-6 * Number(text))
    }
  },
)

test.each([1e-30, 1e30])('the diagnostics are the same in units %s times as large', (factor) => {
  const plain = diagnose(column('sticky'), 4)
  const scaled = diagnose(
    column('sticky').map((value) => value * factor),
    4,
  )
  expect(scaled.essBulk).toBeCloseTo(plain.essBulk, 6)
  expect(scaled.mcse / factor).toBeCloseTo(plain.mcse, 9)
})

test('a trace numbers its iterations and counts ranks by chain', () => {
  const run = { chains: 2, warmup: 100, iterations: 180, draws: 40, thin: 2 }
  const trace = traceOf(
    'a',
    Float64Array.from({ length: 80 }, (_, index) => index),
    run,
  )
  expect([trace.iterations[0], trace.iterations.at(-1), trace.values[1][0]]).toEqual([102, 180, 40])
  expect(trace.rankCounts[0]).toEqual([...Array(10).fill(4), ...Array(10).fill(0)])
})
