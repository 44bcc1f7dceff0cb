/** How well the fit predicts: the cross-validation of omega, the held-out rows, and predictions by row. */
import type { Notice } from '../../../contract/notice.ts'
import type { Block, Estimate } from '../../../contract/result.ts'
import { countOf, formatCount, formatNumber, formatPercent } from '../../../contract/wording.ts'
import type { Summary } from '../../../inference/draws.ts'
import { sum } from '../../../numerics/statistics.ts'
import type { Conclusions } from '../../model.ts'
import { limitColumns } from '../monotone/figures.ts'
import { lineAt, linesByRegion } from './baselines.ts'
import { meanOf } from './family.ts'
import { type Rows, rowsByRegion, siteOf } from './problem.ts'
import { meanAxis, type Report } from './report.ts'
import type { Strength } from './tuning.ts'

export function borrowingReport({ prepared }: Report, trials: Strength[], omega: number): Partial<Conclusions> {
  const estimates = { omega: { mean: omega, label: 'Strength of borrowing (omega)' } }
  const text = `Neighbours' curves are compared at ${formatCount(prepared.problem.nodeCount)} evenly spread values of the predictors, not by an exact integral.`
  const notices: Notice[] = omega > 0 ? [{ level: 'info', text }] : []
  if (trials.length === 0) return { estimates, notices }
  const [none, ...others] = trials.toSorted((a, b) => a.share - b.share)
  const least = Math.min(...trials.map(({ error }) => error))
  const errorAxis = { label: 'Mean squared error on left-out rows', zero: false }
  return {
    findings: [
      omega > 0
        ? `Borrowing from neighbours lowers the cross-validated squared error by ${formatPercent(1 - least / none.error)}, at the best of the strengths tried (omega ${formatNumber(omega)}).`
        : 'Borrowing did not lower the cross-validated error, so each region has a curve of its own.',
    ],
    estimates,
    notices,
    blocks: [
      {
        id: 'cross-validation',
        title: 'Choosing how much to borrow',
        caption: 'Each strength is judged by how well it predicts rows that were left out of the fit.',
        kind: 'curve',
        placement: 'detail',
        axes: { x: { label: 'Strength of borrowing (omega)', log: true }, y: errorAxis },
        guides: [
          { axis: 'y', from: none.error, label: 'No borrowing' },
          ...(omega > 0 ? [{ axis: 'x' as const, from: omega, label: 'Chosen' }] : []),
        ],
        columns: {
          x: others.map((trial) => trial.omega),
          mean: others.map(({ error }) => error),
        },
      },
    ],
  }
}

function predicted({ coarse }: Report, rows: Pick<Rows, 'regions' | 'places'>): Summary[] {
  const known = new Map<string, Summary>()
  return Array.from(rows.regions, (region, row) => {
    const site = siteOf(rows, row)
    const key = `${region} ${site.join()}`
    const summary = known.get(key) ?? coarse.summary(region, site)
    known.set(key, summary)
    return summary
  })
}

function testReport({ prepared }: Report, fitted: Summary[]): Partial<Conclusions> {
  const { all, problem, centre, neighbourhood, axes, words } = prepared
  const { family, rows, regionCount } = problem
  const held = rowsByRegion(all, regionCount).map((own) => own.filter((row) => all.isHeldOut[row]))
  const tested = [...held.keys()].filter((region) => held[region].length > 0)
  if (tested.length === 0) return {}
  const [constant, linear] = [0, axes.length].map((slopes) => {
    const lines = linesByRegion(family, rows, regionCount, slopes)
    return (row: number): number => meanOf(family, lineAt(lines[all.regions[row]], all, row))
  })
  const rivals = [
    { name: 'monotone', label: 'Monotone curves', predict: (row: number): number => fitted[row].mean - centre },
    { name: 'constant', label: 'A constant for each region', predict: constant },
    { name: 'linear', label: 'A line for each region', predict: linear },
  ]
  const errorOf = (some: number[], predict: (row: number) => number): number =>
    sum(some.map((row) => all.sizes[row] * (all.totals[row] / all.sizes[row] - predict(row)) ** 2)) /
    sum(some.map((row) => all.sizes[row]))
  const overall = rivals.map(({ predict }) => errorOf(held.flat(), predict))
  const [own, ofConstant, ofLine] = overall.map((error) => formatNumber(error))
  const estimates = rivals.map(({ name, label }, i): [string, Estimate] => [
    `testError[${name}]`,
    { mean: overall[i], label: `Mean squared error on held-out rows: ${label.toLowerCase()}` },
  ])
  return {
    findings: [
      `On the ${countOf(held.flat().length, 'held-out row')} the mean squared error is ${own}, against ${ofLine} for a line and ${ofConstant} for a constant in each region.`,
    ],
    estimates: Object.fromEntries(estimates),
    blocks: [
      {
        id: 'test-error',
        title: 'Error on held-out rows',
        kind: 'bars',
        placement: 'detail',
        axes: { x: { label: words.group }, y: { label: 'Mean squared error' } },
        columns: {
          series: rivals.flatMap(({ label }) => tested.map(() => label)),
          x: rivals.flatMap(() => tested.map((region) => neighbourhood.names[region])),
          value: rivals.flatMap(({ predict }) => tested.map((region) => errorOf(held[region], predict))),
        },
      },
    ],
  }
}

export function rowReport(report: Report): Partial<Conclusions> {
  const { prepared } = report
  const { all, newRows, neighbourhood, words, centre } = prepared
  const { label, format } = meanAxis(prepared)
  const namesOf = (regions: Int32Array): string[] => Array.from(regions, (region) => neighbourhood.names[region])
  const table: Pick<Block, 'kind' | 'placement' | 'headings'> = {
    kind: 'table',
    placement: 'detail',
    headings: {
      row: { label: 'Row', format: 'integer' },
      newRow: { label: 'Row of that file', format: 'integer' },
      region: { label: words.group },
      heldOut: { label: 'Held out' },
      observed: { label: 'Observed', format },
      mean: { label, format },
      lower: { label: 'Lower limit', format },
      upper: { label: 'Upper limit', format },
    },
  }
  const fitted = predicted(report, all)
  const test = testReport(report, fitted)
  const blocks: Block[] = [
    ...(test.blocks ?? []),
    {
      ...{ ...table, id: 'fitted', title: 'Fitted values by row' },
      columns: {
        row: [...all.rowNumbers],
        region: namesOf(all.regions),
        ...(all.isHeldOut.includes(1) && { heldOut: Array.from(all.isHeldOut, (held) => (held ? 'yes' : 'no')) }),
        observed: Array.from(all.totals, (total, row) => centre + total / all.sizes[row]),
        ...limitColumns(fitted),
      },
    },
  ]
  if (newRows.rowNumbers.length > 0) {
    const columns = {
      newRow: newRows.rowNumbers,
      region: namesOf(newRows.regions),
      ...limitColumns(predicted(report, newRows)),
    }
    blocks.push({ ...table, id: 'predictions', title: 'Predictions for new rows', rowLevel: true, columns })
  }
  return { ...test, blocks }
}
