import { test } from 'vitest'
import { censor } from '../../../../src-main/models/intervals/aoristic/forward.ts'
import { timesSampler } from '../../../../src-main/models/intervals/aoristic/sampler.ts'
import { simulatePattern } from '../../../../src-main/models/intervals/aoristic/simulate.ts'
import { State as Drawn } from '../../../../src-main/models/intervals/aoristic/snapshot.ts'
import { drawNormal, shuffle } from '../../../../src-main/numerics/random.ts'
import type { Rng } from '../../../../src-main/numerics/rng.ts'
import { calibration, CALIBRATION_DRAWS, expectCaught, expectPass } from '../../../support/sampler-kit.ts'
import { coveredBy, recordsOf } from './reference.ts'

const COUNT = 6
const R = 0.08

interface State {
  kappa: number
  eta: number
  times: number[]
}

/**
 * The flat prior on kappa is proper once the count is known, so the truth is drawn by birth-death, which never uses Z,
 * until it has COUNT events. Kappa is flat on a band that holds all but a trace of its posterior.
 */
function drawPrior(rng: Rng): State {
  for (;;) {
    const eta = 2 * drawNormal(rng)
    const kappa = Math.log(COUNT) + 0.5 * eta + 5.5 * rng() - 3
    if (Math.abs(eta) > 6.5) continue
    const times = [...simulatePattern(kappa, eta, R, rng)]
    shuffle(rng, times)
    if (times.length === COUNT) return { kappa, eta, times }
  }
}

function calibrate(fittedR: number, replicates: number) {
  return calibration<State, number[][]>({
    replicates,
    drawPrior,
    drawData: ({ times }, rng) =>
      times.map((time) => censor(time, 0.2, { family: 'gamma', shape: 2.5, scale: 0.07 }, rng)),
    fit(data, rng) {
      const intervals = data.filter(([from, to]) => from < to).sort((a, b) => a[0] - b[0])
      const records = recordsOf([...data.filter(([from, to]) => from === to), ...intervals])
      const kernel = timesSampler(records, fittedR).init(rng, 0)
      const values = new Float64Array(4)
      return Array.from({ length: CALIBRATION_DRAWS }, (_, draw) => {
        for (let step = 0; step < (draw === 0 ? 30 : 10); step++) kernel.step(false)
        kernel.record(values)
        const drawn = new Drawn(records, kernel.snapshot!())
        return {
          eta: values[0],
          kappa: values[1],
          times: data.map((pair) => (intervals.includes(pair) ? drawn.timeOf(intervals.indexOf(pair)) : pair[0])),
        }
      })
    },
    statistics: ({ kappa, eta, times }) => ({
      kappa,
      eta,
      time: times[0],
      covered: coveredBy(times, R),
      logDensity: COUNT * kappa - (eta * coveredBy(times, R)) / (2 * R),
    }),
  })
}

test('the joint posterior is calibrated', () => {
  expectPass(calibrate(R, 1000))
})

test('calibration catches a fit with a quarter of the true range', () => {
  expectCaught(calibrate(R / 4, 500))
})
