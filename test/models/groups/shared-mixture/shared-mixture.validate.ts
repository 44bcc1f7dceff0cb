import { expect, test } from 'vitest'
import { sharedMixture } from '../../../../src-main/models/groups/shared-mixture/model.ts'
import { expectBelow, expectNear, reportUnreproduced } from '../../../support/checks.ts'
import { columnsOf, fitHere } from '../../../support/fit.ts'
import { lacksShared, sharedPath } from '../../../support/shared-data.ts'
import { total } from '../partition/enumeration.ts'
import { examplePath, readTable } from '../partition/support.ts'

const PAPER = { tauPrior: [1, 100], s: 1, S: 1, m: 11.993, mVariance: 2 }

// The paper's Table 1 does not reproduce. These figures are from an independent collapsed sampler.
test.each([
  ['dirichlet', [5.98, 4.74], [0.93, 0.74], { z: 0.71, c: 1.34 }, [3.72, 3.15]],
  ['stable', [5.98, 3.68], [0.85, 0.45], { z: 0.68, sigma: 0.3 }, [2.7, 2.3]],
])("the irises under the paper's priors, %s", async (process, counts, chances, parameters, published) => {
  const data = await readTable(examplePath('iris-two-samples.csv'), {
    columns: { response: ['petal_width_mm'], group: ['sample'] },
  })
  const result = await fitHere(sharedMixture, data, { ...PAPER, process }, { draws: 2000 })
  const { series, x, value } = columnsOf(result, 'cluster-counts')
  const found = [1, 2].map((sample) => ({
    count: result.estimates[`clusters[${sample}]`].mean,
    chance: total(value.filter((_, i) => series[i] === `Clusters where sample is ${sample}` && parseInt(x[i]) >= 4)),
  }))
  found.forEach(({ count, chance }, i) => {
    expectNear(`Clusters in sample ${i + 1}`, count, counts[i], 0.3)
    reportUnreproduced(`Clusters in sample ${i + 1}`, count, published[i])
    expectNear(`Chance of 4 or more in sample ${i + 1}`, chance, chances[i], 0.06)
  })
  for (const [name, expected] of Object.entries(parameters))
    expectNear(name, result.estimates[name].mean, expected, 0.06)
})

test.skipIf(lacksShared('groups/perinatal.csv'))(
  'gestation in twelve hospitals: the densities settle, and the verdict covers the rest',
  async () => {
    const data = await readTable(sharedPath('groups/perinatal.csv'), {
      columns: { response: ['gestation_weeks'], group: ['hospital'] },
    })
    const { convergence, estimates } = await fitHere(sharedMixture, data, {}, { draws: 1000 })
    const monitors = convergence.monitors!
    const densities = monitors.filter(({ name }) => name.startsWith('density'))
    expect(densities).toHaveLength(36)
    expectBelow('Largest R-hat of a density', Math.max(...densities.map(({ rhat }) => rhat!)), 1.05)
    expect(estimates.anyShared.mean).toBeGreaterThan(0.99)
    if (monitors.some(({ rhat = 1, essBulk = Infinity }) => rhat > 1.01 || essBulk < 400))
      expect(convergence.verdict).toMatch(/^Not converged/)
  },
)
