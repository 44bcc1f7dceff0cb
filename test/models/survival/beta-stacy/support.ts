import type { Dataset } from '../../../../src-main/contract/dataset.ts'
import { parseOptions } from '../../../../src-main/models/options.ts'
import { betaStacy } from '../../../../src-main/models/survival/beta-stacy/model.ts'
import type { BetaStacyOptions } from '../../../../src-main/models/survival/beta-stacy/options.ts'
import { prepare, type PreparedStacy } from '../../../../src-main/models/survival/beta-stacy/prepare.ts'
import { COLUMN, drawRows, type Plan } from '../../../../src-main/models/survival/beta-stacy/sampler.ts'
import { columnOf } from '../../../../src-main/inference/draws.ts'
import { seededRng } from '../../../../src-main/numerics/rng.ts'
import { examplePath, readSurvival } from '../../../support/survival.ts'

export const PBC_OPTIONS = { priorMedian: 10, horizon: 10, at: [10] }

export function readPbc(): Promise<Dataset> {
  return readSurvival(examplePath('pbc-trial.csv'), betaStacy.example.reading?.columns)
}

export function prepared(data: Dataset, options: object = {}): PreparedStacy {
  return prepare(data, parseOptions(betaStacy, { ...options }) as BetaStacyOptions)
}

/** Draws, as a way to read one column of them. */
export function drawn(plan: Plan, draws: number, stream: string = '') {
  const rows = drawRows(plan, draws, seededRng(1, `${plan.m}${stream}`))
  return (column: keyof typeof COLUMN, index: number = 0): Float64Array =>
    columnOf([rows], COLUMN.survival + plan.times.length, COLUMN[column] + index)
}
