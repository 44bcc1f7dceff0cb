/**
 * A step function on a Voronoi tessellation, and its posterior density (Heikkinen and Arjas 1998, section 2).
 * Everything here is in a frame in which the domain starts at the origin and has area 1.
 */
import type { MultiPolygon } from '../../../contract/reading.ts'
import { AreaInCells } from '../../../geometry/clip.ts'
import { Neighbours, type Points } from '../../../geometry/neighbours.ts'
import { Tessellation } from '../../../geometry/tessellation.ts'
import { RIM, Tile } from '../../../geometry/tile.ts'
import { EventLists, NO_EVENT } from './event-lists.ts'

export interface CovariateGrid extends Points {
  /** Each covariate's standardised value at each point. */
  values: Float64Array[]
}

export interface Target {
  width: number
  height: number
  /** Absent when the study window is the whole domain. */
  window?: MultiPolygon
  events: Points
  /** The power of the likelihood: 1 over the dispersion. */
  power: number
  /** The prior mean number of tiles. */
  tiles: number
  /** The prior mean of the log intensity, mu. */
  centre: number
  /** beta. */
  dependence: number
  weights: 'area' | 'edge'
  /** tau^2, where it is fixed. */
  roughness?: number
  covariates?: CovariateGrid
}

export class Step extends Tile {
  /** The log intensity, eta, and its prior mean. */
  level = NaN
  mean = NaN
  /** The area in the study window, and the events there. */
  exposure = NaN
  count = 0
  firstEvent = NO_EVENT
  /** The point of the covariate grid that is nearest to the generator. */
  site = 0
  /** l_kj for each side, and their sum, which is the diagonal of Gamma. */
  weights = new Float64Array(12)
  weight = NaN
  /** The latest level asked of `intensityOf`, and its answer. */
  private knownLevel = NaN
  private knownIntensity = NaN

  /** Most levels are asked for many times. The cap keeps a wild proposal from giving 0 times infinity. */
  intensityOf(level: number): number {
    if (level !== this.knownLevel) {
      this.knownLevel = level
      this.knownIntensity = Math.exp(Math.min(level, 300))
    }
    return this.knownIntensity
  }

  override copy(other: this): void {
    super.copy(other)
    this.level = other.level
    this.mean = other.mean
    this.exposure = other.exposure
    this.count = other.count
    this.firstEvent = other.firstEvent
    this.site = other.site
    this.weight = other.weight
    this.knownLevel = other.knownLevel
    this.knownIntensity = other.knownIntensity
    if (this.weights.length < this.corners) this.weights = new Float64Array(2 * this.corners)
    for (let side = 0; side < this.corners; side++) this.weights[side] = other.weights[side]
  }

  /** By the length of each side, or by the triangle that it makes with the generator. */
  weigh(byLength: boolean): void {
    if (this.weights.length < this.corners) this.weights = new Float64Array(2 * this.corners)
    const { path, corners, weights, x, y } = this
    let total = 0
    for (let side = 0; side < corners; side++) {
      const next = side + 1 === corners ? 0 : side + 1
      const dx = path[2 * next] - path[2 * side]
      const dy = path[2 * next + 1] - path[2 * side + 1]
      weights[side] = byLength
        ? Math.sqrt(dx * dx + dy * dy)
        : ((path[2 * side] - x) * dy - (path[2 * side + 1] - y) * dx) / 2
      total += weights[side]
    }
    this.weight = total
  }
}

/** An area below this is rounding. */
const NEGLIGIBLE_AREA = 1e-14

/** The expected events in a tile. */
export function expectedIn(tile: Step, level: number): number {
  return tile.exposure * tile.intensityOf(level)
}

export class Field {
  readonly target: Target
  readonly mesh: Tessellation<Step>
  /** sigma^2. */
  variance: number
  /** sigma^2 over tau^2: the diagonal of Gamma for a typical tile. */
  readonly typicalWeight: number
  readonly coefficients: Float64Array

  private readonly lists: EventLists
  private readonly window?: AreaInCells
  private readonly sites?: Neighbours

  constructor(target: Target, roughness: number) {
    this.target = target
    this.mesh = new Tessellation(target.width, target.height, () => new Step())
    this.typicalWeight = target.weights === 'edge' ? 4 / Math.sqrt(target.tiles) : 1 / target.tiles
    this.variance = roughness * this.typicalWeight
    this.coefficients = new Float64Array(target.covariates?.values.length ?? 0)
    this.lists = new EventLists(target.events)
    this.window = target.window && new AreaInCells({ polygons: target.window })
    this.sites = target.covariates && new Neighbours(target.covariates)
  }

  /** Starts afresh from these generators, with every level at its prior mean. */
  reset({ x, y }: Points): void {
    const { mesh } = this
    mesh.clear()
    for (let i = 0; i < x.length; i++) if (mesh.insert(x[i], y[i])) mesh.commit()
    for (const tile of mesh.tiles) {
      this.complete(tile)
      tile.level = tile.mean
    }
    this.lists.reset(mesh)
  }

