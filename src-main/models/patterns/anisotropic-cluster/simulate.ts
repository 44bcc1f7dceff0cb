/** Draws from the general model (Pavlovičová 2024, sections 1.3 and 1.4). */
import type { Points } from '../../../geometry/neighbours.ts'
import type { Position } from '../../../geometry/rings.ts'
import type { Window } from '../../../geometry/window.ts'
import { drawPoisson } from '../../../numerics/random.ts'
import type { Rng } from '../../../numerics/rng.ts'
import type { Domain } from './domain.ts'
import { Ellipse } from './ellipse.ts'
import type { Parameters } from './sampler.ts'
import { ellipseAt, type Problem } from './state.ts'

export interface ClusterLaw {
  /** Centres per square unit of the plane, which is nowhere above `greatestKappa`. */
  kappa(x: number, y: number): number
  greatestKappa: number
  alpha(x: number, y: number): number
  ellipse(x: number, y: number): Ellipse
}

export interface Simulated extends Points {
  /** Each event's position in `centres`. */
  cluster: number[]
  /** Those with an event in the window. */
  centres: Position[]
}

export function simulateClusters(window: Window, domain: Domain, law: ClusterLaw, rng: Rng): Simulated {
  const [x, y, cluster]: number[][] = [[], [], []]
  const centres: Position[] = []
  const place: Position = [0, 0]
  for (let left = drawPoisson(rng, law.greatestKappa * domain.area); left > 0; left--) {
    domain.draw(rng, place)
    const [atX, atY] = place
    if (rng() * law.greatestKappa > law.kappa(atX, atY)) continue
    const ellipse = law.ellipse(atX, atY)
    for (let events = drawPoisson(rng, law.alpha(atX, atY)); events > 0; events--) {
      ellipse.draw(rng, atX, atY, 1, place)
      if (!window.contains(place[0], place[1])) continue
      x.push(place[0])
      y.push(place[1])
      cluster.push(centres.length)
    }
    if (cluster.at(-1) === centres.length) centres.push([atX, atY])
  }
  return { x: Float64Array.from(x), y: Float64Array.from(y), cluster, centres }
}

/** A new pattern, with new centres, from one draw of the parameters. */
export function replicate(problem: Problem, { kappa, alpha, shape }: Parameters, rng: Rng): Simulated {
  const ellipse = new Ellipse()
  const law: ClusterLaw = {
    kappa: () => kappa,
    greatestKappa: kappa,
    alpha: () => alpha,
    ellipse: (x, y) => ellipseAt(problem, shape, x, y, ellipse),
  }
  return simulateClusters(problem.events.window, problem.domain, law, rng)
}
