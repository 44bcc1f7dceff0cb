import { fileURLToPath } from 'node:url'
import type { Dataset } from '../../src-main/contract/dataset.ts'
import { settled } from '../../src-main/contract/preview.ts'
import type { Reading, RoleColumns } from '../../src-main/contract/reading.ts'
import type { Result } from '../../src-main/contract/result.ts'
import { Importer } from '../../src-main/import/importer.ts'
import { columnsOf } from './fit.ts'
import { importerOf } from './patterns.ts'

export function examplePath(name: string): string {
  return fileURLToPath(new URL(`../../resources/examples/survival/${name}`, import.meta.url))
}

export async function readSurvival(path: string, columns: RoleColumns = {}, reading: Reading = {}): Promise<Dataset> {
  return settled(await importerOf(path).read({ as: 'survival', columns, ...reading })).dataset
}

/** A CSV given as lines. `time`, `event`, `entry` and `group` take those roles, and the other columns are covariates. */
export async function survivalOf(header: string, ...lines: string[]): Promise<Dataset> {
  const names = header.split(',')
  const roles = ['time', 'event', 'entry', 'group', 'left', 'right']
  const columns = {
    ...Object.fromEntries(roles.map((role) => [role, names.includes(role) ? [role] : []])),
    covariates: names.filter((name) => !roles.includes(name)),
  }
  const importer = new Importer([{ name: 'a.csv', bytes: Buffer.from([header, ...lines].join('\n')) }])
  return settled(await importer.read({ as: 'survival', columns, delimiter: ',', headerRow: 1 })).dataset
}

/** Times as papers print them, such as "0.3 0.9+", where + marks a censored one. */
export function timesOf(text: string): Promise<Dataset> {
  return survivalOf(
    'time,event',
    ...text.split(' ').map((time) => `${parseFloat(time)},${Number(!time.endsWith('+'))}`),
  )
}

/** The row of a curve block at this x. */
export function curveAt(result: Result, id: string, x: number, series?: string): Record<string, number> {
  const columns = columnsOf(result, id)
  const row = columns.x.findIndex((value, i) => value === x && (series === undefined || columns.series[i] === series))
  if (row < 0) throw new Error(`The curve "${id}" has no point at ${x}.`)
  return Object.fromEntries(Object.entries(columns).map(([name, values]) => [name, values[row]]))
}
