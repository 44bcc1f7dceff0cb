/** A rectangular study window as a form. */
import type { Schema } from './schema.ts'

export type Bounds = [number, number, number, number]

export const BOUNDS: Schema = {
  title: 'Bounds',
  prefixItems: ['Least x', 'Least y', 'Greatest x', 'Greatest y'].map((title) => ({ type: 'number', title })),
}

export const UNIT_SQUARE: Bounds = [0, 0, 1, 1]

/** For a model that runs with no data. */
export const WINDOW_FORM: Schema = {
  properties: { bounds: { ...BOUNDS, title: 'Study window' } },
  required: ['bounds'],
}
