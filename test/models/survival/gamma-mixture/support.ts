import { expect } from 'vitest'
import { Gibbs } from '../../../../src-main/models/survival/gamma-mixture/gibbs.ts'
import type { Mixture } from '../../../../src-main/models/survival/gamma-mixture/mixture.ts'
import { ConditionalMoments } from '../../../../src-main/models/survival/gamma-mixture/moments.ts'
import type { Result } from '../../../../src-main/contract/result.ts'
import type { Rng } from '../../../../src-main/numerics/rng.ts'
import { exactAnswer } from '../../../support/sampler-kit.ts'
import { examplePath, readSurvival, survivalOf } from '../../../support/survival.ts'

export const BRIEF = { warmup: 20, draws: 20, chains: 2 }

/** Long enough for whole fits to be held to exact values. */
export const LONG = { warmup: 200, draws: 750 }

export const freireich = () =>
  readSurvival(examplePath('leukaemia-freireich.csv'), { time: ['weeks'], event: ['event'], group: ['group'] })

/** Groups a, b, ... from times such as "0.3 0.9+", where + marks a censored one. */
export function groupsOf(texts: string[], factor = 1) {
  const lines = texts.flatMap((text, group) =>
    text.split(' ').map((time) => `${parseFloat(time) * factor},${Number(!time.endsWith('+'))},${'abc'[group]}`),
  )
  return survivalOf('time,event,group', ...lines)
}

/** The exact posterior mean and standard deviation of one group's survival. */
export type Exact = [group: number, time: number, mean: number, sd: number]

/** The chain runs on `sampled`, which is where a test plants an error. */
export function scoresOf(mixture: Mixture, exact: Exact[], parameters = {}, sampled = mixture, iterations = 8000) {
  const moments = exact.map(([group, time]) => new ConditionalMoments(mixture, group, time, 2))
  const expected: Record<string, number> = { ...parameters }
  exact.forEach(([, , mean, sd], i) => Object.assign(expected, { [`S ${i}`]: mean, [`S^2 ${i}`]: mean ** 2 + sd ** 2 }))
  const maxError = Object.fromEntries(
    Object.entries(expected).map(([name, value]) => [name, name.startsWith('S') ? 0.003 : 0.05 * value]),
  )
  const start = (rng: Rng) => {
    const chain = new Gibbs(sampled, rng)
    return () => {
      chain.sweep()
      const found: Record<string, number> = { c: chain.c, beta: chain.beta, z: chain.z }
      moments.forEach((conditional, i) => {
        const values = conditional.evaluate(chain)
        found[`S ${i}`] = values[1]
        found[`S^2 ${i}`] = values[2]
      })
      return found
    }
  }
  return exactAnswer({ start, expected, iterations, warmup: 200, maxError })
}

export function expectFinite({ estimates, blocks, findings, notices }: Result) {
  const faults: string[] = []
  JSON.stringify({ estimates, blocks, findings, notices }, (key, value) => {
    if (
      typeof value === 'number' ? !Number.isFinite(value) : typeof value === 'string' && /NaN|undefined|∞/.test(value)
    )
      faults.push(`${key}: ${value}`)
    return value
  })
  expect(faults).toEqual([])
}
