import { test } from 'vitest'
import { nearRepeat } from '../../../src-main/models/patterns/near-repeat/model.ts'
import { seededRng } from '../../../src-main/numerics/rng.ts'
import { expectAbove, expectNear } from '../../support/checks.ts'
import { columnsOf, fitHere } from '../../support/fit.ts'
import { timedEvents, unlinkedEvents } from './timed-events.ts'

const DATASETS = 2000

test('on interval times both tests raise 5% of false alarms, and the table would not without its adjustment', async () => {
  const alarms = { table: 0, knox: 0, unadjusted: 0 }
  for (let seed = 0; seed < DATASETS; seed++) {
    const data = timedEvents(unlinkedEvents(seededRng(seed, 'data'), 100))
    const result = await fitHere(nearRepeat, data, { simulations: 99 }, { seed })
    alarms.table += Number(result.estimates.p.mean <= 0.05)
    alarms.knox += Number(result.estimates.knoxP.mean <= 0.05)
    alarms.unadjusted += Number(Math.min(...columnsOf(result, 'cells').p) <= 0.05)
  }
  const margin = 4 * Math.sqrt((0.05 * 0.95) / DATASETS)
  expectNear('False alarms of the adjusted table', alarms.table / DATASETS, 0.05, margin)
  expectNear('False alarms of the Knox test', alarms.knox / DATASETS, 0.05, margin)
  expectAbove('False alarms of the table with no adjustment', alarms.unadjusted / DATASETS, 0.05 + margin)
})
