/** What the data say about the listed ranges and nuggets. */
import type { Notice } from '../../../contract/notice.ts'
import type { Block } from '../../../contract/result.ts'
import { formatNumber } from '../../../contract/wording.ts'
import { logSumExp } from '../../../numerics/special.ts'
import { extent, sum } from '../../../numerics/statistics.ts'
import type { Units } from '../pattern.ts'
import { rhoMax } from './correlation.ts'
import type { Problem } from './problem.ts'
import type { Draw } from './sampler.ts'

/** Each candidate's log posterior probability: the mean of its conditional ones, which is steadier than its visits. */
export function logProbabilitiesOf({ candidates }: Problem, draws: Draw[]): number[] {
  return candidates.map(
    (_, choice) => logSumExp(draws.map(({ logProbabilities }) => logProbabilities[choice])) - Math.log(draws.length),
  )
}

export function rangesBlock({ candidates, marks }: Problem, logProbabilities: number[], { length }: Units): Block {
  // A prior that is flat over the valid pairs of a candidate and rho weighs each candidate by its bound on rho.
  const bounds = candidates.map(rhoMax)
  const logEvidence = logProbabilities.map((value, choice) => (value - Math.log(bounds[choice])) / Math.LN10)
  const best = Math.max(...logEvidence)
  return {
    id: 'ranges',
    title: 'Bayes factors for the range of the residuals',
    kind: 'table',
    placement: 'detail',
    caption:
      'Each row is set against the best: -1 means that the data are 10 times less likely under it, and -2 means 100 ' +
      'times. Below about -3 the figure is rough, but the row is ruled out.',
    columns: {
      phi: candidates.map(({ ranges }) => ranges[0]),
      ...(marks.length === 2 && {
        phi2: candidates.map(({ ranges }) => ranges[1]),
        crossPhi: candidates.map(({ crossRange }) => crossRange),
        rhoMax: bounds,
      }),
      nugget: candidates.map(({ nugget }) => nugget),
      prior: bounds.map((bound) => bound / sum(bounds)),
      probability: logProbabilities.map(Math.exp),
      log10BayesFactor: logEvidence.map((value) => (value === -Infinity ? null : value - best)),
    },
    headings: {
      phi: { label: `Range (${length})` },
      ...(marks.length === 2 && {
        phi2: { label: `Range of the second mark (${length})` },
        crossPhi: { label: `Range between the marks (${length})` },
        rhoMax: { label: 'Largest valid correlation' },
      }),
      nugget: { label: 'Nugget', format: 'percent' },
      prior: { label: 'Prior probability', format: 'percent' },
      probability: { label: 'Posterior probability', format: 'percent' },
      log10BayesFactor: { label: 'log₁₀ Bayes factor' },
    },
  }
}

/** Says when nearly all the probability lies at one end of a list of three or more ranges. */
export function edgeNotices({ candidates, marks }: Problem, logProbabilities: number[], { length }: Units): Notice[] {
  const texts = marks.flatMap((_, k) => {
    const ranges = candidates.map((candidate) => candidate.ranges[k])
    const shareAt = (end: number): number => sum(logProbabilities.filter((_, c) => ranges[c] === end).map(Math.exp))
    if (new Set(ranges).size < 3) return []
    return extent(ranges).flatMap((end, side) =>
      shareAt(end) > 0.9
        ? `The residuals favour the ${['shortest', 'longest'][side]} range listed, ${formatNumber(end)} ${length}. ` +
          `List ${['shorter', 'longer'][side]} ranges to see whether b changes.`
        : [],
    )
  })
  return [...new Set(texts)].map((text) => ({ level: 'info', text }))
}
