/** The posterior of the effect on progression, at each time and for each rho. */
import { type Summary, summarise } from '../../../inference/draws.ts'
import { shareOf } from '../../../numerics/statistics.ts'
import { stratumOf } from './estimand.ts'
import type { Mixture } from './mixture.ts'
import type { Population } from './population.ts'

/** With fewer always-survivors than this, the effect is about hardly anyone. */
export const LEAST_ALIVE = 0.05

export interface Effect {
  time: number
  /** Absent where it is drawn from its prior. */
  rho?: number
  tau: Summary
  /** The probability that tau is below 1. */
  lowered: number
  /** Of progression among always-survivors, in the control arm and the treated one. */
  risks: Summary[]
  alive: Summary
}

export interface Question {
  /** Ascending. */
  times: number[]
  rhos: number[]
  /** One further rho for each draw, from its prior. */
  drawnRhos?: number[]
  level: number
}

/** For each time, an effect for each rho and then one for the drawn rhos. */
export function effectsOf(
  draws: Mixture[][],
  population: Population,
  { times, rhos, drawnRhos, level }: Question,
): Effect[][] {
  const logs = times.map(Math.log)
  const strata = draws.map((arms, draw) =>
    stratumOf(arms, population, logs, drawnRhos ? [...rhos, drawnRhos[draw]] : rhos),
  )
  const cases = drawnRhos ? [...rhos, undefined] : rhos
  return times.map((time, u) =>
    cases.map((rho, r) => {
      const at = u * cases.length + r
      const ratios = strata.map(({ progressed }) => progressed[1][at] / progressed[0][at])
      return {
        time,
        rho,
        tau: summarise(ratios, level),
        lowered: shareOf(ratios, (ratio) => ratio < 1),
        risks: [0, 1].map((arm) =>
          summarise(
            strata.map(({ progressed, alive }) => Math.min(1, progressed[arm][at] / alive[at])),
            level,
          ),
        ),
        alive: summarise(
          strata.map(({ alive }) => alive[at]),
          level,
        ),
      }
    }),
  )
}

export function hasSurvivors(effects: Effect[]): boolean {
  return effects.every(({ alive }) => alive.mean >= LEAST_ALIVE)
}
