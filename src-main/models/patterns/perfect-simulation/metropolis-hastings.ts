/** Exact Metropolis-Hastings on cells (van Lieshout and Stoica 2006, Algorithm 3). */
import { isRectangle } from '../../../geometry/nearby-edges.ts'
import type { Window } from '../../../geometry/window.ts'
import { type Cost, OverBudget } from '../../../inference/dominated-cftp.ts'
import { grown } from '../../../numerics/grown.ts'
import { drawIndex } from '../../../numerics/random.ts'
import type { Rng } from '../../../numerics/rng.ts'
import { ABSENT, SETTLED, UNSETTLED } from './point-grid.ts'
import type { Coupler, Process } from './process.ts'

const NONE = -1

/** Nearly square cells across and up the window's box, `mesh` of them along its longer side. */
export function cellsOfMesh({ bounds: [xmin, ymin, xmax, ymax] }: Window, mesh: number): [number, number] {
  const longer = Math.max(xmax - xmin, ymax - ymin)
  const along = (length: number): number => Math.max(1, Math.ceil((mesh * length) / longer - 1e-6))
  return [along(xmax - xmin), along(ymax - ymin)]
}

/** In a polygon, mesh² equal shares stand in for cells: a point's share is a mark, independent of its place. */
export function exactCells(window: Window, mesh: number): [number, number] {
  return isRectangle(window) ? cellsOfMesh(window, mesh) : [mesh, mesh]
}

/** The coarsest mesh on which deaths are always accepted: no cell expects more points than the odds of a birth. */
export function leastMesh(window: Window, expected: number, birthProbability: number): number {
  const needed = (expected * (1 - birthProbability)) / birthProbability
  for (let mesh = Math.max(1, Math.floor(Math.sqrt(needed))); ; mesh++) {
    const [across, up] = exactCells(window, mesh)
    if (across * up >= needed * (1 - 1e-12)) return mesh
  }
}

export interface CellSettings {
  cells: [across: number, up: number]
  birthProbability: number
  budget: number
}

export class ExactMetropolisHastings implements Coupler {
  private readonly process: Process
  private readonly settings: CellSettings
  private readonly odds: number
  /** The dominating chain at the earliest time reached: a list of points for each cell. */
  private readonly heads: Int32Array
  private readonly sizes: Int32Array
  private next = new Int32Array(0)
  private cellOf = new Int32Array(0)
  private created = 0
  /** Latest first. A birth is its point. A death is the cell's points, last to die first, then minus their number. */
  private log = new Int32Array(0)
  private logged = 0
  /** Each cell's count in the upper and lower processes. */
  private readonly inUpper: Int32Array
  private readonly inLower: Int32Array

  constructor(process: Process, settings: CellSettings) {
    const cells = settings.cells[0] * settings.cells[1]
    this.process = process
    this.settings = settings
    this.odds = settings.birthProbability / (1 - settings.birthProbability)
    this.heads = new Int32Array(cells)
    this.sizes = new Int32Array(cells)
    this.inUpper = new Int32Array(cells)
    this.inLower = new Int32Array(cells)
  }

  /** The time is in steps. Jumps leave out the deaths proposed in empty cells. */
  draw(rng: Rng): Cost {
    const { heads, sizes, process } = this
    const { birthProbability } = this.settings
    process.clear()
    heads.fill(NONE)
    sizes.fill(0)
    this.created = this.logged = 0
    for (let cell = 0; cell < heads.length; cell++) while (rng() < this.odds) this.add(cell, rng)
    let jumps = 0
    for (let step = 0, time = 1; ; time *= 2) {
      for (; step < time; step++) {
        const cell = drawIndex(rng, heads.length)
        if (rng() < birthProbability) this.logDeath(cell, rng)
        else if (sizes[cell] === 0) continue
        else this.logBirth(cell, rng)
        jumps++
      }
      this.replay()
      if (process.unsettled === 0) return { time, jumps }
    }
  }

  replay(watch?: () => void): void {
    const { process, heads, next, log, cellOf, inUpper, inLower } = this
    process.clear()
    inUpper.set(this.sizes)
    inLower.fill(0)
    for (const head of heads) for (let point = head; point !== NONE; point = next[point]) process.suppose(point)
    // A birth is accepted when W <= |K_i| lambda / (p (1 + n_i)). Lambda is here a share of its bound.
    const scale = (this.odds * heads.length) / process.expected
    for (let at = this.logged - 1; at >= 0; at--) {
      watch?.()
      const event = log[at]
      if (event < 0) {
        this.die(at - 1, at + event)
        at += event
        continue
      }
      const cell = cellOf[event]
      const needed = scale * process.uniforms[event]
      process.admit(event, needed * (1 + inLower[cell]), needed * (1 + inUpper[cell]))
      const layer = process.grid.layerOf(event)
      if (layer !== ABSENT) inUpper[cell]++
      if (layer === SETTLED) inLower[cell]++
    }
  }

  /** Each process loses its own first point in the stored order, whether or not the dominating chain's is among them. */
  private die(first: number, last: number): void {
    const { log } = this
    const { grid } = this.process
    const cell = this.cellOf[log[first]]
    let hasUpperLost = false
    for (let at = first; at >= last; at--) {
      const point = log[at]
      const layer = grid.layerOf(point)
      if (layer === ABSENT || (hasUpperLost && layer === UNSETTLED)) continue
      grid.remove(point)
      if (hasUpperLost) grid.insert(point, UNSETTLED)
      else this.inUpper[cell]--
      hasUpperLost = true
      if (layer !== SETTLED) continue
      this.inLower[cell]--
      return
    }
  }

  /** Going back, a new point. The cell's other points are ranked after it at random. */
  private logDeath(cell: number, rng: Rng): void {
    const start = this.logged
    for (let point = this.heads[cell]; point !== NONE; point = this.next[point]) {
      this.record(point)
      const slot = start + drawIndex(rng, this.logged - start)
      this.log[this.logged - 1] = this.log[slot]
      this.log[slot] = point
    }
    this.record(this.add(cell, rng))
    this.record(-this.sizes[cell])
  }

  /** Going back, a uniform point of the cell leaves. */
  private logBirth(cell: number, rng: Rng): void {
    const { heads, next } = this
    let before = NONE
    let point = heads[cell]
    for (let skip = drawIndex(rng, this.sizes[cell]--); skip > 0; skip--) {
      before = point
      point = next[point]
    }
    if (before === NONE) heads[cell] = next[point]
    else next[before] = next[point]
    this.record(point)
  }

  private record(entry: number): void {
    if (this.logged >= this.settings.budget) throw new OverBudget()
    if (this.logged === this.log.length) this.log = grown(this.log, this.logged + 1)
    this.log[this.logged++] = entry
  }

  private add(cell: number, rng: Rng): number {
    const { process } = this
    const point = this.created++
    if (point >= this.settings.budget) throw new OverBudget()
    if (point === this.next.length) {
      this.next = grown(this.next, point + 1)
      this.cellOf = grown(this.cellOf, point + 1)
    }
    if (process.isRectangle) {
      const { cells } = this.settings
      const x = (((cell % cells[0]) + rng()) * process.width) / cells[0]
      const y = ((Math.floor(cell / cells[0]) + rng()) * process.height) / cells[1]
      process.createAt(point, x, y, rng)
    } else process.create(point, rng)
    this.cellOf[point] = cell
    this.next[point] = this.heads[cell]
    this.heads[cell] = point
    this.sizes[cell]++
    return point
  }
}
