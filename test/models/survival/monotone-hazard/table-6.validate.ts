/** The simulation of Younes et al., table 6: 1,000 subjects, a fifth of them censored. */
import { test } from 'vitest'
import { ExactPosterior } from '../../../../src-main/models/survival/monotone-hazard/exact.ts'
import { importanceSample } from '../../../../src-main/models/survival/monotone-hazard/importance.ts'
import { laplaceMoments, obstacleTo } from '../../../../src-main/models/survival/monotone-hazard/laplace.ts'
import type { Problem, StepMoments } from '../../../../src-main/models/survival/monotone-hazard/problem.ts'
import { drawExponential } from '../../../../src-main/numerics/random.ts'
import { type Rng, seededRng } from '../../../../src-main/numerics/rng.ts'
import { mean } from '../../../../src-main/numerics/statistics.ts'
import { expectAbove, expectNear, reportUnreproduced } from '../../../support/checks.ts'
import { fixed } from './cases.ts'

const LEVELS = [0.4201, 0.9324, 1.1647]
const WIDTHS = [1.5, 1.5, 7]
const CENSORING = 0.155
const PUBLISHED = [0.4207, 0.5044, 0.2193]
const TOLERANCES = [0.005, 0.015, 0.035]

function simulate(rng: Rng): Problem {
  const [events, exposure] = [
    [0, 0, 0],
    [0, 0, 0],
  ]
  for (let subject = 0; subject < 1000; subject++) {
    for (let i = 0; i < 3; i++) {
      const wait = drawExponential(rng) / (LEVELS[i] + CENSORING)
      exposure[i] += Math.min(wait, WIDTHS[i])
      if (wait >= WIDTHS[i]) continue
      events[i] += Number(rng() * (LEVELS[i] + CENSORING) < LEVELS[i])
      break
    }
  }
  return { events, exposure, prior: fixed(4) }
}

test('the exact and Laplace means match the Laplace column, and importance sampling fails as published', () => {
  const rng = seededRng(1, 'table 6')
  const problems = Array.from({ length: 1000 }, () => simulate(rng))
  const average = (fits: StepMoments[]) => LEVELS.map((_, i) => mean(fits.map(({ increments }) => increments[i].mean)))
  const regular = problems.filter((problem) => !obstacleTo(problem))
  const exact = average(problems.map((problem) => new ExactPosterior(problem).moments()))
  const laplace = average(regular.map((problem) => laplaceMoments(problem)!))
  const importance = average(problems.slice(0, 300).map((problem) => importanceSample(problem, rng, 2000)))
  for (const [method, found] of Object.entries({ exact, Laplace: laplace }))
    PUBLISHED.forEach((value, i) => expectNear(`Step ${i + 1}, ${method}`, found[i], value, TOLERANCES[i]))
  expectAbove('Step 3 by importance sampling, which is truly 0.2323', importance[2], 0.7)
  reportUnreproduced('Share of data sets with no Laplace approximation', 1 - regular.length / problems.length, 0.011)
})
