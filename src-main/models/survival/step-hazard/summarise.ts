import type { Block } from '../../../contract/result.ts'
import { combine, type Conclusions, type Evidence } from '../../model.ts'
import { looOfGroups } from '../report/leave-one-out.ts'
import { withSurvivalPrior } from '../report/survival-prior.ts'
import { survivalReport } from '../report/survival-report.ts'
import { hullSlopes } from './hull-slopes.ts'
import { jumpReport } from './jump-report.ts'
import { misfitNotices } from './misfit.ts'
import type { PreparedSteps } from './prepare.ts'
import { priorReport } from './prior-report.ts'
import { pathOf, unpackHazards } from './snapshots.ts'
import { trendOf } from './trend.ts'

function withHullSlopes({ settings, prior }: PreparedSteps, blocks: Block[]): Block[] {
  if (prior.shape === 'free') return blocks
  const layer = hullSlopes(settings, prior.shape === 'increasing')
  return blocks.flatMap((block) =>
    block.id === 'hazard' ? [{ ...block, over: [...(block.over ?? []), layer.id] }, layer] : [block],
  )
}

export function summarise(prepared: PreparedSteps, { draws, rng }: Evidence<never>): Conclusions {
  if (!draws) throw new Error('The step hazard has no draws to summarise.')
  const { settings, prior, groups, focus } = prepared
  const { followUp, times } = settings
  const hazards = unpackHazards(prepared, draws.snapshots)
  const curves = groups.map(({ name }, group) => ({
    name,
    paths: hazards[group].map((drawn) => pathOf(rng, drawn, prior, followUp.end, times[times.length - 1])),
  }))
  const shared = survivalReport(settings, curves, { draws, first: focus })
  const report = { ...shared, blocks: withHullSlopes(prepared, shared.blocks) }
  const trends = groups.map((group, index) => ({
    ...trendOf(prepared, group, hazards[index], draws),
    notices: misfitNotices(prepared, group, hazards[index]),
  }))
  const noGroups = 'There is only one group, so nothing is compared. Choose a group column to compare groups.'
  const conclusions = combine([
    ...(focus === 'hazard' ? [...trends, report] : [report, ...trends]),
    jumpReport(prepared, hazards, draws),
    { notices: focus === 'survival' && groups.length === 1 ? [{ level: 'info', text: noGroups }] : [] },
    looOfGroups(
      followUp,
      curves,
      groups.map(({ exits }) => exits),
    ),
  ])
  return withSurvivalPrior(conclusions, settings, priorReport(prepared, draws))
}
