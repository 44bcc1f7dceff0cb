/** The classical estimate of a monotone hazard (Grenander 1956): the slopes of a hull of the Nelson-Aalen curve. */
import type { Block } from '../../../contract/result.ts'
import { columnsFrom, type Row } from '../../columns.ts'
import type { Group } from '../follow-up.ts'
import { STEPS_AT_EVENTS } from '../report/classical.ts'
import { hazardAxis, type Settings, timeAxis } from '../report/settings.ts'
import { RiskSet } from '../risk-set.ts'

/** The convex minorant touches the curve just before its steps, and the concave majorant just after. */
function slopesOf(group: Group, isIncreasing: boolean): Row[] {
  const { times, events, atRisk } = new RiskSet(group)
  const [xs, ys]: number[][] = [[], []]
  const slopeFrom = (corner: number, x: number, y: number): number => (y - ys[corner]) / (x - xs[corner])
  let total = 0
  times.forEach((x, k) => {
    const rise = events[k] > 0 ? events[k] / atRisk[k] : 0
    const y = isIncreasing ? total : total + rise
    total += rise
    for (let top = xs.length - 1; top > 0; top--) {
      const turn = slopeFrom(top, x, y) - slopeFrom(top - 1, xs[top], ys[top])
      if (isIncreasing ? turn > 0 : turn < 0) break
      xs.pop()
      ys.pop()
    }
    xs.push(x)
    ys.push(y)
  })
  const series = group.name || undefined
  return xs.slice(1).map((xEnd, k) => ({ x: xs[k], xEnd, mean: slopeFrom(k, xEnd, ys[k + 1]), series }))
}

export function hullSlopes({ followUp }: Settings, isIncreasing: boolean): Block {
  const title = `Slope of the ${isIncreasing ? 'convex minorant' : 'concave majorant'} of Nelson-Aalen`
  return {
    id: 'monotone-rates',
    title,
    legend: title,
    ...STEPS_AT_EVENTS,
    placement: 'layer',
    axes: { x: timeAxis(followUp), y: hazardAxis(followUp) },
    columns: columnsFrom(followUp.groups.flatMap((group) => slopesOf(group, isIncreasing))),
  }
}
