import { expect, test } from 'vitest'
import { bracketedFollowUpOf } from '../../../src-main/models/survival/follow-up.ts'
import { KaplanMeier } from '../../../src-main/models/survival/kaplan-meier.ts'
import { DiscretePath } from '../../../src-main/models/survival/paths.ts'
import { RiskSet } from '../../../src-main/models/survival/risk-set.ts'
import { turnbull } from '../../../src-main/models/survival/turnbull.ts'
import { survivalOf } from '../../support/survival.ts'

async function estimateOf(header: string, rows: string) {
  const { all } = bracketedFollowUpOf(await survivalOf(header, ...rows.split(' ')))
  const { times, survival } = turnbull(all)
  return { all, path: new DiscretePath(0, times, survival) }
}

test('exact, left-, right- and interval-censored times give the curve of survfit in R (survival 3.5-3)', async () => {
  const { path } = await estimateOf(
    'left,right',
    '0,3 0,5 0,8 2,6 3,3 4,9 4,Inf 5,7 5,11 6,6 7,12 8,Inf 9,13 9,9 10,14 11,Inf 12,17 13,16 14,Inf 15,19 16,22 18,Inf 1,4 6,Inf',
  )
  const times = [2.9, 3, 6, 9, 10.5, 11.5, 12.5, 13.5, 15.5, 18.5]
  const inR = [1, 0.787518, 0.613516, 0.500201, 0.400031, 0.395482, 0.342812, 0.331941, 0.18273, 0]
  // survfit stops early, at a log likelihood of -32.23847. Plain EM on a grid of halves reaches the maximum, -32.23802.
  const atMaximum = [1, 0.787487, 0.61372, 0.500232, 0.397121, 0.397121, 0.34139, 0.333488, 0.182549, 0]
  times.forEach((time, i) => {
    expect(path.survival(time)).toBeCloseTo(inR[i], 2)
    expect(path.survival(time)).toBeCloseTo(atMaximum[i], 5)
  })
})

test('without intervals it is Kaplan-Meier, with ties and delayed entry', async () => {
  const { all, path } = await estimateOf('entry,time,event', '0,2,1 0,2,0 0,2,1 2,5,1 1,4,0 0,3,1 3,7,1 4,8,0 0,6,1')
  const estimate = new KaplanMeier(new RiskSet(all))
  estimate.times.forEach((time, k) => expect(path.survival(time)).toBeCloseTo(estimate.survival[k], 8))
})

test('an entry inside an interval splits it', async () => {
  // With hazards p on (0, 1] and q on (1, 2], the likelihood (1 - (1 - p)(1 - q)) (1 - p) (1 - q)^3 peaks at p = 1/2, q = 0.
  const { path } = await estimateOf('entry,left,right', '0,0,2 0,2,Inf 1,2,Inf 1,2,Inf')
  expect(path.survival(1)).toBeCloseTo(0.5, 6)
  expect(path.survival(2)).toBeCloseTo(0.5, 6)
})
