/** One chain of the Voronoi model. */
import type { Points } from '../../../geometry/neighbours.ts'
import type { Kernel } from '../../../inference/sampler.ts'
import { drawExponential, drawIndex, drawNormal, drawPoisson } from '../../../numerics/random.ts'
import type { Rng } from '../../../numerics/rng.ts'
import { Determinant } from './determinant.ts'
import { expectedIn, Field, type Target } from './field.ts'
import { Jumps } from './jumps.ts'
import { Knots } from './knots.ts'
import { glideLevels, updateCoefficient, updateRoughness, walkLevel } from './levels.ts'
import { packSurface } from './surfaces.ts'

/** The shares of local moves that are jumps (births or deaths) and shifts. The rest zoom or change levels. */
const JUMPS = 0.5
const SHIFTS = 0.25
const LEVELS_PER_MOVE = 4

/** Local moves in one iteration. */
export function movesPerIteration({ tiles }: Target): number {
  return Math.ceil(1.5 * Math.min(tiles, 150)) + 18
}

export class VoronoiKernel implements Kernel {
  readonly field: Field
  readonly jumps: Jumps
  readonly determinant = new Determinant()

  private readonly rng: Rng
  private readonly watched: Points
  private readonly knots: Knots
  /** The determinant's remainder for the current tiles, and about what one more tile adds to it. */
  private remainder?: number
  private remainderPerTile = 0
  /**
   * Whether the next jump is a birth. It turns only when one is refused, so the number of tiles travels in runs rather
   * than by a random walk (a lifted chain).
   */
  private isGrowing: boolean

  /** The log intensity is recorded at each of `watched`. */
  constructor(target: Target, watched: Points, rng: Rng) {
    this.rng = rng
    this.watched = watched
    this.isGrowing = rng() < 0.5
    this.knots = new Knots(target)
    this.field = new Field(target, target.roughness ?? 0.1 * Math.exp(drawNormal(rng)))
    this.jumps = new Jumps(this.field)
    const count = Math.max(1, drawPoisson(rng, target.tiles))
    const across = (length: number): Float64Array => Float64Array.from({ length: count }, () => length * rng())
    this.field.reset({ x: across(target.width), y: across(target.height) })
    for (const tile of this.field.mesh.tiles)
      tile.level += Math.log((1 + target.power * tile.count) / (1 + target.power * expectedIn(tile, tile.mean)))
  }

  step(adapting: boolean): void {
    const { field, rng } = this
    const { roughness, covariates } = field.target
    this.retile(adapting)
    for (let round = 0; round < 2; round++) {
      glideLevels(field, rng)
      if (roughness === undefined) updateRoughness(field, rng)
      covariates?.values.forEach((values, index) => updateCoefficient(field, index, values, rng))
    }
  }

  /** In the order of `quantitiesOf`. */
  record(values: Float64Array): void {
    const { field, watched } = this
    const { mesh } = field
    values.set([
      mesh.tiles.reduce((total, tile) => total + expectedIn(tile, tile.level), 0),
      mesh.tiles.length,
      field.logLikelihood(),
      ...(field.target.roughness === undefined ? [field.variance / field.typicalWeight] : []),
      ...field.coefficients,
      ...watched.x.map((x, i) => mesh.tiles[mesh.locate(x, watched.y[i])].level),
    ])
  }

  snapshot(): Float64Array {
    return packSurface(this.field.mesh.tiles)
  }

  /**
   * A surrogate transition (Liu 2001, section 9.4). A run of local moves, each picked at random, is reversible (with
   * `isGrowing` turned) for a posterior whose determinant is approximated tile by tile. The run is kept or undone as a
   * whole on what that left out, so the chain has the exact determinant, and pays for it once a run.
   */
  private retile(adapting: boolean): void {
    const { field, determinant } = this
    const { tiles } = field.mesh
    const before = (this.remainder ??= determinant.logRemainder(field))
    const count = tiles.length
    if (adapting) this.remainderPerTile += 0.2 * (before / count - this.remainderPerTile)
    const wasGrowing = this.isGrowing
    field.save()
    for (let move = movesPerIteration(field.target); move > 0; move--) this.moveLocally()
    const after = determinant.logRemainder(field)
    const logRatio = (after - before - this.remainderPerTile * (tiles.length - count)) / 2
    if (this.accepts(logRatio)) this.remainder = after
    else {
      field.restore()
      this.turnFrom(wasGrowing)
    }
  }

  private moveLocally(): void {
    const { field, jumps, rng } = this
    const { tiles } = field.mesh
    const choice = rng()
    if (choice < JUMPS) {
      if (!this.jump()) this.turnFrom(this.isGrowing)
    } else if (choice < JUMPS + SHIFTS) {
      const id = drawIndex(rng, tiles.length)
      // From a tenth of a tile's width to a whole one, since sharp edges allow only short steps.
      const reach = 10 ** -rng() / Math.sqrt(tiles.length)
      this.settle(jumps.shift(id, tiles[id].x + reach * (2 * rng() - 1), tiles[id].y + reach * (2 * rng() - 1)), 0)
    } else if (choice < JUMPS + SHIFTS + this.knots.share) {
      const knot = this.knots.draw(rng)
      this.settle(jumps.zoom(this.knots.x[knot], this.knots.y[knot], 2 + drawIndex(rng, 6), 1.2 * (rng() - 0.5)), 0)
    } else {
      for (let i = 0; i < LEVELS_PER_MOVE; i++) walkLevel(field, tiles[drawIndex(rng, tiles.length)], rng)
    }
  }

  private turnFrom(wasGrowing: boolean): void {
    this.isGrowing = !wasGrowing
  }

  private jump(): boolean {
    const { jumps, rng } = this
    const { tiles, width, height } = this.field.mesh
    if (!this.isGrowing) return tiles.length > 1 && this.settle(jumps.death(drawIndex(rng, tiles.length)), -1)
    const u = rng()
    return this.settle(jumps.birth(width * rng(), height * rng(), Math.log(u / (1 - u))), 1)
  }

  private settle(logRatio: number | undefined, tilesGained: number): boolean {
    if (logRatio === undefined) return false
    const isAccepted = this.accepts(logRatio + (tilesGained * this.remainderPerTile) / 2)
    if (isAccepted) this.field.commit()
    else this.field.mesh.discard()
    return isAccepted
  }

  private accepts(logRatio: number): boolean {
    if (Number.isNaN(logRatio)) throw new Error('A move of the tiles has a ratio of NaN.')
    return logRatio >= 0 || -drawExponential(this.rng) < logRatio
  }
}
