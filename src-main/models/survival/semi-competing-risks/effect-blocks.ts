/** Figures and tables of the effect among always-survivors. */
import type { Axis, Block } from '../../../contract/result.ts'
import type { Summary } from '../../../inference/draws.ts'
import { columnsFrom, type Row } from '../../columns.ts'
import { describeTime, type FollowUp } from '../follow-up.ts'
import { timeAxis } from '../report/settings.ts'
import type { Effect } from './effects.ts'

/** An effect, and the curve or table row that it belongs to. */
export type Named = Effect & { series: string }
type Heading = Pick<Block, 'id' | 'title' | 'caption' | 'placement'>

function bandRow({ median, lower, upper }: Summary): Row {
  return { median, lower, upper }
}

function curveOf(heading: Heading, x: Axis, y: Axis, rows: Row[]): Block {
  return {
    ...heading,
    kind: 'curve',
    legend: 'Posterior median',
    channels: { mean: 'median' },
    axes: { x, y },
    columns: columnsFrom(rows),
  }
}

function ratioCurve({ groups: [control, treated] }: FollowUp, heading: Heading, x: Axis, rows: Row[]): Block {
  const y = { label: `Risk of progression: ${treated.name} over ${control.name}`, log: true }
  return { ...curveOf(heading, x, y, rows), guides: [{ axis: 'y', from: 1, label: 'No effect' }] }
}

export function tauBlock(followUp: FollowUp, heading: Heading, effects: Named[]): Block {
  const rows = effects.map(({ time, tau, series }) => ({ x: time, ...bandRow(tau), average: tau.mean, series }))
  return ratioCurve(followUp, heading, timeAxis(followUp), rows)
}

export function sensitivityBlock(followUp: FollowUp, effects: Named[]): Block {
  const heading = {
    id: 'sensitivity',
    title: `How the effect at ${describeTime(effects[0].time, followUp.unit)} depends on rho`,
    caption:
      'The data cannot say where on this axis the truth lies. Trust a conclusion only if it holds for every rho that you find plausible.',
  }
  const x = { label: "Link between a patient's lifetimes under the two arms (rho)" }
  return ratioCurve(
    followUp,
    heading,
    x,
    effects.map(({ rho, tau }) => ({ x: rho, ...bandRow(tau) })),
  )
}

/** `middle` are the effects for one rho. */
export function shareBlocks(followUp: FollowUp, effects: Named[], middle: Named[]): Block[] {
  const percent = (id: string, title: string, label: string, rows: Row[]): Block =>
    curveOf({ id, title, placement: 'detail' }, timeAxis(followUp), { label, format: 'percent' }, rows)
  return [
    percent(
      'risks',
      `Progression among always-survivors (${middle[0].series})`,
      'Progressed',
      followUp.groups.flatMap(({ name }, arm) =>
        middle.map(({ time, risks }) => ({ x: time, ...bandRow(risks[arm]), series: name })),
      ),
    ),
    percent(
      'always-survivors',
      'Patients who would be alive under either arm',
      'Share of all patients',
      effects.map(({ time, alive, series }) => ({ x: time, ...bandRow(alive), series })),
    ),
    {
      ...percent(
        'probability-lowered',
        'Probability that the treatment lowers the risk of progression',
        'Probability',
        effects.map(({ time, lowered, series }) => ({ x: time, mean: lowered, series })),
      ),
      legend: 'Posterior probability',
      channels: undefined,
    },
  ]
}

export function effectTable(followUp: FollowUp, heading: Heading, effects: (Named & { profile?: string })[]): Block {
  const [control, treated] = followUp.groups
  const rows = effects.map(({ profile, time, series, tau, lowered, risks, alive }) => ({
    profile,
    time,
    assumed: series,
    ...bandRow(tau),
    lowered,
    control: risks[0].median,
    treated: risks[1].median,
    alive: alive.median,
  }))
  return {
    ...heading,
    kind: 'table',
    headings: {
      ...(effects[0].profile !== undefined && { profile: { label: 'Profile' } }),
      time: timeAxis(followUp),
      assumed: { label: 'Assuming' },
      median: { label: 'Risk ratio' },
      lower: { label: 'Lower' },
      upper: { label: 'Upper' },
      lowered: { label: 'Probability below 1', format: 'probability' },
      control: { label: `Risk, ${control.name}`, format: 'percent' },
      treated: { label: `Risk, ${treated.name}`, format: 'percent' },
      alive: { label: 'Alive either way', format: 'percent' },
    },
    columns: columnsFrom(rows),
  }
}
