import type { Block } from '../../../contract/result.ts'
import { combine, type Conclusions, type Evidence } from '../../model.ts'
import { drawCurves } from '../gamma-mixture/curves.ts'
import { mixtureReport } from '../gamma-mixture/report.ts'
import { statesOf } from '../gamma-mixture/sampler.ts'
import { medianReport } from './median.ts'
import type { PreparedMixtures } from './prepare.ts'
import { chosenTimeBlocks, momentCurves, posteriorOf } from './survival-posterior.ts'

export function summarise(prepared: PreparedMixtures, { draws, rng }: Evidence<never>): Conclusions {
  if (!draws) throw new Error('The hazard mixture has no draws to summarise.')
  const { settings, mixtures, options } = prepared
  const { end } = settings.followUp
  const states = statesOf(draws, mixtures.length)
  const curves = mixtures.flatMap((mixture, i) => drawCurves(rng, mixture, states[i]))
  const groups = mixtures.map((mixture, i) => posteriorOf(prepared, mixture, states[i]))
  const guides: Block['guides'] =
    options.extrapolateTo > end ? [{ axis: 'x', from: end, to: options.extrapolateTo, label: 'Extrapolation' }] : []
  const report = mixtureReport(settings, mixtures, curves, draws)
  const median = medianReport(settings, groups, guides)
  // The curve from the moments takes the place of the one from whole draws.
  const blocks = report.blocks.map((block): Block =>
    block.id === 'survival' ? { ...block, placement: 'detail' } : block,
  )
  return combine([
    { blocks: [...momentCurves(prepared, groups, guides), ...median.blocks] },
    { ...report, blocks },
    { ...median, blocks: chosenTimeBlocks(prepared, groups, rng) },
  ])
}
