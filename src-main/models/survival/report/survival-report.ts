/** The one survival result. A model puts its own findings and figures around it. */
import type { Block } from '../../../contract/result.ts'
import type { Draws } from '../../../inference/draws.ts'
import type { Conclusions } from '../../model.ts'
import {
  bracketTimeline,
  classicalCurves,
  followUpTimeline,
  numbersAtRisk,
  numbersKnownAtRisk,
  observe,
  observedRates,
  priorDrivenGuides,
  thinStartNotices,
  turnbullCurves,
} from './classical.ts'
import { contrastBlocks, hazardBlocks, type PosteriorCurve, survivalBlocks } from './posterior-curves.ts'
import { posteriorNumbers } from './posterior-numbers.ts'
import type { Settings } from './settings.ts'

export interface ReportExtras {
  /** Give it when the paths come from chains. */
  draws?: Draws
  /** The figure that answers the model's question. */
  first?: 'survival' | 'hazard'
  /** Where hazard ratios mean something, if not at every time. */
  ratioTimes?: Float64Array
}

/**
 * Curves are the groups of the follow-up, by name and in order, or else profiles of covariates; those are drawn over
 * the classical estimates for everyone.
 */
export function survivalReport(
  settings: Settings,
  curves: PosteriorCurve[],
  { draws, first = 'survival', ratioTimes }: ReportExtras = {},
): Required<Omit<Conclusions, 'memo' | 'loo'>> {
  const groups = observe(settings.followUp.groups)
  const guides = priorDrivenGuides(settings, groups)
  const over = (block: Block, layer?: Block): Block[] =>
    layer ? [{ ...block, over: [layer.id], guides }, layer] : [{ ...block, guides }]
  const { lower, exit } = settings.followUp.all
  const isBracketed = lower?.some((time, i) => time < exit[i])
  const [familiar, familiarCumulative] = isBracketed
    ? turnbullCurves(settings)
    : classicalCurves(settings, groups, 'layers')
  const rates = (): Block | undefined => (isBracketed ? undefined : observedRates(settings, groups))
  const [survival, cumulative] = survivalBlocks(settings, curves)
  const [hazard, ...predictive] = curves[0].paths[0].hazard ? hazardBlocks(settings, curves) : []
  const [lead, ...rest] = [over(survival, familiar), hazard ? over(hazard, rates()) : []]
    .filter((figure) => figure.length > 0)
    .sort((a, b) => Number(b[0].id === first) - Number(a[0].id === first))
  return {
    ...posteriorNumbers(settings, curves, draws),
    blocks: [
      ...lead,
      isBracketed ? numbersKnownAtRisk(settings) : numbersAtRisk(settings, groups),
      ...rest.flat(),
      ...contrastBlocks(settings, curves, ratioTimes),
      ...over(cumulative, familiarCumulative),
      ...predictive,
      isBracketed ? bracketTimeline(settings) : followUpTimeline(settings),
    ],
    notices: isBracketed ? [] : thinStartNotices(settings, groups),
  }
}
