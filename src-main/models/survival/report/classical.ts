/** The familiar estimates and descriptions of the data, which every survival result shows. */
import type { Notice } from '../../../contract/notice.ts'
import type { Block } from '../../../contract/result.ts'
import { countOf, formatCount } from '../../../contract/wording.ts'
import { extent } from '../../../numerics/statistics.ts'
import { columnsFrom } from '../../columns.ts'
import { describeTime, eventsOf, type Group, keep } from '../follow-up.ts'
import { KaplanMeier, type Limits } from '../kaplan-meier.ts'
import { DiscretePath } from '../paths.ts'
import { RiskSet } from '../risk-set.ts'
import { turnbull } from '../turnbull.ts'
import { hazardAxis, roundTimes, type Settings, SURVIVAL_AXIS, timeAxis } from './settings.ts'

const MAX_STEPS = 1000
const MAX_TIMELINE_ROWS = 400
const MAX_RATE_BINS = 20
/** Fewer than this at risk, in a group many times larger, make Kaplan-Meier erratic. */
const FEW_AT_RISK = 3
/** Each step lies at the time of some subject's event, and so gives that time away. */
export const STEPS_AT_EVENTS = { kind: 'curve', shape: 'step', rowLevel: true } as const

export interface Observed extends Group {
  risk: RiskSet
  estimate: KaplanMeier
}

export function observe(groups: Group[]): Observed[] {
  return groups.map((group) => {
    const risk = new RiskSet(group)
    return { ...group, risk, estimate: new KaplanMeier(risk) }
  })
}

function everyNth<Values extends Float64Array | Int32Array>(values: Values, most: number): Values {
  const stride = Math.ceil(values.length / most)
  return values.filter((_, i) => i % stride === 0) as Values
}

function stepColumns(
  { followUp, at }: Settings,
  groups: Observed[],
  read: (group: Observed, time: number) => Partial<Limits>,
): Block['columns'] {
  return columnsFrom(
    groups.flatMap((group) => {
      const { end } = group.risk
      const times = new Set([
        followUp.start,
        ...everyNth(group.estimate.times, MAX_STEPS),
        ...at.filter((time) => time < end),
        end,
      ])
      return [...times].sort((a, b) => a - b).map((x) => ({ x, ...read(group, x), series: group.name || undefined }))
    }),
  )
}

/** As layers for other curves to be drawn over, or with their limits as figures of their own. */
export function classicalCurves(settings: Settings, groups: Observed[], as: 'layers' | 'figures'): [Block, Block] {
  const { followUp, level } = settings
  const shown = ({ mean, ...limits }: Limits): Partial<Limits> => (as === 'layers' ? { mean } : { mean, ...limits })
  const common = { ...STEPS_AT_EVENTS, ...(as === 'layers' && { placement: 'layer' as const }) } as const
  return [
    {
      ...common,
      id: 'kaplan-meier',
      title: 'Survival',
      legend: 'Kaplan-Meier',
      axes: { x: timeAxis(followUp), y: SURVIVAL_AXIS },
      columns: stepColumns(settings, groups, ({ estimate }, time) => shown(estimate.survivalAt(time, level))),
    },
    {
      ...common,
      id: 'nelson-aalen',
      title: 'Cumulative hazard',
      legend: 'Nelson-Aalen',
      axes: { x: timeAxis(followUp), y: { label: 'Cumulative hazard' } },
      columns: stepColumns(settings, groups, ({ estimate }, time) => shown(estimate.cumulativeHazardAt(time, level))),
    },
  ]
}

/** The layers that stand in for Kaplan-Meier and Nelson-Aalen under left or interval censoring. */
export function turnbullCurves({ followUp, at }: Settings): [Block, Block] {
  const rows = followUp.groups.flatMap((group) => {
    const { times, survival } = turnbull(group)
    const path = new DiscretePath(followUp.start, times, survival)
    const end = extent(group.exit)[1]
    const shown = new Set([followUp.start, ...everyNth(times, MAX_STEPS), ...at.filter((time) => time < end), end])
    return [...shown].sort((a, b) => a - b).map((x) => ({ x, mean: path.survival(x), series: group.name || undefined }))
  })
  const common = { ...STEPS_AT_EVENTS, placement: 'layer', legend: 'Turnbull' } as const
  const x = timeAxis(followUp)
  return [
    { ...common, id: 'turnbull', title: 'Survival', axes: { x, y: SURVIVAL_AXIS }, columns: columnsFrom(rows) },
    {
      ...common,
      id: 'turnbull-cumulative-hazard',
      title: 'Cumulative hazard',
      axes: { x, y: { label: 'Cumulative hazard' } },
      columns: columnsFrom(rows.map((row) => ({ ...row, mean: 0 - Math.log(row.mean) }))),
    },
  ]
}

/** Events over time at risk, in stretches that hold about equally many events. */
export function observedRates({ followUp }: Settings, groups: Observed[]): Block {
  const rows = groups.flatMap(({ risk, name, ...subjects }) => {
    const bins = Math.max(1, Math.min(MAX_RATE_BINS, Math.round(Math.sqrt(eventsOf(subjects)) / 1.5)))
    const inner = Array.from({ length: bins - 1 }, (_, bin) => risk.eventQuantile((bin + 1) / bins))
    const edges = [...new Set([risk.times[0], ...inner, risk.end])]
    return edges.slice(1).map((xEnd, bin) => {
      const events = risk.eventsUpTo(xEnd) - (bin === 0 ? 0 : risk.eventsUpTo(edges[bin]))
      return {
        x: edges[bin],
        xEnd,
        mean: events / (risk.exposureUpTo(xEnd) - risk.exposureUpTo(edges[bin])),
        series: name || undefined,
      }
    })
  })
  const axes = { x: timeAxis(followUp), y: hazardAxis(followUp) }
  const title = 'Observed rate'
  return {
    id: 'observed-rates',
    title,
    legend: title,
    ...STEPS_AT_EVENTS,
    placement: 'layer',
    axes,
    columns: columnsFrom(rows),
  }
}

