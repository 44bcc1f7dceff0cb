/** The survival curves and their summaries before the data, from independent draws of a model's prior. */
import type { Conclusions } from '../../model.ts'
import { priorCurveBlock, type Priors, withPriors } from '../../priors.ts'
import type { Subjects } from '../follow-up.ts'
import { bandOfValues, type PosteriorCurve, readCurves } from './posterior-curves.ts'
import { posteriorNumbers } from './posterior-numbers.ts'
import type { Settings } from './settings.ts'

export interface SurvivalPrior {
  /** Named and ordered like the posterior's. */
  curves: PosteriorCurve[]
  /** Every curve has the same prior, which is then drawn once. */
  isShared: boolean
  /** Those of the model's own estimates. */
  others?: Priors
}

/** Data that say nothing, under which a posterior is its prior. */
export function nobodyFrom(start: number): Pick<Subjects, 'entry' | 'exit' | 'event'> {
  return { entry: Float64Array.of(start), exit: Float64Array.of(start), event: new Uint8Array(1) }
}

export function withSurvivalPrior(
  conclusions: Conclusions,
  settings: Settings,
  { curves, isShared, others = {} }: SurvivalPrior,
): Conclusions {
  const shown = isShared ? [{ ...curves[0], name: '' }] : curves
  const [columns] = readCurves(settings, shown, (section, time) => bandOfValues(section.survival(time), settings.level))
  const { blocks } = conclusions
  const figures = blocks.filter(({ id }) => id === 'survival').map((survival) => priorCurveBlock(survival, columns))
  return withPriors(
    { ...conclusions, blocks: [...blocks, ...figures] },
    posteriorNumbers(settings, curves).estimates,
    others,
  )
}
