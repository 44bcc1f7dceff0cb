import { describe, expect, test } from 'vitest'
import { fieldsOf } from '../../src-figures/map/fields.ts'
import { runSchema } from '../../src-main/contract/analysis.ts'
import type { Dataset } from '../../src-main/contract/dataset.ts'
import { type Block, blockSchema, isRowLevel, type Result } from '../../src-main/contract/result.ts'
import { describeComparison } from '../../src-main/hosts/cli/describe.ts'
import { describeModel } from '../../src-main/models/options.ts'
import { findModel } from '../../src-main/models/registry.ts'
import { bracketedFollowUpOf } from '../../src-main/models/survival/follow-up.ts'
import { looReport, underHazards } from '../../src-main/models/survival/report/leave-one-out.ts'
import { variance } from '../../src-main/numerics/statistics.ts'
import { compare } from '../../src-main/service/comparison/compare.ts'
import { type Candidate, letterOf } from '../../src-main/service/comparison/subject.ts'
import { survivalOf } from '../support/survival.ts'

const info = describeModel(findModel('step-hazard'))
let made = 0

/** An analysis with just the parts of a result that a test is about. */
function analysisOf(
  parts: Partial<Result>,
  more: Partial<Candidate> & { given?: object; seed?: number } = {},
): Candidate {
  const { given = {}, seed = 1, ...rest } = more
  const result: Result = {
    ...{ model: 'step-hazard', version: '', seed, options: { ...given }, data: { rows: 0, used: 0 } },
    ...{ notices: [], findings: [], estimates: {}, blocks: [], seconds: { sampling: 0, total: 0 } },
    convergence: { status: 'converged' },
    ...parts,
  }
  const recipe = { model: result.model, reading: {}, options: { ...given }, run: runSchema.parse({ seed }) }
  return { analysis: ++made, name: 'Steps', outOfDate: false, recipe, result, info, ...rest }
}

describe('what differs', () => {
  test('an option that was set comes before the defaults that follow from it', () => {
    const { findings, differences, analyses } = compare([
      analysisOf({ options: { mu: 2 } }),
      analysisOf({ options: { mu: 0.5, changes: 5 } }, { given: { changes: 5 } }),
    ])
    expect(findings[0]).toBe(
      'A and B differ only in "Expected number of changes" (A: 20, or 10 with a direction; B: 5).',
    )
    expect(differences.map(({ name, isDerived }) => [name, isDerived])).toEqual([
      ['changes', false],
      ['mu', true],
    ])
    expect(analyses.map(({ label }) => label)).toEqual(['A: default changes', 'B: changes = 5'])
  })

  test('a default that is spelt out is no difference, and a seed is only Monte Carlo error', () => {
    const { findings } = compare([analysisOf({}), analysisOf({}, { given: { shape: 'free' }, seed: 2 })])
    expect(findings[0]).toBe(
      'A and B differ only in "Seed" (A: 1; B: 2). Any difference in the answers is Monte Carlo error.',
    )
  })

  test('values that round alike are told apart', () => {
    const { differences } = compare([1.00001, 1.00002].map((b0) => analysisOf({}, { given: { b0 } })))
    expect(differences[0].values).toEqual(['1.00001', '1.00002'])
  })

  test('one name for different things in two models is not compared', () => {
    const other = { info: describeModel(findModel('bathtub-hazard')), given: { c: 9, level: 0.9 } }
    const { differences, notices } = compare([analysisOf({}), analysisOf({ model: 'bathtub-hazard' }, other)])
    expect(differences.map(({ name }) => name)).toEqual(['model', 'level', 'shape', 'method'])
    expect(notices[0].text).toContain('different probabilities')
  })

  test('unconverged and out-of-date results are labelled, in legends and in text', () => {
    const comparison = compare([
      analysisOf({ convergence: { status: 'unconverged' } }),
      analysisOf({}, { outOfDate: true }),
    ])
    expect(comparison.analyses.map(({ label }) => label)).toEqual(['A (not converged)', 'B (out of date)'])
    expect(describeComparison(comparison)).toMatch(
      /Steps \(not converged\)\n.*Steps \(out of date\)[^]*Warning: A has not converged/,
    )
  })

  test('letters go on beyond Z', () => expect([0, 25, 26, 52].map(letterOf)).toEqual(['A', 'Z', 'AA', 'BA']))
})

