import { fileURLToPath } from 'node:url'
import type { Dataset } from '../../../src-main/contract/dataset.ts'
import { fromLocalIso } from '../../../src-main/contract/wall-clock.ts'
import { intervalsOf } from '../../support/fit.ts'
import { readCsv } from '../../support/shared-data.ts'

export const DC = 'patterns/dc-burglaries-2016h1.csv'
export const EXAMPLE = fileURLToPath(new URL('../../../resources/examples/simulated-burglaries.csv', import.meta.url))

/** A dataset of local ISO [start, end] pairs. */
export function datesOf(pairs: string[][]): Dataset {
  return intervalsOf(
    pairs.map(([start, end]) => [fromLocalIso(start), fromLocalIso(end || start)]),
    'date-time',
  )
}

/** A clean file of start, end, lon and lat. */
export function readBurglaries(path: string): Dataset {
  const rows = readCsv(path)
  const [lon, lat] = ['lon', 'lat'].map((name) => Float64Array.from(rows, (row) => Number(row[name])))
  return { ...datesOf(rows.map(({ start, end }) => [start, end])), places: { x: lon, y: lat, lon, lat } }
}
