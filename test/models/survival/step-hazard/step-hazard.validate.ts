import { describe, test } from 'vitest'
import { stepHazard } from '../../../../src-main/models/survival/step-hazard/model.ts'
import type { State } from '../../../../src-main/models/survival/step-hazard/state.ts'
import { digamma } from '../../../../src-main/numerics/special.ts'
import { expectNear } from '../../../support/checks.ts'
import { fitHere } from '../../../support/fit.ts'
import { expectPass } from '../../../support/sampler-kit.ts'
import { lacksShared, sharedPath } from '../../../support/shared-data.ts'
import { readSurvival } from '../../../support/survival.ts'
import { CASES, scoresOf } from './cases.ts'
import { exactWithHyperpriors } from './forward-backward.ts'
import { expectTabulated, TABULATED } from './real-data.ts'

const SWITCHES = 'hazards/switches.csv'

describe.each(Object.keys(TABULATED) as (keyof typeof TABULATED)[])('%s has the exact posterior', (name) => {
  test.each(['sweep', 'cycle'])('by the %s', async (method) => {
    await expectTabulated(name, method, { draws: 4000 })
  })
})

function withoutLikelihood({ steps }: State) {
  const { events, exposure, atRisk } = steps.tally
  for (const values of [events, exposure, atRisk, steps.events, steps.exposure]) values.fill(0)
}

describe.each(['sweep', 'large', 'cycle'] as const)('the %s', (moves) => {
  test.each(Object.entries(CASES))('matches case %s over a long run', async (_, one) => {
    expectPass(await scoresOf(moves, one, { iterations: 200_000 }))
  })

  test.each([
    ['alpha', CASES.A],
    ['nu', CASES.increasing],
  ] as const)('matches quadrature when mu and %s are both learned', async (name, { rows, prior }) => {
    const at = [1, 3.8]
    const one = { rows, prior, at, expected: exactWithHyperpriors(rows, prior, ['mu', name], 4, at).means }
    expectPass(await scoresOf(moves, one, { iterations: 200_000, options: { hyperpriors: 'both' } }))
  })

  test('recovers the prior with the likelihood off', async () => {
    const expected = { jumps: 3, none: Math.exp(-3), 'hazard 4': 0.5, lastLogLevel: -1.491 }
    const check = { iterations: 400_000, tamper: withoutLikelihood }
    expectPass(await scoresOf(moves, { ...CASES.A, at: [4], expected }, check))
  })
})

test.each(['sweep', 'cycle'] as const)('the %s recovers a prior so loose that rejection often fails', async (moves) => {
  const alpha = 0.1
  const expected = { jumps: 3, lastLogLevel: digamma(2) - Math.log(4) + 3 * (digamma(alpha) - Math.log(alpha)) }
  const one = { ...CASES.A, prior: { ...CASES.A.prior, alpha }, at: [], expected }
  expectPass(await scoresOf(moves, one, { iterations: 400_000, tamper: withoutLikelihood }))
})

test.skipIf(lacksShared(SWITCHES)).each([
  [{ mu: 0.2, a0: 3, b0: 200, alpha: 15 }, [0.9187, 0.7435, 0.4159, 0.1928]],
  [{ mu: 0.7, a0: 1, b0: 270, alpha: 4 }, [0.968, 0.8027, 0.3935, 0.1302]],
])("the switches of the paper's Figure 3 have the exact survival under %o", async (prior, survival) => {
  const data = await readSurvival(sharedPath(SWITCHES), { time: ['time10'], event: ['failed'], group: [] })
  const at = [2, 4, 6, 8]
  const { estimates } = await fitHere(stepHazard, data, { ...prior, at }, { draws: 2000 })
  at.forEach((time, i) => {
    const { mean, mcse } = estimates[`survival[${time}]`]
    expectNear(`Survival at ${time}`, mean, survival[i], 4.5 * mcse!)
  })
})
