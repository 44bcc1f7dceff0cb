import { expect, test } from 'vitest'
import { perfectSimulation } from '../../../../src-main/models/patterns/perfect-simulation/model.ts'
import { expectNear } from '../../../support/checks.ts'
import { fitHere } from '../../../support/fit.ts'
import { pointsOf } from '../../../support/patterns.ts'

test.each([
  ['strauss', 'lattice-multigamma'],
  ['candy', 'lattice-multigamma'],
  ['area-interaction', 'lattice-multigamma'],
  ['widom-rowlinson', 'lattice-monotone'],
  ['cauchy', 'lattice-monotone'],
])('%s on the default lattice of %s is within its stated loss of the exact model', async (family, method) => {
  const exact = (await fitHere(perfectSimulation, pointsOf([]), { family, draws: 1000 })).estimates.count
  const { count, latticeLoss } = (await fitHere(perfectSimulation, pointsOf([]), { family, method, draws: 200 }))
    .estimates
  expect(latticeLoss.mean).toBeLessThan(0.02)
  const noise = 4 * Math.hypot(count.mcse!, exact.mcse!)
  expectNear('Mean count', count.mean, exact.mean, latticeLoss.mean * exact.mean + noise)
})
