/** The bandwidth that the maps use, and the figure that explains it. */
import type { Notice } from '../../../contract/notice.ts'
import type { Block } from '../../../contract/result.ts'
import { formatCount } from '../../../contract/wording.ts'
import { sum } from '../../../numerics/statistics.ts'
import { longerSideOf } from '../kernel-sums.ts'
import { constantScore, peakOfLadder, plugInBandwidth, scoredEvents, spreadOf } from './bandwidth.ts'
import type { LocalPrepared } from './prepare.ts'

export interface Choice {
  bandwidth: number
  /** Sizes are taken to be alike everywhere, and the bandwidth serves the rate alone. */
  isConstant: boolean
  /** How far the best candidate's score exceeds that of sizes alike everywhere. */
  gain: number
  blocks: Block[]
  notices: Notice[]
}

function scoreBlocks(
  { candidates, sizes }: LocalPrepared,
  scores: number[],
  constant: number,
  chosen: number,
): Block[] {
  const label = `Bandwidth (${sizes.pattern.units.length})`
  const finite = (score: number): number | null => (Number.isFinite(score) ? score : null)
  const table: Block = {
    id: 'bandwidth-scores',
    title: 'Scores of the bandwidths',
    caption: 'The log density of each size, predicted from the other events, summed. Higher is better.',
    kind: 'table',
    placement: 'detail',
    columns: {
      bandwidth: [...candidates.toReversed(), 'Same everywhere'],
      score: [...scores.toReversed(), constant].map(finite),
    },
    headings: { bandwidth: { label }, score: { label: 'Score' } },
  }
  // Narrow kernels can score so badly that they would flatten the rest of the curve.
  const floor = constant - 3 * Math.max(10, Math.max(...scores) - constant)
  const shown = [...candidates.keys()].filter((i) => scores[i] > floor).reverse()
  if (shown.length < 2 || !Number.isFinite(constant)) return [table]
  const curve: Block = {
    id: 'bandwidth-score',
    title: 'How well each bandwidth predicts sizes',
    caption: 'Above 0, nearby events predict a size better than all events do.',
    kind: 'curve',
    placement: 'detail',
    columns: { x: shown.map((i) => candidates[i]), mean: shown.map((i) => scores[i] - constant) },
    axes: { x: { label, log: true }, y: { label: 'Gain in log score' } },
    guides: [
      { axis: 'y', from: 0, label: 'Same everywhere' },
      { axis: 'x', from: chosen, label: 'Used' },
    ],
  }
  return [curve, table]
}

export function chooseBandwidth(prepared: LocalPrepared, answers: number[][]): Choice {
  const { options, candidates, events, space, used } = prepared
  const scored = scoredEvents(used)
  const scores = candidates.map((_, i) => sum(answers.map((answer) => answer[i])))
  const constant = constantScore(events, scored)
  const best = Math.max(...scores)
  const gain = Number.isFinite(best - constant) ? best - constant : 0
  const isByScore = options.bandwidth === undefined && options.bandwidthRule === 'leave-one-out'
  const isConstant = isByScore && gain <= 0

  const side = longerSideOf(space.window)
  const mappable = (bandwidth: number): number => (bandwidth < side ? Math.max(side / 256, bandwidth) : side)
  const fromData = (): number => {
    if (isConstant) return mappable(spreadOf(events) * used ** (-1 / 6)) // Scott's rule
    if (!isByScore) return mappable(plugInBandwidth(space, events, mappable(spreadOf(events) * used ** (-1 / 8))))
    return options.candidates ? candidates[scores.indexOf(best)] : peakOfLadder(candidates, scores)
  }
  const bandwidth = options.bandwidth ?? fromData()

  const notices: Notice[] = []
  if (scored.length < used) {
    const text = `Bandwidths were scored on ${formatCount(scored.length)} of the events, each predicted from all the others.`
    notices.push({ level: 'info', text })
  }
  if (isByScore && !isConstant && candidates.length > 1 && bandwidth === candidates.at(-1)) {
    const text =
      'The narrowest bandwidth tried predicts sizes best, as happens when events repeat at one place with like sizes. ' +
      'Set a bandwidth for a smoother map.'
    notices.push({ level: 'warning', text })
  }
  if (bandwidth < prepared.raster.grid.dx / 2) {
    const text = 'The bandwidth is under half a cell of the map, which may miss peaks. Raise the resolution.'
    notices.push({ level: 'warning', text })
  }
  return { bandwidth, isConstant, gain, blocks: scoreBlocks(prepared, scores, constant, bandwidth), notices }
}