test('a change is judged by its Monte Carlo error and measured in standard deviations', () => {
  const around = (mean: number, mcse?: number, label?: string) => ({
    mean,
    lower: mean - 1.96,
    upper: mean + 1.96,
    mcse,
    label,
  })
  const { estimates, findings } = compare([
    analysisOf({
      estimates: { a: around(5, 0.03), b: around(5, 0.03), c: around(5), d: around(5, 0), e: around(5, 0, 'Up to 1') },
    }),
    analysisOf({
      estimates: {
        a: around(5.14, 0.04),
        b: around(7, 0.04),
        c: around(5.1),
        d: around(5, 0),
        e: around(9, 0, 'Up to 2'),
      },
    }),
  ])
  expect(estimates.map(({ name, shifts }) => [name, shifts[1]?.verdict])).toEqual([
    ['a', 'noise'],
    ['b', 'moved'],
    ['c', 'unknown'],
    ['d', 'same'],
  ])
  expect(estimates[1].shifts[1]).toMatchObject({ change: 2, mcse: expect.closeTo(0.05, 9), sds: expect.closeTo(2, 3) })
  expect(findings[1]).toBe(
    'From A to B, 1 of the 4 shared estimates moved by a quarter of a standard deviation or more, and 1 by more than Monte Carlo error explains ' +
      '(for 1 it is not known). The largest change is in "b", from 5 to 7: 2 standard deviations and 40 times its Monte Carlo error.',
  )
})

test("a median's Monte Carlo error comes from the effective draws", () => {
  const convergence = { status: 'converged', minEss: 100 * Math.PI } as const
  const withMedian = (mean: number) =>
    analysisOf({ convergence, estimates: { m: { mean, median: mean, lower: mean - 1.96, upper: mean + 1.96 } } })
  expect(compare([5, 5.2].map(withMedian)).estimates[0].shifts[1]).toMatchObject({
    verdict: 'noise',
    mcse: expect.closeTo(0.1, 4),
  })
})

