import { riskOptions } from '../../../../src-main/models/survival/logistic-risk/options.ts'
import { prepare } from '../../../../src-main/models/survival/logistic-risk/prepare.ts'
import { drawExponential, drawNormal } from '../../../../src-main/numerics/random.ts'
import { seededRng } from '../../../../src-main/numerics/rng.ts'
import { examplePath, readSurvival, survivalOf } from '../../../support/survival.ts'

export const prepared = (data, options = {}) => prepare(data, riskOptions.parse(options))

export const fiveSubjects = () => survivalOf('time,event,x', '1,1,1', '2,1,0.5', '2,1,-1', '3,0,0', '4,1,-0.5')
export const FIVE_OPTIONS = { a0: 0.5, k: 4, centreAt: [0], prior: 'normal', priorSd: [2] }

export const melanoma = (covariates = ['thickness'], time = 'years') =>
  readSurvival(examplePath('melanoma.csv'), { time: [time], event: ['died_melanoma'], group: [], covariates })

/** Simulated from the model, with a coefficient of 1 on the first covariate and 0 on the others. */
export function simulatedLines(rows: number, covariates: number, round = (time: number) => time): string[] {
  const rng = seededRng(1)
  const names = Array.from({ length: covariates }, (_, a) => `x${a + 1}`)
  const lines = Array.from({ length: rows }, () => {
    const x = names.map(() => drawNormal(rng))
    const [death, loss] = [drawExponential(rng) * (1 + Math.exp(-x[0])), 1.6 * rng()]
    return [round(Math.min(death, loss)), Number(death < loss), ...x].join()
  })
  return [['time', 'event', ...names].join(), ...lines]
}
