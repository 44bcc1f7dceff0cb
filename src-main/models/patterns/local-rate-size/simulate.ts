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

type Simulated = Record<'x' | 'y' | 'mark', number[]>

/** On the unit square. Offspring that stray beyond it are kept, as they must be to give the dissertation's tables. */
export function drawDesign({ simulatedEvents, concentration, clusterSpread }: Design, rng: Rng): Simulated {
  const events: Simulated = { x: [], y: [], mark: [] }
  const isClustered = clusterSpread > 0
  for (let left = drawPoisson(rng, simulatedEvents / (isClustered ? EVENTS_PER_CLUSTER : 1)); left > 0; left--) {
    const parent = [drawBeta(rng, concentration, concentration), drawBeta(rng, concentration, concentration)]
    for (let offspring = isClustered ? drawPoisson(rng, EVENTS_PER_CLUSTER) : 1; offspring > 0; offspring--) {
      const u = parent[0] + clusterSpread * drawNormal(rng)
      const v = parent[1] + clusterSpread * drawNormal(rng)
      events.x.push(u)
      events.y.push(v)
      events.mark.push(drawExponential(rng) / thetaAt(u, v))
    }
  }
  return events
}

/** The design stretched over the box around the window, less the events outside the window. */
export function simulateEvents(window: Window, design: Design, rng: Rng): Simulated {
  const [x0, y0, x1, y1] = window.bounds
  const drawn = drawDesign(design, rng)
  const x = drawn.x.map((u) => x0 + u * (x1 - x0))
  const y = drawn.y.map((v) => y0 + v * (y1 - y0))
  const isInside = x.map((at, i) => window.contains(at, y[i]))
  const inside = (values: number[]): number[] => values.filter((_, i) => isInside[i])
  return { x: inside(x), y: inside(y), mark: inside(drawn.mark) }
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