describe('figures', () => {
  const axes = { x: { label: 'Time (days)' }, y: { label: 'Survival' } }
  const curve = (columns: Block['columns'], more: Partial<Block> = {}): Block => ({
    id: 'survival',
    title: 'Survival',
    kind: 'curve',
    axes,
    columns,
    ...more,
  })
  const steps = (columns: Block['columns']) => curve(columns, { id: 'km', shape: 'step', placement: 'layer' })
  const figuresOf = (...each: Block[][]) => {
    const comparison = compare(each.map((blocks) => analysisOf({ blocks })))
    for (const block of comparison.blocks) blockSchema.parse(block)
    return comparison
  }

  test('curves become the series of one block, over the familiar estimate once', () => {
    const over = ['km']
    const { blocks } = figuresOf(
      [
        curve({ x: [0, 1], mean: [1, 0.5], lower: [1, 0.4], upper: [1, 0.6], innerLower: [1, 0.45] }, { over }),
        steps({ x: [0, 1], mean: [1, 0.6] }),
      ],
      // The familiar estimate has a further row, at a time that was asked about.
      [
        curve({ x: [0, 2], median: [1, 0.3] }, { over, channels: { mean: 'median' } }),
        steps({ x: [0, 0.5, 1], mean: [1, 1, 0.6] }),
      ],
    )
    expect(blocks.map(({ columns }) => columns)).toEqual([
      {
        x: [0, 1, 0, 2],
        mean: [1, 0.5, 1, 0.3],
        lower: [1, 0.4, null, null],
        upper: [1, 0.6, null, null],
        series: ['A', 'A', 'B', 'B'],
      },
      { x: [0, 1], mean: [1, 0.6] },
    ])
    expect(blocks[0].over).toEqual([blocks[1].id])
  })

  test('different data each keep their familiar estimate', () => {
    const { blocks } = figuresOf(
      ...[0.6, 0.7].map((mean) => [curve({ x: [1], mean: [0.5] }, { over: ['km'] }), steps({ x: [1], mean: [mean] })]),
    )
    expect(blocks[1].columns).toEqual({ x: [1, 1], mean: [0.6, 0.7], series: ['A', 'B'] })
  })

  test('each group gets a figure, whatever its name', () => {
    const series = ['__proto__', 'placebo']
    const { blocks } = figuresOf(
      ...[
        [0.1, 0.2],
        [0.3, 0.4],
      ].map((mean) => [
        curve({ x: [1, 1], mean, series }, { over: ['km'] }),
        steps({ x: [1, 1], mean: [0.8, 0.9], series }),
      ]),
    )
    expect(blocks.map(({ columns }) => columns.mean)).toEqual([[0.1, 0.3], [0.8], [0.2, 0.4], [0.9]])
    expect(blocks[2].title).toBe('Survival (placebo)')
  })

  test('steps keep their corners beside a line, and each band its name', () => {
    const banded = { x: [0, 1], mean: [1, 0.5], lower: [1, 0.4], upper: [1, 0.6] }
    const [{ columns, shape, band }] = figuresOf(
      [curve(banded, { shape: 'step', band: '95% confidence limits' })],
      [curve(banded)],
    ).blocks
    expect([shape, columns.x, columns.mean]).toEqual([undefined, [0, 1, 1, 0, 1], [1, 1, 0.5, 1, 0.5]])
    expect(band).toBe('A: 95% confidence limits; B: 95% interval')
  })

  test('bars are overlaid, and curves in other units are not', () => {
    const bars = (value: number): Block => ({
      id: 'shapes',
      title: '',
      kind: 'bars',
      columns: { x: ['rising'], value: [value] },
    })
    const inWeeks = { axes: { ...axes, x: { label: 'Time (weeks)' } } }
    const { blocks, panels } = figuresOf(
      [bars(1), curve({ x: [1], mean: [1] })],
      [bars(2), curve({ x: [1], mean: [1] }, inWeeks)],
    )
    expect(blocks.map(({ columns }) => columns)).toEqual([
      { x: ['rising', 'rising'], value: [1, 2], series: ['A', 'B'] },
    ])
    expect(panels.map(({ id }) => id)).toEqual(['survival'])
  })

  test("maps share the scale of each column, and the first column's whatever it is called", () => {
    const map = (first: string, size: number): Block => ({
      ...{ id: 'intensity', title: '', kind: 'surface' },
      columns: { x: [0, 1], y: [0, 0], [first]: [0, 10 * size], sd: [0, size] },
      layers: [first, 'sd'].map((column) => ({ column, label: column })),
    })
    const [{ panels }] = figuresOf([map('mean', 1)], [map('intensity', 4)]).panels
    const [[mean, sd]] = fieldsOf(panels.map(({ block }) => block))
    expect([mean.scale.fractionOf(10), sd.scale.fractionOf(1)]).toEqual([0.25, 0.25])
  })
})

