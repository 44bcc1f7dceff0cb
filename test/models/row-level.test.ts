/** Blocks that give away single records without a `row` column must say so, or a copy of results only would hold them. */
import { expect, test } from 'vitest'
import { isRowLevel, type Result } from '../../src-main/contract/result.ts'
import { findModel } from '../../src-main/models/registry.ts'
import { fitHere, intervalsOf } from '../support/fit.ts'
import { survivalOf } from '../support/survival.ts'

const SHORT = { warmup: 20, draws: 20, chains: 1 }
/** Simulated, with digits that no grid or estimate meets by chance. */
const TIMES = Array.from({ length: 30 }, (_, i) => Number((1.1 + 0.731 * i + 0.0137 * i * i + 1e-5).toFixed(5)))

/** A median and its limits are summaries, although each falls on some event's time. */
const OF_MEDIANS = ['remaining-life', 'summaries', 'median-density']

/** The blocks that hold one of the values, split by whether they own up to it. The last time ends every curve. */
function holders({ blocks }: Result, values: number[]) {
  const holding = blocks.filter(({ columns }) =>
    Object.values(columns).some((column) => column.some((cell) => values.includes(cell as number))),
  )
  const ids = (isMarked: boolean) => holding.filter((block) => isRowLevel(block) === isMarked).map(({ id }) => id)
  return { marked: ids(true), unmarked: ids(false) }
}

test.each([
  ['survival-summaries', {}, 'survival'],
  ['step-hazard', { shape: 'increasing' }, 'monotone-rates'],
  ['beta-stacy', {}, 'kaplan-meier'],
  ['logistic-risk', {}, 'breslow-aalen'],
  ['gp-survival', {}, 'observed-rates'],
])('%s keeps the times of events to row-level blocks', async (id, options, expected) => {
  const data = await survivalOf('time,event,dose', ...TIMES.map((time, i) => `${time},1,${(i * 7) % 5}`))
  const { marked, unmarked } = holders(await fitHere(findModel(id), data, options, SHORT), TIMES.slice(0, -1))
  expect(marked).toContain(expected)
  expect(unmarked.filter((block) => !OF_MEDIANS.includes(block))).toEqual([])
})

test('Turnbull steps are row-level', async () => {
  const data = await survivalOf('left,right', ...TIMES.slice(2).map((time, i) => `${TIMES[i]},${time}`))
  const { blocks } = await fitHere(findModel('gp-survival'), data, {}, SHORT)
  expect(blocks.filter(isRowLevel).map(({ id }) => id)).toEqual(
    expect.arrayContaining(['turnbull', 'turnbull-cumulative-hazard']),
  )
})

test("the density of one record's time is row-level", async () => {
  const data = intervalsOf(TIMES.slice(2).map((time, i) => [TIMES[i], time]))
  const { blocks } = await fitHere(findModel('aoristic'), data, { eta: 0, row: 5 }, SHORT)
  expect(blocks.filter(isRowLevel).map(({ id }) => id)).toEqual(['events', 'density', 'density-even'])
})
