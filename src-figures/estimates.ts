import type { Block, Estimate, Result } from '../src-main/contract/result.ts'
import { formatterFor, formatValue, intervalName, MISSING } from './format.ts'
import { type Column, recordsBlock, type Table } from './table.ts'

export function estimatesBlock(estimates: Result['estimates']): Block {
  const records = Object.entries(estimates).map(([name, { prior, ...estimate }]) => ({
    name,
    ...estimate,
    priorMedian: prior?.median,
    priorLower: prior?.lower,
    priorUpper: prior?.upper,
  }))
  const measures = ['mean', 'sd', 'median', 'lower', 'upper', 'mcse', 'rhat', 'essBulk', 'essTail'] as const
  return recordsBlock('estimates', 'Estimates', records, [
    'name',
    'label',
    ...measures,
    'priorMedian',
    'priorLower',
    'priorUpper',
  ])
}

/** Each row to its own precision. A column that no estimate fills is left out. */
export function estimatesTable(estimates: Result['estimates'], level: number): Table {
  const rows = Object.entries(estimates).map(([name, estimate]) => {
    const { mean, lower = NaN, upper = NaN, label = name, format } = estimate
    // A figure that stands alone, such as a p-value of 0.001, takes no zeros to match others.
    const isAlone = Number.isNaN(lower) && estimate.median === undefined && format === undefined
    const show =
      isAlone && mean === Number(mean.toPrecision(2)) ? formatValue : formatterFor([mean, lower, upper], format)
    return { ...estimate, label, show }
  })
  const column = (label: string, ...fields: (keyof Estimate & ('mean' | 'median' | 'lower' | 'upper'))[]): Column[] => {
    const texts = rows.map((row) =>
      fields.every((field) => row[field] === undefined)
        ? MISSING
        : fields.map((field) => (row[field] === undefined ? 'unknown' : row.show(row[field]))).join(' to '),
    )
    return texts.some((text) => text !== MISSING) ? [{ label, numeric: true, text: (index) => texts[index] }] : []
  }
  return {
    length: rows.length,
    source: estimatesBlock(estimates),
    columns: [
      { label: 'Quantity', numeric: false, text: (index) => rows[index].label },
      ...column('Estimate', 'mean'),
      ...column('Median', 'median'),
      ...column(intervalName(level), 'lower', 'upper'),
    ],
  }
}
