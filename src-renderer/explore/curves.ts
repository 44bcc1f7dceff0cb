/** The fits whose posterior can weight a dataset's events by hour. */
import type { AnalysisEntry } from '../../src-main/contract/api.ts'
import { CURVE_MODEL, type HotSpotSettings } from '../../src-main/contract/hot-spots.ts'

/** Data with times of day are fitted by the day unless told otherwise. */
export function cycleOf({ recipe }: AnalysisEntry): unknown {
  return recipe?.options.cycle ?? 'day'
}

export function curvesOf(analyses: AnalysisEntry[], dataset: number): AnalysisEntry[] {
  return analyses.filter(
    (each) =>
      each.dataset === dataset && each.recipe?.model === CURVE_MODEL && !each.outOfDate && cycleOf(each) !== 'none',
  )
}

/** The latest of those that have converged and are of this cycle, or else that have either merit. */
export function bestCurve(curves: AnalysisEntry[], cycle: HotSpotSettings['cycle']): AnalysisEntry | undefined {
  const merit = (curve: AnalysisEntry): number =>
    2 * Number(cycleOf(curve) === cycle) + Number(curve.status !== 'unconverged')
  return curves.toSorted((a, b) => merit(a) - merit(b)).at(-1)
}
