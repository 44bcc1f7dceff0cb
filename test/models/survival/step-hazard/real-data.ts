/** Posteriors under the defaults, tabulated by a separate forward-backward program. */
import { expect } from 'vitest'
import { stepHazard } from '../../../../src-main/models/survival/step-hazard/model.ts'
import { expectNear } from '../../../support/checks.ts'
import { fitHere } from '../../../support/fit.ts'
import { curveAt, examplePath, readSurvival, timesOf } from '../../../support/survival.ts'
import { expectAllInRatio, expectAllNear } from '../table-checks.ts'

export const TABULATED = {
  lung: { at: [180, 365, 730], perThousand: [2.685, 3.098, 4.399], survival: [0.7193, 0.4301, 0.1249], jumps: 18.8 },
  veteran: { at: [30, 100, 365], perThousand: [9.561, 7.784, 5.949], survival: [0.7418, 0.4185, 0.0802], jumps: 19.1 },
  channing: { at: [900, 1000, 1100], perThousand: [2.604, 7.75, 11.06], survival: [0.6414, 0.4449, 0.1672], jumps: 20 },
}

export async function expectTabulated(name: keyof typeof TABULATED, method: string, run: object) {
  const { at, perThousand, survival, jumps } = TABULATED[name]
  const data = await readSurvival(examplePath(`${name}.csv`), { group: [] })
  const result = await fitHere(stepHazard, data, { at, method }, run)
  expect(result.convergence.status).toBe('converged')
  const meansOf = (id: string) => at.map((time) => curveAt(result, id, time).mean)
  expectAllInRatio(
    'Mean hazard',
    meansOf('hazard'),
    perThousand.map((rate) => rate / 1000),
    0.03,
  )
  expectAllNear('Mean survival', meansOf('survival'), survival, 0.005)
  expectNear('Number of changes', result.estimates.jumps.mean, jumps, 0.5)
  return result
}

/** Quantiles of the unit exponential, censored at 3 and rounded up to 0.1. */
export function roundedExponential(rows: number) {
  const times = Array.from({ length: rows }, (_, i) => -Math.log(1 - (i + 0.5) / rows))
  return timesOf(times.map((time) => (time > 3 ? '3+' : Math.ceil(10 * time) / 10)).join(' '))
}