  /** Brings all but the levels of the drafted tiles up to date with their outlines. */
  completeDraft(): void {
    const { draft, changed, changes, edits } = this.mesh
    if (edits > 1) for (let i = 0; i < changes; i++) this.complete(draft[changed[i]])
    else this.completeSingleEdit()
    this.lists.countDraft(this.mesh)
  }

  private completeSingleEdit(): void {
    const { tiles, draft, changed, changes, removed } = this.mesh
    const edited = changed[0]
    const before = edited < tiles.length ? tiles[edited] : undefined
    const after = removed < 0 ? draft[edited] : undefined
    if (after) this.complete(after)
    // All the ground that changes hands lies in the edited tile, which is seldom on the window's boundary.
    const exposed = (before?.exposure ?? 0) + (after?.exposure ?? 0)
    const hidden = (before?.area ?? 0) + (after?.area ?? 0) - exposed
    for (let i = 1; i < changes; i++) {
      const tile = draft[changed[i]]
      tile.weigh(this.target.weights === 'edge')
      if (exposed < NEGLIGIBLE_AREA) continue
      const { area, exposure } = tiles[changed[i]]
      const onlyShrinks = before === undefined
      if (onlyShrinks && exposure < NEGLIGIBLE_AREA) continue
      const isAllExposed = hidden < NEGLIGIBLE_AREA || (onlyShrinks && area - exposure < NEGLIGIBLE_AREA)
      tile.exposure = this.window && isAllExposed ? Math.max(0, exposure + tile.area - area) : this.exposureOf(tile)
    }
  }

  commit(): void {
    this.lists.commit(this.mesh)
    this.mesh.commit()
  }

  save(): void {
    this.mesh.save()
    this.lists.save()
  }

  restore(): void {
    this.mesh.restore()
    this.lists.restore()
  }

  /** (Gamma (eta - mu))_k, among `tiles`. */
  pull(tile: Step, tiles: Step[]): number {
    const { across, weights, corners } = tile
    let others = 0
    for (let side = 0; side < corners; side++) {
      if (across[side] !== RIM) others += weights[side] * (tiles[across[side]].level - tiles[across[side]].mean)
    }
    return tile.weight * (tile.level - tile.mean) - this.target.dependence * others
  }

  /** Q = (eta - mu)' Gamma (eta - mu). */
  quadratic(): number {
    const { tiles } = this.mesh
    let total = 0
    for (const tile of tiles) total += (tile.level - tile.mean) * this.pull(tile, tiles)
    return total
  }

  logLikelihood(): number {
    let total = 0
    for (const tile of this.mesh.tiles) total += tile.count * tile.level - expectedIn(tile, tile.level)
    return total
  }

  /** The draft's log posterior less the current one, with the determinant of Gamma replaced by its diagonal's. */
  logGain(): number {
    const { tiles, draft, removed } = this.mesh
    return this.changedTerms(draft, removed) - this.changedTerms(tiles, -1)
  }

  private changedTerms(tiles: Step[], absent: number): number {
    const { mesh, variance } = this
    const { dependence, power } = this.target
    const constant = this.target.tiles ** 2 / (2 * Math.PI * variance)
    let quadratic = 0
    let logLikelihood = 0
    let logNormaliser = 0
    let product = 1
    for (let i = 0; i < mesh.changes; i++) {
      const id = mesh.changed[i]
      if (id === absent || id >= tiles.length) continue
      const tile = tiles[id]
      const { across, weights, corners, level, weight } = tile
      let others = 0
      for (let side = 0; side < corners; side++) {
        const other = across[side]
        // A pair of changed tiles is met from both ends, and any other pair from one.
        if (other !== RIM)
          others += (mesh.isChanged(other) ? 1 : 2) * weights[side] * (tiles[other].level - tiles[other].mean)
      }
      const residual = level - tile.mean
      quadratic += residual * (weight * residual - dependence * others)
      logLikelihood += tile.count * level - expectedIn(tile, level)
      product *= constant * weight
      if (product > 1e-200 && product < 1e200) continue
      logNormaliser += Math.log(product)
      product = 1
    }
    return (logNormaliser + Math.log(product) - quadratic / variance) / 2 + power * logLikelihood
  }

  private exposureOf(tile: Step): number {
    return this.window ? this.window.areaIn(tile.path, tile.corners) : tile.area
  }

  private complete(tile: Step): void {
    const { centre, covariates, weights } = this.target
    tile.weigh(weights === 'edge')
    tile.exposure = this.exposureOf(tile)
    tile.mean = centre
    if (!this.sites || !covariates) return
    this.sites.nearest(tile.x, tile.y)
    tile.site = this.sites.found[0]
    for (let c = 0; c < this.coefficients.length; c++)
      tile.mean += this.coefficients[c] * covariates.values[c][tile.site]
  }
}
