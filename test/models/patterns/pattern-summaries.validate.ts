import { test } from 'vitest'
import { Window } from '../../../src-main/geometry/window.ts'
import { patternSummaries } from '../../../src-main/models/patterns/pattern-summaries/model.ts'
import { seededRng } from '../../../src-main/numerics/rng.ts'
import { expectAtMost, expectNear } from '../../support/checks.ts'
import { columnsOf, fitHere } from '../../support/fit.ts'
import { pointsOf } from '../../support/patterns.ts'
import { holedWindow } from '../../support/windows.ts'

const PATTERNS = 600
const LEVEL = 0.9

test('on random events round a hole, each test rejects at its level, and the envelope of K agrees with its p', async () => {
  const window = new Window({ polygons: holedWindow() })
  const alarms = { p: 0, pairCorrelationP: 0, nearestNeighbourP: 0 }
  let disagreements = 0
  for (let seed = 0; seed < PATTERNS; seed++) {
    const rng = seededRng(seed, 'data')
    const points = Array.from({ length: 200 }, () => [1.5 * rng(), rng()]).filter(([x, y]) => window.contains(x, y))
    const options = { simulations: 19, level: LEVEL, resolution: 8, bandwidth: 0.2 }
    const result = await fitHere(patternSummaries, pointsOf(points.slice(0, 60), holedWindow()), options, { seed })
    for (const name of Object.keys(alarms) as (keyof typeof alarms)[])
      alarms[name] += Number(result.estimates[name].mean <= 0.1)
    const { lower, upper } = columnsOf(result, 'K-envelope')
    const leaves = columnsOf(result, 'K').mean.some((K, i) => K < lower[i] || K > upper[i])
    disagreements += Number(leaves !== result.estimates.p.mean <= 0.1)
  }
  const margin = 4 * Math.sqrt((LEVEL * (1 - LEVEL)) / PATTERNS)
  Object.values(alarms).forEach((count, k) =>
    expectNear(`False alarms of the test of ${'KgG'[k]}`, count / PATTERNS, 1 - LEVEL, margin),
  )
  expectAtMost('Patterns on which the envelope and p disagree', disagreements, 0)
})
