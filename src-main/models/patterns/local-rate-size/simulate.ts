/** The marked Poisson and cluster processes of Huang (2014, 4.5), on the unit square or stretched over a window. */
import type { Block } from '../../../contract/result.ts'
import type { Window } from '../../../geometry/window.ts'
import { drawBeta, drawExponential, drawNormal, drawPoisson } from '../../../numerics/random.ts'
import type { Rng } from '../../../numerics/rng.ts'
import type { LocalOptions } from './options.ts'

const EVENTS_PER_CLUSTER = 4

export type Design = Pick<LocalOptions, 'simulatedEvents' | 'concentration' | 'clusterSpread'>

/** (4.30), with 0.3 for the 3 that is printed: only that gives the stated maximum of 5.294, and the tables. */
function thetaAt(u: number, v: number): number {
  return Math.exp(((u - 0.5) ** 2 + (v - 0.5) ** 2) / 0.3)
}

export function simulateEvents(window: Window, design: Design, rng: Rng): Record<'x' | 'y' | 'mark', number[]> {
  const { simulatedEvents, concentration, clusterSpread } = design
  const [x0, y0, x1, y1] = window.bounds
  const events = { x: [] as number[], y: [] as number[], mark: [] as number[] }
  const add = (u: number, v: number): void => {
    const [x, y] = [x0 + u * (x1 - x0), y0 + v * (y1 - y0)]
    if (!window.contains(x, y)) return
    events.x.push(x)
    events.y.push(y)
    events.mark.push(drawExponential(rng) / thetaAt(u, v))
  }
  const isClustered = clusterSpread > 0
  for (let left = drawPoisson(rng, simulatedEvents / (isClustered ? EVENTS_PER_CLUSTER : 1)); left > 0; left--) {
    const [u, v] = [drawBeta(rng, concentration, concentration), drawBeta(rng, concentration, concentration)]
    for (let offspring = isClustered ? drawPoisson(rng, EVENTS_PER_CLUSTER) : 1; offspring > 0; offspring--)
      add(u + clusterSpread * drawNormal(rng), v + clusterSpread * drawNormal(rng))
  }
  return events
}

export function simulatedBlock(window: Window, design: Design, rng: Rng): Block {
  return {
    id: 'simulated',
    title: `Simulated ${design.clusterSpread > 0 ? 'clustered' : 'independent'} events`,
    caption:
      'Sizes are exponential from 0, with mean 1 in the middle and 0.19 at the corners. They owe nothing to the data.',
    kind: 'points',
    columns: simulateEvents(window, design, rng),
    channels: { value: 'mark' },
    axes: { value: { label: 'Size' } },
    keepAs: 'points',
  }
}
