import { test } from 'vitest'
import { localRateSize } from '../../../../src-main/models/patterns/local-rate-size/model.ts'
import { drawExponential, drawNormal, drawPoisson } from '../../../../src-main/numerics/random.ts'
import { type Rng, seededRng } from '../../../../src-main/numerics/rng.ts'
import { expectBelow, expectNear } from '../../../support/checks.ts'
import { columnsOf, fitHere, intervalsOf } from '../../../support/fit.ts'
import { pointsOf } from '../../../support/patterns.ts'

/** 40 events a year for 20 years, even over the square, with sizes of mean 1. Bursts share a year and nearly a place. */
function catalogue(rng: Rng, burst: number) {
  const events = Array.from({ length: drawPoisson(rng, 800 / burst) }, () => [rng(), rng(), Math.floor(20 * rng())])
    .flatMap((parent) => Array.from({ length: burst }, () => parent))
    .map(([x, y, year]) => [x + 0.005 * drawNormal(rng), y + 0.005 * drawNormal(rng), drawExponential(rng), year])
  return {
    ...pointsOf(events),
    times: intervalsOf(
      events.map((event) => [event[3]]),
      'year',
    ).times,
  }
}

async function coverage(burst: number, timeBlocks: number, replicates = 400) {
  const rng = seededRng(1, `${burst} ${timeBlocks}`)
  const covered = { rate: 0, size: 0, 'large-rate': 0 }
  const truth = { rate: 40, size: 1, 'large-rate': 40 * Math.exp(-2) }
  const options = {
    threshold: 0,
    largeSize: 2,
    duration: 20,
    bandwidth: 0.15,
    candidates: [0.01],
    resolution: 8,
    timeBlocks,
  }
  for (let replicate = 0; replicate < replicates; replicate++) {
    const result = await fitHere(localRateSize, catalogue(rng, burst), options)
    for (const id of ['rate', 'size', 'large-rate'] as const) {
      const { lower, upper } = columnsOf(result, id)
      covered[id] += Number(lower[27] <= truth[id] && truth[id] <= upper[27]) / replicates
    }
  }
  return covered
}

// Three standard errors of a share of 95% in 400 are 0.033.
test.each([
  [1, 0],
  [1, 20],
  [5, 20],
])('limits cover the truth with bursts of %d and %d blocks', async (burst, blocks) => {
  for (const [id, share] of Object.entries(await coverage(burst, blocks)))
    expectNear(`Coverage of the 95% limits of the map ${id}`, share, 0.95, 0.033)
})

test('without blocks, bursts make the limits of the rate far too narrow', async () => {
  expectBelow('Coverage of the 95% limits', (await coverage(5, 0)).rate, 0.75)
})

test('sizes that are alike everywhere are seldom said to vary', async () => {
  const rng = seededRng(2)
  let claims = 0
  for (let replicate = 0; replicate < 300; replicate++) {
    const { findings } = await fitHere(localRateSize, catalogue(rng, 1), { resolution: 8 })
    claims += Number(findings[1].startsWith('Sizes vary'))
  }
  expectBelow('False claims in 300 catalogues', claims, 15)
})