describe('ranking', () => {
  /** Simulated, with a mean near 1. */
  const ROWS = Array.from({ length: 120 }, (_, i) => [Number((-Math.log((i + 0.5) / 120)).toFixed(4)), +(i % 4 > 0)])
  const dataOf = (rows: (number | string)[][], header = 'time,event') =>
    survivalOf(header, ...rows.map((row) => row.join()))

  /** A fit whose draws are one constant hazard, times each of these factors. */
  function fitOf(
    data: Dataset,
    rate: number,
    { factors = [1], startTime = undefined as number | undefined, spread = 1 } = {},
  ) {
    const followUp = bracketedFollowUpOf(data, startTime)
    const rateIn = (draw: number) => rate * factors[draw % factors.length]
    const hazards = {
      draws: 100,
      at: (_: number, draw: number) => rateIn(draw),
      upTo: (_: number, draw: number, time: number) => rateIn(draw) * time,
    }
    const parts = followUp.groups.map((group) =>
      underHazards(
        group,
        hazards,
        group.exit.map((time) => time * spread),
      ),
    )
    return analysisOf(looReport(followUp, parts))
  }

  test('differences and their standard errors come from the rows, however they are grouped', async () => {
    const grouped = await dataOf(
      ROWS.map((row, i) => [...row, i % 3]),
      'time,event,group',
    )
    const { rankings, findings, unranked } = compare([
      fitOf(await dataOf(ROWS), 2),
      fitOf(grouped, 0.75),
      fitOf(grouped, 0.8),
    ])
    const gains = ROWS.map(([time, event]) => event * Math.log(2 / 0.75) - 1.25 * time)
    expect(rankings[0].map(({ letter }) => letter)).toEqual(['B', 'C', 'A'])
    expect(rankings[0][2].difference).toBeCloseTo(
      gains.reduce((total, gain) => total + gain),
      9,
    )
    expect(rankings[0][2].differenceSe).toBeCloseTo(Math.sqrt(120 * variance(gains)), 9)
    expect(findings.at(-1)).toMatch(
      /^B predicts left-out rows clearly better than A\. Leave-one-out does not clearly separate B and C\./,
    )
    expect(unranked).toEqual([])
  })

  const inUnit = (data: Dataset, unit: string) => ({ ...data, survival: { ...data.survival!, unit } })
  test.each<[string, () => Promise<Candidate>]>([
    ['It uses 119 rows, and A 120', async () => fitOf(await dataOf(ROWS.slice(0, -1)), 1)],
    ['Its clock starts at 0.5', async () => fitOf(await dataOf(ROWS), 1, { startTime: 0.5 })],
    ['it has 30 events, and A 90', async () => fitOf(await dataOf(ROWS.map(([time, event]) => [time, 1 - event])), 1)],
    [
      'Its times are in weeks, and those of A in days',
      async () => fitOf(inUnit(await dataOf(ROWS.map(([time, event]) => [time / 7, event])), 'weeks'), 1),
    ],
    ['Its times are not those of A', async () => fitOf(await dataOf(ROWS.with(5, [9, 1])), 1)],
    [
      'it has 1 late entry, and A 0',
      async () =>
        fitOf(
          await dataOf(
            ROWS.map((row, i) => [...row, i ? 0 : 1]),
            'time,event,entry',
          ),
          1,
        ),
    ],
    [
      'It takes 90 events, and A 0',
      async () =>
        fitOf(
          await dataOf(
            ROWS.map(([time, event]) => [time, event ? time + 1 : '']),
            'left,right',
          ),
          1,
        ),
    ],
    ['before scores were kept', async () => analysisOf({})],
  ])('a fit to something else is refused: %s', async (cause, other) => {
    const data = inUnit(await dataOf(ROWS), 'days')
    const { rankings, unranked } = compare([fitOf(data, 0.75), fitOf(data, 2), await other()])
    expect(rankings.map((ranking) => ranking.map(({ letter }) => letter))).toEqual([['A', 'B']])
    expect(unranked).toMatchObject([{ letter: 'C', reason: expect.stringContaining(cause) }])
  })

  test('a row that sways the fit is named, and heavy ties taken as exact are warned of', async () => {
    const data = await dataOf([[400, 1], ...ROWS.map(([time, event]) => [Math.ceil(time), event])])
    const factors = Array.from({ length: 100 }, (_, i) => 1 + 0.03 * Math.log((i + 0.5) / (99.5 - i)))
    const { notices, findings } = compare([fitOf(data, 0.5, { factors }), fitOf(data, 0.5, { spread: 0.9 })])
    expect(notices).toMatchObject([
      { level: 'warning', text: expect.stringContaining('In A, Pareto k is above 0.5 for 1 row'), rows: [1] },
      { level: 'warning', text: expect.stringMatching(/^Ties are spread in B and taken as exact in A.*spikes/) },
    ])
    expect(findings.at(-1)).toContain('See the warnings on A')
  })

  test('without the scores of single rows, no difference is called clear', async () => {
    const data = await dataOf(ROWS)
    const shared = [0.75, 3].map((rate) => fitOf(data, rate))
    for (const { result } of shared) result.blocks = result.blocks.filter((block) => !isRowLevel(block))
    const { rankings, findings } = compare(shared)
    expect(rankings[0][1].differenceSe).toBeUndefined()
    expect(findings.at(-1)).toMatch(/does not clearly separate.*standard error unknown/)
  })
})
