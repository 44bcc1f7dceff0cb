import type { Dataset } from '../../../../src-main/contract/dataset.ts'
import { effectOptions } from '../../../../src-main/models/survival/time-varying-effect/options.ts'
import { prepare, type PreparedEffects } from '../../../../src-main/models/survival/time-varying-effect/prepare.ts'
import { sampler } from '../../../../src-main/models/survival/time-varying-effect/sampler.ts'
import { unpack } from '../../../../src-main/models/survival/time-varying-effect/state.ts'
import { drawExponential, drawNormal } from '../../../../src-main/numerics/random.ts'
import { type Rng, seededRng } from '../../../../src-main/numerics/rng.ts'
import type { Statistics } from '../../../support/sampler-kit.ts'
import { survivalOf } from '../../../support/survival.ts'

export const tiny = () =>
  survivalOf('time,event,z', ...'0.2,1,1 0.4,1,1 0.7,1,1 1,0,0 1.5,1,0 2,1,0 2.4,1,0 2.6,0,1 2.8,1,0 3,0,1'.split(' '))
export const TINY_PRIOR = { changes: 2, mu: [-1, 0], sigma: [0.7, 1], c: [0.8, 0.8], standardise: false }

export const prepared = (data: Dataset, options: object) => prepare(data, effectOptions.parse(options))

/** A state, as the starts of its segments and each field's levels. */
export type Describe = (starts: number[], fields: number[][]) => Statistics

export function chainOf(ready: PreparedEffects, describe: Describe) {
  const width = ready.prior.fields.length
  return (rng: Rng) => {
    const kernel = sampler(ready).init(rng, 0)
    return (adapting: boolean) => {
      kernel.step(adapting)
      const { starts, levels } = unpack(kernel.snapshot!(), width)
      const all = Array.from(levels)
      return describe(
        Array.from(starts),
        ready.prior.fields.map((_, f) => all.filter((_, i) => i % width === f)),
      )
    }
  }
}

export const valueAt = (starts: number[], levels: number[], time: number) =>
  levels[starts.findLastIndex((start) => start < time)]

/** Levels with mean 0, from a dense precision matrix that shares no code with the model's. */
export function drawField(rng: Rng, d: number[], sigma: number, c: number, isRing: boolean): number[] {
  const m = d.length
  const width = (k: number) => d[isRing ? (k + m) % m : Math.max(0, Math.min(m - 1, k))]
  const a = d.map((_, k) => d.map((_, j) => (j === k ? ((1 - c) * (width(k - 1) + 2 * d[k] + width(k + 1))) / 2 : 0)))
  for (let k = 0; k < (isRing ? m : m - 1); k++) {
    const [j, weight] = [(k + 1) % m, (c * (d[k] + width(k + 1))) / 2]
    a[k][k] += weight
    a[j][j] += weight
    a[k][j] -= weight
    a[j][k] -= weight
  }
  for (let k = 0; k < m; k++)
    for (let i = k + 1; i < m; i++) for (let j = k + 1; j < m; j++) a[i][j] -= (a[i][k] * a[k][j]) / a[k][k]
  const y = d.map(() => 0)
  for (let k = m - 1; k >= 0; k--) {
    y[k] = (sigma * drawNormal(rng)) / Math.sqrt(a[k][k])
    for (let j = k + 1; j < m; j++) y[k] -= (a[k][j] * y[j]) / a[k][k]
  }
  return y
}

/** Simulated: the log hazard ratio of z0 is 1 until time 0.5 and then 0, and the other covariates do nothing. */
export function simulatedLines(rows: number, covariates: number, draw: (rng: Rng) => number = drawNormal): string[] {
  const rng = seededRng(1, 'fading')
  const names = Array.from({ length: covariates }, (_, j) => `z${j}`)
  const lines = Array.from({ length: rows }, () => {
    const z = names.map(() => draw(rng))
    const [budget, rate] = [drawExponential(rng), Math.exp(z[0])]
    const time = budget < 0.5 * rate ? budget / rate : 0.5 + budget - 0.5 * rate
    return [Math.min(time, 2), Number(time < 2), ...z].join(',')
  })
  return [['time', 'event', ...names].join(','), ...lines]
}

export function simulated(...settings: Parameters<typeof simulatedLines>): Promise<Dataset> {
  const [header, ...lines] = simulatedLines(...settings)
  return survivalOf(header, lines.join('\n'))
}