export function numbersAtRisk({ followUp }: Settings, groups: Observed[]): Block {
  const { start, end, unit, groupColumn } = followUp
  const times = [start, ...roundTimes(start, end, 7)]
  const columns = times.map((time, i) => [
    `at${i}`,
    groups.map(({ risk, entry }) => (i === 0 ? entry.filter((from) => from === start).length : risk.atRiskAt(time))),
  ])
  const headings = times.map((time, i) => [`at${i}`, { label: describeTime(time, unit), format: 'integer' }])
  return {
    id: 'at-risk',
    title: 'Numbers at risk',
    caption: 'Where few remain, the curves rest on little evidence.',
    kind: 'table',
    headings: { group: { label: groupColumn ?? 'Group' }, ...Object.fromEntries(headings) },
    columns: { group: groups.map(({ name }) => name || 'All'), ...Object.fromEntries(columns) },
  }
}

/** Under left or interval censoring, only those not yet past the last time they were seen event-free are counted. */
export function numbersKnownAtRisk(settings: Settings): Block {
  const known = settings.followUp.groups.map((group) => ({ ...group, exit: group.lower ?? group.exit }))
  const table = numbersAtRisk(settings, observe(known))
  return {
    ...table,
    title: 'Numbers known to be at risk',
    caption: `Each counts until last seen without the event. ${table.caption}`,
  }
}

/** Under left or interval censoring: the stretch in which each event lies. */
export function bracketTimeline(settings: Settings): Block {
  const { followUp } = settings
  const [events] = keep(followUp.all, (i) => followUp.all.event[i] === 1)
  const all = { ...events, entry: events.lower ?? events.exit }
  const timeline = followUpTimeline({ ...settings, followUp: { ...followUp, all } })
  const { row, start, end } = timeline.columns
  const sample = row.length < all.rows.length ? ` An even sample of ${countOf(row.length, 'event')}.` : ''
  return {
    ...timeline,
    title: 'When each event may have happened',
    caption: `Each line runs from the last time known to be before the event to the first known to be after it.${sample}`,
    columns: { row, start, end },
  }
}

export function followUpTimeline({ followUp }: Settings): Block {
  const { entry, exit, event, rows } = followUp.all
  const shown = everyNth(
    rows.map((_, i) => i),
    MAX_TIMELINE_ROWS,
  ).sort((i, j) => exit[i] - exit[j])
  const sample =
    shown.length < rows.length
      ? ` An even sample of ${formatCount(shown.length)} of the ${countOf(rows.length, 'subject')}.`
      : ''
  return {
    id: 'follow-up',
    title: 'Follow-up of each subject',
    caption: `Each line runs from entry to exit.${sample}`,
    kind: 'timeline',
    placement: 'detail',
    axes: { x: timeAxis(followUp) },
    columns: columnsFrom(Array.from(shown, (i) => ({ row: rows[i], start: entry[i], end: exit[i], event: event[i] }))),
  }
}

/** The stretches in which some group has nobody at risk, so that its curves come from the prior. */
export function priorDrivenGuides({ followUp, times }: Settings, groups: Observed[]): NonNullable<Block['guides']> {
  const last = times[times.length - 1]
  const gaps = groups.flatMap(({ risk }) => risk.gaps(followUp.start, last)).sort((a, b) => a[0] - b[0])
  const merged: [number, number][] = []
  for (const [from, to] of gaps) {
    const previous = merged.at(-1)
    if (previous && from <= previous[1]) previous[1] = Math.max(previous[1], to)
    else merged.push([from, to])
  }
  const label = groups.length > 1 ? 'A group has nobody at risk: prior only' : 'Nobody at risk: prior only'
  return merged
    .filter(([from, to]) => to - from > (last - followUp.start) / 500)
    .map(([from, to]) => ({ axis: 'x', from, to, label }))
}

/** With delayed entry the first few to enter can decide the whole Kaplan-Meier curve. */
export function thinStartNotices({ followUp }: Settings, groups: Observed[]): Notice[] {
  return groups.flatMap(({ risk: { times, events, atRisk }, name }): Notice[] => {
    const peak = atRisk.reduce((best, count, k) => (count > atRisk[best] ? k : best), 0)
    const k = events.findLastIndex((count, index) => index < peak && count > 0 && atRisk[index] < FEW_AT_RISK)
    if (k < 0 || atRisk[peak] < 3 * FEW_AT_RISK) return []
    const text =
      `${name ? `In "${name}", an` : 'An'} event at ${describeTime(times[k], followUp.unit)} came when only ${formatCount(atRisk[k])} had ` +
      `entered and remained, which pulls Kaplan-Meier ${events[k] === atRisk[k] ? 'to 0' : 'far down'} for good. Set the option "startTime" to a later time.`
    return [{ level: 'warning', text }]
  })
}
