/** Every model, on awkward data of its kind, gives a result or an InputError. The result check refuses any NaN. */
import { afterAll, describe, expect, test } from 'vitest'
import { runSchema } from '../../src-main/contract/analysis.ts'
import { InputError } from '../../src-main/contract/errors.ts'
import type { DatasetKind, Reading, RoleColumns } from '../../src-main/contract/reading.ts'
import type { Model } from '../../src-main/models/model.ts'
import { MODELS } from '../../src-main/models/registry.ts'
import { seededRng } from '../../src-main/numerics/rng.ts'
import { Engine } from '../../src-main/service/engine.ts'
import { sourceFromFiles } from '../../src-main/service/sources.ts'
import { installation } from '../support/product.ts'

const HANG_MS = 120_000
const engine = new Engine(installation, 2)
afterAll(() => engine.stop())

type Row = Record<string, string | number>
interface Case {
  rows: Row[]
  reading?: Reading
}

function table(count: number, row: (u: () => number, i: number) => Row): Row[] {
  const rng = seededRng(1)
  return Array.from({ length: count }, (_, i) => row(rng, i))
}

const intervals = (count: number, change: (u: () => number, i: number) => [number, number]) => ({
  rows: table(count, (u, i) => Object.fromEntries(change(u, i).map((value, side) => [side ? 'end' : 'start', value]))),
  reading: { timeNumbers: 'plain' as const },
})

const points = (count: number, change: (u: () => number, i: number) => Row = () => ({}), reading?: Reading) => ({
  rows: table(count, (u, i) => ({
    x: (i % 3) / 3 + u() / 6,
    y: (i % 4) / 4 + u() / 8,
    mark: 1 + 9 * u(),
    time: 100 * u(),
    ...change(u, i),
  })),
  reading,
})
/** Five clumps, since some models refuse events that are not clustered. */
const clumps = (u: () => number, i: number, size: number, origin = 0) => ({
  x: origin + size * ((i % 5) / 5 + u() / 10),
  y: origin + size * (((2 * i) % 5) / 5 + u() / 10),
})
const IN_SQUARE: Reading = { window: { kind: 'rectangle', bounds: [0, 0, 1, 1] } }
// prettier-ignore
const HOLED: Reading = { window: { kind: 'polygon', name: '', coordinates: 'data', polygons: [
  [[[0, 0], [0.6, 0], [0.6, 1], [0, 1]], [[0.1, 0.3], [0.4, 0.3], [0.4, 0.6]]],
  [[[0.7, 0], [1, 0], [0.7, 0.9]]],
] } }

const subjects = (count: number, change: (u: () => number, i: number) => Row = () => ({})) => ({
  rows: table(count, (u, i) => {
    const row = { time: -Math.log(u()), event: Number(u() < 0.8), group: 'ab'[i % 2], z: u(), ...change(u, i) }
    return { progression: i % 3 === 0 ? 1 : 0, progressionTime: Number(row.time) / (i % 3 === 0 ? 2 : 1), ...row }
  }),
})

/** Three groups, a response that rises with z, and two more columns, which serve as a backcross's markers. */
const measurements = (count: number, change: (u: () => number, i: number) => Row = () => ({})) => ({
  rows: table(count, (u, i) => {
    const z = u()
    return {
      response: z + u(),
      grade: Math.floor(z + 2 * u()),
      group: i % 3,
      z,
      m1: i % 2,
      m2: (i >> 1) % 2,
      ...change(u, i),
    }
  }),
})

