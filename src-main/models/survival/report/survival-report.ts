/** The one survival result. A model puts its own findings and figures around it. */
import type { Block } from '../../../contract/result.ts'
import type { Draws } from '../../../inference/draws.ts'
import type { Conclusions } from '../../model.ts'
import {
  classicalCurves,
  followUpTimeline,
  numbersAtRisk,
  observe,
  observedRates,
  priorDrivenGuides,
  thinStartNotices,
} from './classical.ts'
import { contrastBlocks, hazardBlocks, type PosteriorCurve, survivalBlocks } from './posterior-curves.ts'
import { posteriorNumbers } from './posterior-numbers.ts'
import type { Settings } from './settings.ts'

export interface ReportExtras {
  /** Give it when the paths come from chains. */
  draws?: Draws
  /** The figure that answers the model's question. */
  first?: 'survival' | 'hazard'
}

/**
 * Curves are the groups of the follow-up, by name and in order, or else profiles of covariates; those are drawn over
 * the classical estimates for everyone.
 */
export function survivalReport(
  settings: Settings,
  curves: PosteriorCurve[],
  { draws, first = 'survival' }: ReportExtras = {},
): Required<Omit<Conclusions, 'memo'>> {
  const groups = observe(settings.followUp.groups)
  const guides = priorDrivenGuides(settings, groups)
  const over = (block: Block, layer: Block): Block[] => [{ ...block, over: [layer.id], guides }, layer]
  const [kaplanMeier, nelsonAalen] = classicalCurves(settings, groups, 'layers')
  const [survival, cumulative] = survivalBlocks(settings, curves)
  const [hazard, ...predictive] = curves[0].paths[0].hazard ? hazardBlocks(settings, curves) : []
  const [lead, ...rest] = [over(survival, kaplanMeier), hazard ? over(hazard, observedRates(settings, groups)) : []]
    .filter((figure) => figure.length > 0)
    .sort((a, b) => Number(b[0].id === first) - Number(a[0].id === first))
  return {
    ...posteriorNumbers(settings, curves, draws),
    blocks: [
      ...lead,
      numbersAtRisk(settings, groups),
      ...rest.flat(),
      ...contrastBlocks(settings, curves),
      ...over(cumulative, nelsonAalen),
      ...predictive,
      followUpTimeline(settings),
    ],
    notices: thinStartNotices(settings, groups),
  }
}
