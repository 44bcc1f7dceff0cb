import type { Dataset } from '../../../contract/dataset.ts'
import { InputError } from '../../../contract/errors.ts'
import type { Notice } from '../../../contract/notice.ts'
import { countOf, formatNumber, listOf } from '../../../contract/wording.ts'
import type { Prepared } from '../../model.ts'
import { crudeRateOf, describeTime, type FollowUp, followUpOf, type Group } from '../follow-up.ts'
import { type Settings, settingsOf } from '../report/settings.ts'
import { RiskSet } from '../risk-set.ts'
import { untie } from '../ties.ts'
import type { OrderedSurvivalOptions } from './options.ts'
import type { Cells } from './pair.ts'

/** Curves are continued to at most this many times the length of follow-up. */
const MAX_REACH = 5
/** With more cells than this for each unit of alpha, the prior lets the risk sink below what a number can hold. */
const MAX_CELLS_PER_ALPHA = 100

/** In cells. An event on an edge belongs to the cell before, however the edge rounds in these units. */
export const EDGE_SLACK = 1e-9

export interface PreparedOrder extends Prepared {
  /** The shorter-lived group comes first, here and in `cells`. */
  settings: Settings
  cells: Cells[]
  /** Each group's exits, with any ties spread. */
  exits: Float64Array[]
  /** Of a cell. */
  width: number
  method: OrderedSurvivalOptions['method']
}

/** The order is the analyst's knowledge. Taken from the data, it would then be tested against the same data. */
function inStatedOrder(followUp: FollowUp, shorterLived: string | undefined): FollowUp {
  const { groups, groupColumn } = followUp
  const names = groups.map(({ name }) => `"${name}"`)
  if (groupColumn === undefined)
    throw new InputError('This analysis compares two groups. Choose the group column.', 'columns')
  if (groups.length !== 2) {
    const remedy = groups.length > 2 ? 'Keep only the rows of two of them' : 'Choose another group column'
    throw new InputError(
      `This analysis compares exactly two groups, but "${groupColumn}" has ${countOf(groups.length, 'group')} with usable rows: ` +
        `${listOf(names)}. ${remedy}, or use "step-hazard", which takes any number and assumes no order.`,
      groups.length > 2 ? 'where' : 'columns',
    )
  }
  const first = groups.findIndex(({ name }) => name === shorterLived)
  if (first < 0) {
    const cause =
      shorterLived === undefined
        ? 'Say which group cannot outlive the other, from what you knew before seeing these data.'
        : `"${groupColumn}" has no group "${shorterLived}".`
    throw new InputError(`${cause} Set the option "shorterLived" to ${names.join(' or ')}.`)
  }
  return { ...followUp, groups: [groups[first], groups[1 - first]] }
}

function tally(group: Group, start: number, width: number, count: number): Pick<Cells, 'events' | 'exposure'> {
  const risk = new RiskSet(group)
  const eventsBy = (edge: number): number => (edge === 0 ? 0 : risk.eventsUpTo(start + (edge + EDGE_SLACK) * width))
  const exposureBy = (edge: number): number => risk.exposureUpTo(start + edge * width) / width
  return {
    events: new Float64Array(count).map((_, k) => eventsBy(k + 1) - eventsBy(k)),
    exposure: new Float64Array(count).map((_, k) => Math.max(0, exposureBy(k + 1) - exposureBy(k))),
  }
}

function reachNotices({ followUp: { start, end, unit }, times, horizon }: Settings): Notice[] {
  const [last, reach] = [times[times.length - 1], start + MAX_REACH * (end - start)]
  if (last > reach) {
    throw new InputError(
      `Curves can be continued beyond follow-up only as far as ${formatNumber(reach)}. Lower the option "${horizon > reach ? 'horizon' : 'at'}".`,
    )
  }
  const text = `The order is imposed and checked up to ${describeTime(end, unit)}, where follow-up ends. Later, the curves come from the prior and may cross.`
  return last > end ? [{ level: 'info', text }] : []
}

const METHOD_NOTICES: Record<PreparedOrder['method'], Notice[]> = {
  sweep: [],
  'single-site': [
    { level: 'info', text: 'The single-site sampler mixes slowly. The fast sweep fits the same model far sooner.' },
  ],
  coupled: [
    {
      level: 'warning',
      text:
        'Coupled groups share random numbers, so their joint law comes from the algorithm and not from a stated prior. ' +
        'The differences between them, and the ordered curves, are not ordinary posterior statements, and the chains mix slowly. ' +
        'The probability of the order and its Bayes factor are still those of independent groups.',
    },
  ],
}

export function prepare(data: Dataset, options: OrderedSurvivalOptions): PreparedOrder {
  const followUp = inStatedOrder(followUpOf(data, options.startTime), options.shorterLived)
  const settings = settingsOf(followUp, options)
  const untied = untie(followUp, options)
  const { cells: count, method, a0, a0Longer = a0, alpha = count / 2, alphaLonger = alpha } = options
  const { b0 = a0 / crudeRateOf(followUp.all), b0Longer = b0 } = options
  const leastAlpha = count / MAX_CELLS_PER_ALPHA
  if (Math.min(alpha, alphaLonger) < leastAlpha) {
    const option = alpha < leastAlpha ? 'alpha' : 'alphaLonger'
    throw new InputError(
      `With ${count} cells the option "${option}" must be at least ${leastAlpha}. Raise it, or lower "cells".`,
    )
  }
  const width = (followUp.end - followUp.start) / count
  const priors = [
    { a0, b0: b0 / width, alpha },
    { a0: a0Longer, b0: b0Longer / width, alpha: alphaLonger },
  ]
  return {
    options: { ...options, ...settings.options, ...untied.options, alpha, b0 },
    used: followUp.all.rows.length,
    notices: [...followUp.notices, ...untied.notices, ...reachNotices(settings), ...METHOD_NOTICES[method]],
    settings,
    cells: untied.followUp.groups.map((group, g) => ({ ...tally(group, followUp.start, width, count), ...priors[g] })),
    exits: untied.followUp.groups.map(({ exit }) => exit),
    width,
    method,
  }
}