const CASES: Partial<Record<DatasetKind, Record<string, Case>>> = {
  intervals: {
    'one row': intervals(1, () => [1, 2]),
    'one exact time, many times over': intervals(20, () => [3, 3]),
    'one interval, many times over': intervals(20, () => [3, 4]),
    'huge units': intervals(20, (u, i) => [1e12 * i, 1e12 * (i + 3 * u())]),
    'tiny units': intervals(20, (u, i) => [1e-12 * i, 1e-12 * (i + 3 * u())]),
  },
  points: {
    'one point': points(1, undefined, IN_SQUARE),
    'three points': points(3, undefined, IN_SQUARE),
    'one place': points(30, () => ({ x: 0.5, y: 0.5 }), IN_SQUARE),
    'five places': points(40, (_, i) => ({ x: (1 + (i % 5)) / 6, y: ((i % 5) ** 2 + 1) / 20 }), IN_SQUARE),
    'a line': points(30, (u) => ({ x: u(), y: 0.25 }), IN_SQUARE),
    'a line and no window': points(30, (_, i) => ({ x: i, y: 2 * i })),
    'holes, parts and points outside': points(60, undefined, HOLED),
    'constant marks and times': points(40, () => ({ mark: 2, time: 7 })),
    'missing and negative marks': points(40, (u, i) => ({ mark: i % 4 ? u() - 0.5 : '' })),
    'a far origin and huge marks': points(60, (u, i) => ({ ...clumps(u, i, 100, 5e6), mark: 1e12 * u() })),
    'tiny units': points(60, (u, i) => ({ ...clumps(u, i, 1e-7), mark: 1e-9 * u() })),
    'the antimeridian': points(40, (u, i) => ({ x: (i % 2 ? 1 : -1) * (179.5 + u() / 2), y: -17 + u() }), {
      crs: 'EPSG:4326',
    }),
  },
  survival: {
    'one row': subjects(1),
    'two rows': subjects(2),
    'no events': subjects(20, () => ({ event: 0 })),
    'a group with no events': subjects(20, (_, i) => ({ event: i % 2 })),
    'all times tied': subjects(20, () => ({ time: 4 })),
    'heavy ties and zero times': subjects(60, (u) => ({ time: Math.floor(4 * u()) })),
    'a group with only zero times': subjects(20, (u, i) => ({ time: i % 2 ? 0 : u() })),
    'huge units': subjects(30, (u) => ({ time: 1e12 * u(), z: 1e9 * u() })),
    'tiny units': subjects(30, (u) => ({ time: 1e-9 * u(), z: 1e-9 * u() })),
    'a constant covariate': subjects(20, () => ({ z: 1 })),
    'missing values': subjects(30, (u, i) => ({ z: i % 3 ? u() : '', group: i % 7 ? 'ab'[i % 2] : '' })),
    'late entry with a gap': subjects(30, (u, i) => ({ entry: i < 15 ? u() / 10 : 5, time: (i < 15 ? 0.1 : 5) + u() })),
  },
  table: {
    'ordinary rows': measurements(24),
    'one row': measurements(1),
    'a group of one': measurements(15, (_, i) => ({ group: Math.min(i, 1) })),
    'one group': measurements(15, () => ({ group: 1 })),
    'a constant response': measurements(15, () => ({ response: 3, grade: 1 })),
    'constant predictors': measurements(15, () => ({ z: 1, m1: 0, m2: 0 })),
    'huge units': measurements(24, (u) => ({ response: 1e12 * (1 + u()), z: 1e15 * u() })),
    'tiny units': measurements(24, (u) => ({ response: 1e-12 * u(), z: 1e-15 * u() })),
    'heavy ties': measurements(45, (u) => ({ response: Math.floor(3 * u()), z: Math.floor(2 * u()) })),
    'missing values': measurements(30, (_, i) =>
      i % 5 ? {} : { [['response', 'grade', 'group', 'z', 'm1', 'm2'][i / 5]]: '' },
    ),
  },
}

interface Needs {
  /** Those with no default, and those that would only make a short run long. */
  options?: object
  /** Where a role's column is not the one of its name. */
  columns?: RoleColumns
  /** The text of each further file. */
  files?: Record<string, string>
}

const NEEDS: Record<string, Needs> = {
  'ordered-survival': { options: { shorterLived: 'a' } },
  'ordinal-monotone': { columns: { response: ['grade'] } },
  'spatial-monotone': { options: { foldSweeps: 20 }, files: { adjacency: 'from,to\n0,1\n1,2' } },
  'qtl-mapping': { columns: { covariates: ['m1', 'm2'] }, files: { map: 'marker,chr,cM\nm1,1,0\nm2,1,30' } },
}

const sourceOf = (text: string) => sourceFromFiles([{ name: 'awkward.csv', bytes: Buffer.from(text) }])

async function attempt(
  model: Model,
  { rows, reading }: Case,
  without?: string,
): Promise<{ words: string; isResult: boolean }> {
  const { options = {}, columns: own, files = {} } = NEEDS[model.id] ?? {}
  const names = Object.keys(rows[0])
  const main = await sourceOf([names, ...rows.map(Object.values)].map((cells) => cells.join(',')).join('\n'))
  const attached = await Promise.all(Object.values(files).map(sourceOf))
  const columnOf = (role: string) => (role === 'covariates' ? 'z' : role)
  const roles = model.roles
    .filter(({ role, required }) => names.includes(columnOf(role)) && (required || role !== without))
    .map(({ role }) => role)
  const columns = { ...Object.fromEntries(roles.map((role) => [role, [columnOf(role)]])), ...own }
  const recipe = {
    model: model.id,
    reading: { ...reading, as: model.data, columns },
    options: { ...options },
    attachments: Object.fromEntries(
      Object.keys(files).map((name, i) => [name, { source: attached[i].key, reading: {} }]),
    ),
    run: runSchema.parse({ chains: 2, warmup: 30, draws: 30 }),
  }
  try {
    const { result } = await engine.analyse({ main, attached }, recipe, {
      onProgress() {},
      signal: AbortSignal.timeout(HANG_MS),
    })
    return { words: result.findings.join(' '), isResult: true }
  } catch (error) {
    if (error instanceof InputError) return { words: error.message, isResult: false }
    throw error
  }
}

describe.each(MODELS.map((model) => [model.id, model] as const))('%s', (_, model) => {
  test('gives a result or a clear message in every case, and a result in some', async () => {
    const takesBoth = ['group', 'covariates'].every((wanted) => model.roles.some(({ role }) => role === wanted))
    const optional = ['group', 'covariates'].filter((name) =>
      model.roles.some(({ role, required }) => role === name && !required),
    )
    let results = 0
    for (const [name, awkward] of Object.entries(CASES[model.data]!)) {
      // Each alone, so that a refusal of one does not hide what the model makes of the other.
      for (const without of takesBoth && optional.length > 0 ? optional : [undefined]) {
        const { words, isResult } = await attempt(model, awkward, without).catch((error) => {
          throw new Error(`${name}: ${error.message}`, { cause: error })
        })
        expect(words, name).toMatch(/\w+ \w+/)
        expect(words, name).not.toMatch(/NaN|undefined|Infinity/)
        results += Number(isResult)
      }
    }
    expect(results).toBeGreaterThan(1)
  })
})
