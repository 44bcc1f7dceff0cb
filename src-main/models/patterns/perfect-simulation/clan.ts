/** The clan of ancestors (van Lieshout and Stoica 2006, Algorithm 2): one sweep back, one forward, and no doubling. */
import { type Cost, DominatingHistory } from '../../../inference/dominated-cftp.ts'
import type { Rng } from '../../../numerics/rng.ts'
import { SETTLED, UNSETTLED } from './point-grid.ts'
import type { Coupler, Process } from './process.ts'

/** Going back, the living members of the clan lie in one layer of the grid, and all other living points in the other. */
const [MEMBERS, STRANGERS] = [SETTLED, UNSETTLED]

export class ClanOfAncestors implements Coupler {
  private readonly process: Process
  private readonly history: DominatingHistory
  private readonly byIndex: boolean

  /** With `byIndex`, ancestors are only those that can change a birth's chance, not all within range. */
  constructor(process: Process, budget: number, byIndex: boolean) {
    this.process = process
    this.history = new DominatingHistory(process, budget)
    this.byIndex = byIndex
  }

  draw(rng: Rng): Cost {
    const { process, history } = this
    const { grid } = process
    grid.clear()
    history.restart(rng)
    for (let slot = 0; slot < history.count; slot++) grid.insert(history.alive[slot], MEMBERS)
    while (grid.sizes[MEMBERS] > 0) {
      const event = history.stepBack(rng)
      if (event < 0) {
        grid.insert(~event, STRANGERS)
        continue
      }
      if (grid.layerOf(event) === MEMBERS) this.adoptAncestors(event)
      // A stranger's birth is recorded as a death, so that the forward sweep never offers it.
      else history.events[history.jumps - 1] = ~event
      grid.remove(event)
    }

    grid.clear()
    for (let at = history.jumps - 1; at >= 0; at--) {
      const event = history.events[at]
      if (event >= 0) process.offer(event)
      else process.remove(~event)
    }
    return { time: history.time, jumps: history.jumps }
  }

  private adoptAncestors(point: number): void {
    const { grid, interaction } = this.process
    const { x, y } = grid
    const { points, count } = grid.gather(point, STRANGERS)
    for (let k = 0; k < count; k++) {
      const other = points[k]
      if (this.byIndex && !interaction.influences(point, other, x[other] - x[point], y[other] - y[point])) continue
      grid.remove(other)
      grid.insert(other, MEMBERS)
    }
  }
}
