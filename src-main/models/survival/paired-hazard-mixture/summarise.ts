import { combine, type Conclusions, type Evidence } from '../../model.ts'
import { interpolate } from '../gamma-mixture/base-measure.ts'
import { drawCurves } from '../gamma-mixture/curves.ts'
import { mixtureReport } from '../gamma-mixture/report.ts'
import { statesOf } from '../gamma-mixture/sampler.ts'
import { comparison, meanCurvesOf, varianceBlock } from './comparison.ts'
import type { PreparedPaired } from './prepare.ts'
import { priorCorrelation, sharedFraction } from './sharing.ts'

export function summarise(prepared: PreparedPaired, { draws, rng }: Evidence<never>): Conclusions {
  if (!draws) throw new Error('The paired hazard mixture has no draws to summarise.')
  const { settings, joint, separate } = prepared
  const [states, ...separateStates] = statesOf(draws, joint.groups.length)
  const means = meanCurvesOf(settings, joint, states)
  const separateMeans = separate.flatMap((mixture, i) => meanCurvesOf(settings, mixture, separateStates[i]))
  const curves = drawCurves(rng, joint, states).map((curve, group) => {
    const hazards = means[group].points.map(({ hazard }) => hazard)
    return { ...curve, exact: { hazard: (time: number) => interpolate(settings.times, hazards, time) } }
  })
  const report = mixtureReport(settings, [joint], curves, draws)
  const blocks = report.blocks.map((block) =>
    block.id === 'survival' && separate.length > 0 ? { ...block, over: [...(block.over ?? []), 'stratified'] } : block,
  )
  return combine([
    { ...report, blocks },
    sharedFraction(prepared, draws),
    comparison(settings, means, separateMeans),
    { blocks: [varianceBlock(settings, means), priorCorrelation(prepared, states)] },
  ])
}
