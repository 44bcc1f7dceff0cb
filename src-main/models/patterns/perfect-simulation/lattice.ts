/** Exact Gibbs samplers for a lattice that approximates the model (van Lieshout and Stoica 2006, section 5). */
import type { Window } from '../../../geometry/window.ts'
import { type Cost, OverBudget } from '../../../inference/dominated-cftp.ts'
import { grown } from '../../../numerics/grown.ts'
import { drawIndex } from '../../../numerics/random.ts'
import type { Rng } from '../../../numerics/rng.ts'
import { cellsOfMesh } from './metropolis-hastings.ts'
import { SETTLED, UNSETTLED } from './point-grid.ts'
import type { Coupler, Process } from './process.ts'

/** The centres of the cells that lie in the window, as x and y in turn from the corner of its box. */
export function latticeSites(window: Window, mesh: number): Float64Array {
  const [xmin, ymin, xmax, ymax] = window.bounds
  const [across, up] = cellsOfMesh(window, mesh)
  const sites: number[] = []
  for (let row = 0; row < up; row++) {
    for (let column = 0; column < across; column++) {
      const x = ((column + 0.5) * (xmax - xmin)) / across
      const y = ((row + 0.5) * (ymax - ymin)) / up
      if (window.contains(xmin + x, ymin + y)) sites.push(x, y)
    }
  }
  return Float64Array.from(sites)
}

/** Each site is a point, and stands for an equal share of the window. Each step updates a uniform site. */
abstract class LatticeGibbs implements Coupler {
  protected readonly count: number
  /** The most that a site's odds of holding one class of mark, against being empty, can be. */
  protected readonly greatestOdds: number
  /** Each step's site and uniform, latest first. */
  protected sites = new Int32Array(0)
  protected uniforms = new Float64Array(0)
  private readonly budget: number

  constructor(processes: Process[], places: Float64Array, budget: number) {
    this.count = places.length / 2
    this.greatestOdds = processes[0].expected / this.count / processes[0].interaction.classes
    this.budget = budget
    for (const { grid } of processes) {
      for (let site = 0; site < this.count; site++) grid.place(site, places[2 * site], places[2 * site + 1])
    }
  }

  /** Doubling from 1 step, less the passes too short to visit every site. */
  draw(rng: Rng): Cost {
    for (let step = 0, time = 2 ** Math.ceil(Math.log2(this.count)); step < this.budget; time *= 2) {
      const steps = Math.min(time, this.budget)
      if (steps > this.sites.length) {
        this.sites = grown(this.sites, steps)
        this.uniforms = grown(this.uniforms, steps)
      }
      for (; step < steps; step++) {
        this.sites[step] = drawIndex(rng, this.count)
        this.uniforms[step] = rng()
      }
      if (this.coalescesIn(steps)) return { time: steps, jumps: steps }
    }
    throw new OverBudget()
  }

  protected abstract coalescesIn(steps: number): boolean

  protected odds({ grid, interaction }: Process, site: number, markClass: number): number {
    interaction.setClass(site, markClass)
    return this.greatestOdds * interaction.givenLower(grid, site, Number.MIN_VALUE)
  }
}

const EMPTY = -1

/** For two types that interact only with each other. In the order type 1 < empty < type 2, updates keep order. */
export class MonotoneGibbs extends LatticeGibbs {
  private readonly chains: Process[]
  private readonly states: Int8Array[]

  /** The second process is a twin of the first, for the chain that starts from the other extreme. */
  constructor(chains: [Process, Process], places: Float64Array, budget: number) {
    super(chains, places, budget)
    this.chains = chains
    this.states = chains.map(() => new Int8Array(this.count))
  }

  protected coalescesIn(steps: number): boolean {
    const [first, second] = this.chains
    second.grid.workLeft = first.grid.workLeft
    this.run(0, steps)
    this.run(1, steps)
    return this.states[0].every((state, site) => state === this.states[1][site])
  }

  /** Starts with every site holding this type. */
  private run(type: number, steps: number): void {
    const process = this.chains[type]
    const states = this.states[type].fill(type)
    const { grid, interaction } = process
    const { sites, uniforms } = this
    const surelyEmpty = 1 / (1 + this.greatestOdds)
    grid.clear()
    for (let site = 0; site < this.count; site++) {
      interaction.setClass(site, type)
      grid.insert(site, SETTLED)
    }
    for (let step = steps - 1; step >= 0; step--) {
      const site = sites[step]
      const u = uniforms[step]
      grid.remove(site)
      states[site] = EMPTY
      if (u < surelyEmpty && 1 - u < surelyEmpty) continue
      const first = this.odds(process, site, 0)
      const position = u * (first + 1 + this.odds(process, site, 1))
      if (position >= first && position < first + 1) continue
      states[site] = position < first ? 0 : 1
      interaction.setClass(site, states[site])
      grid.insert(site, SETTLED)
    }
  }
}

/** For any model. Sites whose state is not yet known lie in the upper process alone. */
export class MultigammaGibbs extends LatticeGibbs {
  private readonly process: Process
  private readonly cumulative: Float64Array

  constructor(process: Process, places: Float64Array, budget: number) {
    super([process], places, budget)
    this.process = process
    this.cumulative = new Float64Array(process.interaction.classes)
  }

  protected coalescesIn(steps: number): boolean {
    const { process, sites, uniforms, cumulative } = this
    const { grid } = process
    const surelyEmpty = 1 / (1 + this.greatestOdds * cumulative.length)
    grid.clear()
    for (let site = 0; site < this.count; site++) process.suppose(site)
    for (let step = steps - 1; step >= 0; step--) {
      const site = sites[step]
      grid.remove(site)
      if (uniforms[step] <= surelyEmpty) continue
      if (grid.hasNeighbour(site, UNSETTLED)) process.suppose(site)
      else this.update(site, uniforms[step])
    }
    return process.unsettled === 0
  }

  /** Inverts the conditional law with "empty" first, so that a small uniform means empty here too. */
  private update(site: number, uniform: number): void {
    const { process, cumulative } = this
    let total = 1
    for (let j = 0; j < cumulative.length; j++) cumulative[j] = total += this.odds(process, site, j)
    const position = uniform * total
    if (position <= 1) return
    let markClass = 0
    while (position > cumulative[markClass]) markClass++
    process.interaction.setClass(site, markClass)
    process.grid.insert(site, SETTLED)
  }
}
