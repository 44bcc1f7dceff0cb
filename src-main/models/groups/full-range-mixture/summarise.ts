import type { Notice } from '../../../contract/notice.ts'
import type { Draws } from '../../../inference/draws.ts'
import type { Rng } from '../../../numerics/rng.ts'
import { intervalWords } from '../../estimates.ts'
import { combine, type Conclusions, type Evidence } from '../../model.ts'
import { densityBlocks } from '../density-blocks.ts'
import {
  COUNT_CAUTION,
  groupCountBlock,
  groupedPartitionBlocks,
  ownShareBlock,
  PRIOR_DRAWS,
} from '../partition/blocks.ts'
import { groupDensities, partBlocks, peakFindings } from '../partition/density-report.ts'
import { bestPartitionOf, drawnPriorValues, estimatesOf, logOrdinatesOf } from '../partition/posterior.ts'
import { isLearned } from '../partition/prior.ts'
import { drawPriorValues } from '../partition/prior-summaries.ts'
import { CLUSTER_COUNT } from '../partition/sampler.ts'
import { association, priorCorrelations } from './association.ts'
import { clusterReport } from './cluster-report.ts'
import { comparison } from './comparison.ts'
import { dependence } from './dependence.ts'
import type { PreparedDensities, PreparedFullRange } from './prepare.ts'
import { PAIRED_COUNT, reported } from './sampler.ts'

function centringNotices({ law, settings }: PreparedDensities): Notice[] {
  if (!isLearned(law.rho) || !settings.standardise || law.centres.some((centre) => centre !== 0)) return []
  const text =
    'The association is measured from the overall mean, so groups that lie apart lean negative for that reason alone. Give prior centres, such as earlier means, to measure it from where you expected each group.'
  return [{ level: 'info', text }]
}

function densityReport(
  prepared: PreparedDensities,
  draws: Draws,
  answers: Float64Array[],
  priorRho: Float64Array,
  rng: Rng,
): Conclusions {
  const { data, mixture, scale, settings } = prepared
  const curves = groupDensities(prepared, draws.snapshots, rng)
  const logOrdinates = logOrdinatesOf(mixture, draws, scale.unit)
  const before = Array.from({ length: PRIOR_DRAWS }, () => drawPriorValues(mixture.prior, rng))
  const after = drawnPriorValues(mixture, draws, 'theta')
  const [all, paired] = [CLUSTER_COUNT, PAIRED_COUNT].map(({ name }) => draws.estimate(name, settings.level))
  const counts = `Of an expected ${all.mean.toFixed(1)} clusters, ${paired.mean.toFixed(1)} are paired across groups ${intervalWords(paired, settings.level)}. ${COUNT_CAUTION}`
  return combine([
    {
      findings: [...peakFindings(data, curves), counts],
      blocks: densityBlocks(data, curves.grid, curves.densities),
      notices: centringNotices(prepared),
    },
    comparison(prepared, logOrdinates, answers),
    {
      blocks: [
        groupCountBlock(data, draws, PAIRED_COUNT, 'detail'),
        ...groupedPartitionBlocks(data, bestPartitionOf(mixture, draws, settings.separation), logOrdinates),
        ...(settings.jumps === 'additive' ? partBlocks(data, curves) : []),
        ...(isLearned(mixture.prior.ownShare) ? [ownShareBlock(before, after)] : []),
      ],
    },
    dependence(prepared, draws, before, after, priorRho),
  ])
}

export function summarise(prepared: PreparedFullRange, { draws, answers, rng }: Evidence<Float64Array>): Conclusions {
  if (!draws) throw new Error('full-range-mixture needs draws.')
  const priorRho = priorCorrelations(prepared.law, rng)
  const { findings, estimates, blocks } = association(prepared, draws, priorRho)
  return combine([
    { estimates: estimatesOf(draws, reported(prepared), prepared.settings.level) },
    { findings, estimates },
    prepared.task === 'densities'
      ? densityReport(prepared, draws, answers, priorRho, rng)
      : clusterReport(prepared, draws, rng),
    { blocks },
  ])
}
