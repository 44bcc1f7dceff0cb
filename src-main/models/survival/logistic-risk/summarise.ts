import type { Block } from '../../../contract/result.ts'
import type { Draws } from '../../../inference/draws.ts'
import { countUpTo } from '../../../numerics/statistics.ts'
import { columnsFrom } from '../../columns.ts'
import { estimateFrom, estimateName } from '../../estimates.ts'
import { combine, type Conclusions, type Evidence } from '../../model.ts'
import { describeTime } from '../follow-up.ts'
import { STEPS_AT_EVENTS } from '../report/classical.ts'
import { withoutLoo } from '../report/leave-one-out.ts'
import { bandOfValues } from '../report/posterior-curves.ts'
import { timeAxis } from '../report/settings.ts'
import { survivalReport } from '../report/survival-report.ts'
import { coxReport, thinned } from './cox-report.ts'
import { effectReport } from './effect-report.ts'
import { breslowOf, type PartialFit } from './partial-likelihood.ts'
import type { PreparedRisk } from './prepare.ts'
import { pathOf, remainingLifeReport } from './remaining-life.ts'
import { type Groundwork, type JointDraw, unpack } from './sampler.ts'

function baselineReport(
  { settings, cohort }: PreparedRisk,
  fit: PartialFit,
  drawn: JointDraw[],
  draws: Draws,
): Partial<Conclusions> {
  const { times, at, level, followUp } = settings
  const totals = drawn.map(({ sizes }) => {
    let total = 0
    return sizes.map((size) => (total += size))
  })
  const valuesAt = (time: number): Float64Array =>
    new Float64Array(drawn.length).map((_, i) => {
      const passed = countUpTo(drawn[i].times, time)
      return passed === 0 ? 0 : totals[i][passed - 1]
    })
  const common = {
    kind: 'curve',
    axes: { x: timeAxis(followUp), y: { label: 'Baseline cumulative hazard (A)' } },
  } as const
  const layers: Block[] = []
  if (fit.standardErrors) {
    const steps = breslowOf(cohort, fit).baseline.map((mean, e) => ({ x: cohort.exits[e].time, mean }))
    const columns = columnsFrom(thinned([{ x: followUp.start, mean: 0 }, ...steps.reverse()]))
    layers.push({
      ...common,
      id: 'breslow-aalen',
      title: 'Breslow-Aalen',
      legend: 'Breslow-Aalen',
      ...STEPS_AT_EVENTS,
      placement: 'layer',
      columns,
    })
  }
  const rows = Array.from(times, (x) => ({ x, ...bandOfValues(valuesAt(x), level) }))
  const block: Block = {
    ...common,
    id: 'baseline',
    title: 'Baseline',
    caption: 'The cumulative hazard at the ceiling of risk, which is twice that of a subject at the centre.',
    legend: 'Posterior mean',
    placement: 'detail',
    over: layers.map(({ id }) => id),
    columns: columnsFrom(rows),
  }
  const estimates = at.map((time) => [
    estimateName('baseline', time),
    { ...estimateFrom(valuesAt(time), level, draws), label: `Baseline (A) at ${describeTime(time, followUp.unit)}` },
  ])
  return { estimates: Object.fromEntries(estimates), blocks: [block, ...layers] }
}

export function summarise(prepared: PreparedRisk, { draws, answers: [groundwork] }: Evidence<Groundwork>): Conclusions {
  if (!draws) throw new Error('The bounded risk model has no draws to summarise.')
  const { settings, design, cohort, profiles } = prepared
  const drawn = draws.snapshots.map((packed) => unpack(packed, design.terms.length))
  const curves = profiles.map(({ name, x }) => ({ name, paths: drawn.map((draw) => pathOf(prepared, draw, x)) }))
  const shared = survivalReport(settings, curves, { draws })
  const blocks = shared.blocks.map((block): Block =>
    block.id === 'survival-difference' ? { ...block, placement: 'detail' } : block,
  )
  // The shared sentences on each profile's median would repeat those on its remaining life.
  const findings = shared.findings.slice(0, profiles.length - 1)
  return combine([
    effectReport(prepared, groundwork, draws),
    coxReport(cohort, groundwork, settings.level),
    remainingLifeReport(prepared, drawn),
    { ...shared, findings, blocks },
    baselineReport(prepared, groundwork.bounded, drawn, draws),
    withoutLoo('Its baseline moves by jumps alone, which give no density to the time of a new event.'),
  ])
}
