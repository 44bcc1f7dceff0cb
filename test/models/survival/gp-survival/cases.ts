import { readFileSync } from 'node:fs'
import type { Dataset } from '../../../../src-main/contract/dataset.ts'
import { gpOptions } from '../../../../src-main/models/survival/gp-survival/options.ts'
import { prepare, type PreparedGp } from '../../../../src-main/models/survival/gp-survival/prepare.ts'
import { sampler } from '../../../../src-main/models/survival/gp-survival/sampler.ts'
import { pathsOf } from '../../../../src-main/models/survival/gp-survival/view.ts'
import { Cholesky } from '../../../../src-main/numerics/cholesky.ts'
import { drawGamma, drawNormal } from '../../../../src-main/numerics/random.ts'
import { seededRng } from '../../../../src-main/numerics/rng.ts'
import { exactAnswer, type Statistics } from '../../../support/sampler-kit.ts'
import { examplePath, survivalOf, timesOf } from '../../../support/survival.ts'

export interface Known {
  data: Dataset
  options: Record<string, unknown>
  /** `S(time|profile)`, `b`, or the name of a monitored quantity. */
  expected: Statistics
}

const UNSCALED = { standardise: false, ab: 2, bb: 2 }
const BOTH = [{ x: 0 }, { x: 1 }]

/** The posterior means of these two come from importance sampling with 400,000 prior draws of the exact process. */
export const RIGHT_CENSORED: Known = {
  data: await timesOf('0.5 0.6 0.8 2.5 3+'),
  options: { ...UNSCALED, baseline: 'exponential', s2: [4], phi: [1] },
  expected: { b: 0.705, 'S(0.5|0)': 0.7326, 'S(1|0)': 0.5458, 'S(2|0)': 0.3361, 'S(3|0)': 0.2099 },
}
export const BRACKETED: Known = {
  data: await survivalOf('left,right,x', '0.4,0.4,1', '0,0.5,1', '0.5,1,1', '1.5,1.5,0', '1,2.5,0', '2,Inf,0'),
  options: { ...UNSCALED, alpha: 1.5, s2: [1, 2], phi: [1, 2], profiles: BOTH },
  expected: {
    b: 1.06,
    'S(0.5|0)': 0.8188,
    'S(1|0)': 0.5851,
    'S(2|0)': 0.2358,
    'S(0.5|1)': 0.7262,
    'S(1|1)': 0.4299,
    'S(2|1)': 0.1336,
  },
}

/** Entry, left, right and x, all on a grid of tenths. */
const LATE_ROWS = [
  [0, 0.2, 0.2, 1],
  [0, 0, 0.3, 1],
  [0.1, 0.3, 0.6, 1],
  [0.5, 1.8, 1.8, 0],
  [0, 1, 2, 0],
  [0.4, 2, Infinity, 0],
]

/** Every parameter is unknown. The answer weights prior draws of the exact process, and shares no code with the samplers. */
export async function withUnknownKernels(kernel: 'interaction' | 'additive', draws: number): Promise<Known> {
  const rng = seededRng(1, kernel)
  const cholesky = new Cholesky(21)
  const drawProcess = (s2: number, logPhi: number): Float64Array => {
    const byLag = Array.from(
      { length: 21 },
      (_, lag) => s2 * (Math.exp(-((lag / 10 / Math.exp(logPhi)) ** 2) / 2) + (lag ? 0 : 1e-8)),
    )
    cholesky.factor((i, j) => byLag[i - j])
    return cholesky.multiplyLower(new Float64Array(21).map(() => drawNormal(rng)))
  }
  const expected: Statistics = {}
  let total = 0
  for (let draw = 0; draw < draws; draw++) {
    const [b, alpha, s0, s1] = [drawGamma(rng, 2) / 2, 2.3 * rng(), drawGamma(rng, 2), drawGamma(rng, 1) / 2]
    const [logPhi0, logPhi1] = [drawNormal(rng), drawNormal(rng)]
    const [g0, g1] = [drawProcess(s0, logPhi0), drawProcess(s1, logPhi1)]
    const shares = [0, 1].map((x) =>
      g0.map((g, k) => 1 / (1 + Math.exp(-g - (kernel === 'additive' ? g1[10 * x] : x * g1[k])))),
    )
    const base = g0.map((_, k) => (2 * b * (k / 10) ** alpha) / alpha)
    const curves = shares.map((share) => {
      let hazard = 0
      return base.map((_, k) =>
        k ? Math.exp(-(hazard += ((share[k - 1] + share[k]) / 2) * (base[k] - base[k - 1]))) : 1,
      )
    })
    let weight = 1
    for (const [entry, left, right, x] of LATE_ROWS) {
      const S = (time: number): number => curves[x][Math.round(10 * time)] ?? 0
      const chance =
        left === right ? 2 * b * left ** (alpha - 1) * shares[x][Math.round(10 * left)] * S(left) : S(left) - S(right)
      weight *= chance && chance / S(entry)
    }
    total += weight
    const statistics = {
      b,
      alpha,
      logS2: Math.log(s0),
      'logS2[x]': Math.log(s1),
      logPhi: logPhi0,
      'logPhi[x]': logPhi1,
      'S(1|0)': curves[0][10],
      'S(1|1)': curves[1][10],
    }
    for (const [name, value] of Object.entries(statistics)) expected[name] = (expected[name] ?? 0) + weight * value
  }
  for (const name in expected) expected[name] /= total
  const data = await survivalOf('entry,left,right,x', ...LATE_ROWS.map((row) => row.join().replace('Infinity', 'Inf')))
  return { data, options: { ...UNSCALED, kernel, profiles: BOTH }, expected }
}

export function scoresOf(
  { data, options, expected }: Known,
  method: string,
  iterations: number,
  plant?: (prepared: PreparedGp) => void,
) {
  const prepared = prepare(data, gpOptions.parse({ ...options, method }))
  plant?.(prepared)
  const { quantities, init } = sampler(prepared)
  const names = Object.keys(expected)
  const values = new Float64Array(quantities.length)
  const profiles = prepared.profiles.map((_, i) => i)
  return exactAnswer({
    expected,
    iterations,
    warmup: 300,
    maxError: Object.fromEntries(
      names.map((name) => [name, name.startsWith('S') ? 0.008 : name.startsWith('log') ? 0.08 : 0.04]),
    ),
    start(rng) {
      const kernel = init(rng, 300)
      return (adapting) => {
        kernel.step(adapting)
        if (adapting) return {}
        kernel.record(values)
        const draw = kernel.snapshot!()
        const paths = pathsOf(prepared.view, draw, profiles)
        const read = (name: string): number => {
          const [, time, profile] = /^S\((.+)\|(.)\)$/.exec(name) ?? []
          if (time) return paths[Number(profile)].survival(Number(time))
          return name === 'b'
            ? draw[draw.length - 2]
            : values[quantities.findIndex((quantity) => quantity.name === name)]
        }
        return Object.fromEntries(names.map((name) => [name, read(name)]))
      }
    },
  })
}

/** The veteran trial as if deaths were known only to 30 or 60 days, in turn. */
export function coarsenedVeteran(): Promise<Dataset> {
  const lines = readFileSync(examplePath('veteran.csv'), 'utf8').trim().split('\n').slice(1)
  const rows = lines.map((line, i) => {
    const [arm, , time, status] = line.split(',')
    const left = 30 * Math.floor((Number(time) - 1) / 30)
    return status === '1' ? `${left},${left + (i % 2 ? 30 : 60)},arm ${arm}` : `${time},Inf,arm ${arm}`
  })
  return survivalOf('left,right,group', ...rows)
}
