/**
 * The birth and death of a tile, keeping the integral of the log intensity (Heikkinen and Arjas 1998, section 3), and
 * moves of generators. Each drafts its change and returns its log ratio, as `Field.logGain` has the determinant.
 */
import { RIM } from '../../../geometry/tile.ts'
import { expectedIn, type Field, type Step } from './field.ts'

/** A logistic law with this scale for each standard deviation covers a normal one well. */
const SCALE_PER_SD = 0.6
/** Newton's step overshoots where a tile has far more events than its level expects. */
const LONGEST_STEP = 3
/** The logarithm of a smaller area would be swayed by rounding. */
const LEAST_EXPOSURE = 1e-10

export class Jumps {
  /** The logistic law of the offset in the latest birth or death. */
  location = NaN
  scale = NaN

  private readonly field: Field
  /** How fast the level of each changed tile of the larger tessellation rises with the offset, by its number. */
  private slopes = new Float64Array(64)

  constructor(field: Field) {
    this.field = field
  }

  /** `standard` is a standard logistic draw. Nothing is drafted where the ratio is undefined. */
  birth(x: number, y: number, standard: number): number | undefined {
    const { field } = this
    const { tiles, draft, changed } = field.mesh
    if (!field.mesh.insert(x, y)) return undefined
    field.completeDraft()
    const { changes } = field.mesh
    const logJacobian = this.findSlopes(tiles, draft)
    const base = this.baseLevel(tiles, draft)
    draft[changed[0]].level = base
    for (let i = 1; i < changes; i++) {
      const id = changed[i]
      draft[id].level += this.slopes[id] * (base - tiles[id].level)
    }
    this.fitOffset(draft, 0)
    const offset = this.location + this.scale * standard
    for (let i = 0; i < changes; i++) draft[changed[i]].level += this.slopes[changed[i]] * offset
    // A death picks one of the larger state's tiles, and a birth has density 1 in the domain.
    return field.logGain() + logJacobian - Math.log(draft.length) - this.logDensity(offset)
  }

  death(dead: number): number {
    const { field } = this
    const { tiles, draft, changed } = field.mesh
    field.mesh.remove(dead)
    field.completeDraft()
    const logJacobian = this.findSlopes(draft, tiles)
    for (let i = 1; i < field.mesh.changes; i++) {
      const heir = draft[changed[i]]
      heir.level += (1 - tiles[changed[i]].area / heir.area) * (tiles[dead].level - heir.level)
    }
    const offset = tiles[dead].level - this.baseLevel(draft, tiles)
    this.fitOffset(tiles, offset)
    return field.logGain() - logJacobian + Math.log(tiles.length) + this.logDensity(offset)
  }

  shift(id: number, x: number, y: number): number | undefined {
    const { field } = this
    if (!field.mesh.move(id, x, y)) return undefined
    field.completeDraft()
    this.followExposures()
    return field.logGain()
  }

  /**
   * Scales the `count` generators nearest to a place about it. A tight knot of events draws a ring of generators round
   * it, whose size would otherwise change only by many small shifts.
   */
  zoom(x: number, y: number, count: number, logFactor: number): number | undefined {
    const { field } = this
    const { tiles } = field.mesh
    if (count > tiles.length) return undefined
    const factor = Math.exp(logFactor)
    const ascending = this.leastDistances(x, y, count + 1)
    const furthest = ascending[count - 1]
    // The reverse move must pick the same generators.
    if (furthest * Math.max(1, factor ** 2) >= ascending[count]) return undefined
    for (let id = 0; id < tiles.length; id++) {
      if (tiles[id].squaredDistanceTo(x, y) > furthest) continue
      if (!field.mesh.move(id, x + factor * (tiles[id].x - x), y + factor * (tiles[id].y - y))) return undefined
    }
    field.completeDraft()
    this.followExposures()
    return field.logGain() + 2 * count * logFactor
  }

  /** The squared distances to the nearest generators, ascending, and Infinity where there are no more. */
  private leastDistances(x: number, y: number, count: number): number[] {
    const least = new Array<number>(count).fill(Infinity)
    for (const tile of this.field.mesh.tiles) {
      const distance = tile.squaredDistanceTo(x, y)
      let at = count - 1
      if (distance >= least[at]) continue
      for (; at > 0 && least[at - 1] > distance; at--) least[at] = least[at - 1]
      least[at] = distance
    }
    return least
  }

  /** Levels follow their tiles' observed densities as far as data outweigh the prior. The reverse move undoes it. */
  private followExposures(): void {
    const { mesh, variance, target } = this.field
    for (let i = 0; i < mesh.changes; i++) {
      const before = mesh.tiles[mesh.changed[i]]
      const after = mesh.draft[mesh.changed[i]]
      if (!(Math.min(before.exposure, after.exposure) > LEAST_EXPOSURE && before.count * after.count > 0)) continue
      const data = target.power * (before.count + after.count)
      const share = data / (data + (before.weight + after.weight) / variance)
      after.level += share * Math.log((after.count * before.exposure) / (before.count * after.exposure))
    }
  }

  /** Returns the log Jacobian of the birth. */
  private findSlopes(smaller: Step[], larger: Step[]): number {
    const { changed, changes } = this.field.mesh
    if (this.slopes.length < larger.length) this.slopes = new Float64Array(2 * larger.length)
    this.slopes[changed[0]] = 1
    let jacobian = 1
    for (let i = 1; i < changes; i++) {
      const ratio = smaller[changed[i]].area / larger[changed[i]].area
      this.slopes[changed[i]] = 1 - ratio
      jacobian *= ratio
    }
    return Math.log(jacobian)
  }

  /** The mean level, in the smaller tessellation, of the ground that the extra tile covers. */
  private baseLevel(smaller: Step[], larger: Step[]): number {
    const { changed, changes } = this.field.mesh
    let total = 0
    for (let i = 1; i < changes; i++) {
      const { area, level } = smaller[changed[i]]
      total += (area - larger[changed[i]].area) * level
    }
    return total / larger[changed[0]].area
  }

  /** Fits the law to the offset's posterior by one step of Newton's method from 0. `larger` stands at `offset`. */
  private fitOffset(larger: Step[], offset: number): void {
    const { field, slopes } = this
    const { mesh, variance } = field
    const { power, dependence } = field.target
    let gradient = 0
    let curvature = 0
    for (let i = 0; i < mesh.changes; i++) {
      const tile = larger[mesh.changed[i]]
      const slope = slopes[mesh.changed[i]]
      let stiffness = tile.weight * slope
      for (let side = 0; side < tile.corners; side++) {
        const other = tile.across[side]
        if (other !== RIM && mesh.isChanged(other)) stiffness -= dependence * tile.weights[side] * slopes[other]
      }
      const expected = expectedIn(tile, tile.level - slope * offset)
      const pull = field.pull(tile, larger) - stiffness * offset
      gradient += slope * (power * (tile.count - expected) - pull / variance)
      curvature += slope * (power * expected * slope + stiffness / variance)
    }
    this.location = Math.max(-LONGEST_STEP, Math.min(LONGEST_STEP, gradient / curvature))
    this.scale = SCALE_PER_SD / Math.sqrt(curvature)
  }

  private logDensity(offset: number): number {
    const distance = Math.abs(offset - this.location) / this.scale
    return -distance - Math.log(this.scale * (1 + Math.exp(-distance)) ** 2)
  }
}
