import type { Notice } from '../../../contract/notice.ts'
import { evenlySpaced } from '../../../inference/thinning.ts'
import { mean } from '../../../numerics/statistics.ts'
import { combine, type Conclusions, type Evidence } from '../../model.ts'
import { comparison } from './comparison.ts'
import { curvesOf, surfaceOf } from './curves.ts'
import { Predictions, siteOf } from './predict.ts'
import type { PreparedOrdinal } from './prepare.ts'
import { evenestCut, type Report } from './report.ts'
import { rowTables } from './row-tables.ts'
import { effectsOf, selection } from './selection.ts'
import { termReport } from './term-report.ts'

/** The pairs that get a heatmap, by their predictors' ranks in strength. */
const PAIRS = [
  [0, 1],
  [0, 2],
  [1, 2],
]
/** A mean mark this near an end of its range is held back by it. */
const PRESSED = 0.04

function rangeNotices({ prepared: { settings, design, used }, predictions }: Report): Notice[] {
  if (!settings.logitRange) return []
  const { draws } = predictions(100)
  const marks = new Float64Array(settings.levels)
  const isPressed = evenlySpaced([...Array(used).keys()], 200).some((row) => {
    const site = siteOf(design, row)
    const average = (level: number): number => mean(draws.map(({ steps }) => steps.evaluate(site, marks)[level]))
    return average(0) > 1 - PRESSED || average(settings.levels - 1) < PRESSED
  })
  const text = `Some log odds press against their range of ${settings.logitRange.join(' to ')}, which may understate the effects. Widen the option "logitRange".`
  return isPressed ? [{ level: 'warning', text }] : []
}

export function summarise(prepared: PreparedOrdinal, { draws, answers, rng }: Evidence<Float64Array>): Conclusions {
  if (!draws) throw new Error('ordinal-monotone needs draws.')
  const made = new Map<number, Predictions>()
  const report: Report = {
    ...{ prepared, draws, level: prepared.options.level, cut: evenestCut(prepared) },
    predictions(most) {
      const predictions = made.get(most) ?? new Predictions(prepared, evenlySpaced(draws.snapshots, most), rng)
      made.set(most, predictions)
      return predictions
    },
  }
  const effects = effectsOf(report)
  const axes = effects.map(({ axis }) => axis)
  const surfaces = PAIRS.filter(([, second]) => second < axes.length).flatMap(([first, second], rank) =>
    surfaceOf(report, [Math.min(axes[first], axes[second]), Math.max(axes[first], axes[second])], rank === 0),
  )
  return combine([
    { blocks: [...axes.flatMap((axis, rank) => curvesOf(report, axis, rank)), ...surfaces] },
    selection(report, effects),
    termReport(report),
    comparison(report, answers),
    { blocks: rowTables(report), notices: rangeNotices(report) },
  ])
}
