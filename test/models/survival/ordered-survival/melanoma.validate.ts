/** The melanoma analysis of Arjas and Gasbarra (1996, section 4). Survival is from 150,000 independent pairs, or 40,000 coupled sweeps. */
import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { orderedSurvival } from '../../../../src-main/models/survival/ordered-survival/model.ts'
import { reportUnreproduced } from '../../../support/checks.ts'
import { fitHere } from '../../../support/fit.ts'
import { curveAt, examplePath, survivalOf } from '../../../support/survival.ts'
import { expectAllNear } from '../table-checks.ts'
import { melanoma, MELANOMA_TIMES, PAPER_PRIOR } from './cases.ts'

const FREE = [0.66, 0.548, 0.518, 0.738, 0.562, 0.454]

function survivalIn(result, id: string): number[] {
  return ['over5', '2to5'].flatMap((group) => MELANOMA_TIMES.map((time) => curveAt(result, id, time, group).mean))
}

test('independent groups', async () => {
  const result = await fitHere(orderedSurvival, await melanoma(), PAPER_PRIOR, { warmup: 250, draws: 1000 })
  expect(result.convergence.status).toBe('converged')
  expectAllNear('Survival without the order', survivalIn(result, 'unconstrained-survival'), FREE, 0.01)
  expectAllNear(
    'Survival with the order',
    survivalIn(result, 'survival'),
    [0.593, 0.456, 0.417, 0.762, 0.602, 0.513],
    0.01,
  )
  expectAllNear('Probability of the order', [result.estimates.orderProbability.mean], [0.145], 0.015)
  expectAllNear('Its prior probability', [result.estimates.priorOrderProbability.mean], [0.251], 0.005)
  reportUnreproduced(
    'Prior probability, for independent groups against coupled ones',
    result.estimates.priorOrderProbability.mean,
    0.14,
  )
})

test('coupled, as published', async () => {
  const options = { ...PAPER_PRIOR, method: 'coupled' }
  const result = await fitHere(orderedSurvival, await melanoma(), options, { warmup: 250, draws: 2000 })
  const { acceptance, unconstrainedAcceptance, coupledOrderShare } = result.estimates
  expectAllNear('Survival without the order', survivalIn(result, 'unconstrained-survival'), FREE, 0.03)
  expectAllNear(
    'Survival with the order',
    survivalIn(result, 'survival'),
    [0.585, 0.465, 0.433, 0.738, 0.567, 0.475],
    0.03,
  )
  expectAllNear('Share of proposals accepted', [acceptance.mean, unconstrainedAcceptance.mean], [0.78, 0.78], 0.01)
  expectAllNear('Share of coupled draws in order', [coupledOrderShare.mean], [0.05], 0.04)
})

test('above 2 mm against at most 2 mm', async () => {
  const rows = readFileSync(examplePath('melanoma.csv'), 'utf8').trim().split('\n').slice(1)
  const lines = rows
    .map((row) => row.trim().split(','))
    .map((c) => `${c[1]},${c[3]},${c[9] === 'upto2' ? 'thin' : 'thick'}`)
  const options = { ...PAPER_PRIOR, shorterLived: 'thick', method: 'coupled' }
  const data = await survivalOf('time,event,group', ...lines)
  const { estimates } = await fitHere(orderedSurvival, data, options, { chains: 2, warmup: 250, draws: 1000 })
  expectAllNear('Probability of the order', [estimates.orderProbability.mean], [0.9], 0.02)
  expectAllNear('Share of coupled draws in order', [estimates.coupledOrderShare.mean], [1], 0.1)
  reportUnreproduced('Share of coupled draws in order', estimates.coupledOrderShare.mean, 0.93)
})
