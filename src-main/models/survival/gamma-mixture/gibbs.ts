/** The Gibbs sampler for the latent rises and c, beta and z, with the gamma processes integrated out. */
import { sliceStep } from '../../../inference/slice.ts'
import { drawGamma, drawNormal, drawWeighted } from '../../../numerics/random.ts'
import type { Rng } from '../../../numerics/rng.ts'
import { type Cluster, type Mixture, SHARED, shareOfMass, type State } from './mixture.ts'

const LOG_BETA_WIDTH = 3

interface LiveCluster extends Cluster {
  /** Its earliest event, and the only group's component that could own it (SHARED if it mixes groups). */
  limit: number
  only: number
}

export class Gibbs implements State {
  c: number
  beta: number
  z: number
  readonly clusters: LiveCluster[] = []
  private readonly mixture: Mixture
  private readonly rng: Rng
  private readonly clusterOf: (LiveCluster | undefined)[]
  private readonly weights: Float64Array
  /** At the current beta: each component's W, and J at z = 0 and z = 1. */
  private readonly tables: Float64Array[]
  private pooledExponent = 0
  private apartExponent = 0

  /** The first sweep seats the events. */
  constructor(mixture: Mixture, rng: Rng) {
    this.mixture = mixture
    this.rng = rng
    this.c = mixture.c.fixed ?? Math.exp(1 + drawNormal(rng))
    this.beta = mixture.beta.fixed ?? Math.exp(1 + drawNormal(rng))
    this.z = mixture.z ?? rng()
    this.clusterOf = mixture.events.map(() => undefined)
    this.tables = mixture.components.map(({ edges }) => new Float64Array(edges.length))
    this.weights = new Float64Array(mixture.events.length + 2)
    this.tabulate()
  }

  /** Moving beta costs the most and is needed the least, so some sweeps may leave it. */
  sweep(movesBeta: boolean = true): void {
    const floor = this.mixture.scale / this.beta
    this.seatEvents(floor)
    for (const cluster of this.clusters) {
      this.movePlace(cluster, floor)
      this.moveOwner(cluster, floor)
    }
    if (movesBeta && this.mixture.beta.fixed === undefined) this.moveBeta()
    this.moveMass()
  }

  /** Each event joins a rise before it that its group feels, or opens a new one, shared or its group's own. */
  private seatEvents(floor: number): void {
    const { rng, clusters, clusterOf, tables, weights, c, z } = this
    const { components, events } = this.mixture
    for (const cluster of clusters) cluster.limit = Infinity
    for (let i = 0; i < events.length; i++) {
      const { time, own, ownEdge, sharedEdge } = events[i]
      const left = clusterOf[i]
      if (left && --left.size === 0) clusters.splice(clusters.indexOf(left), 1)
      const count = clusters.length
      for (let j = 0; j < count; j++) {
        const { place, size, owner, exposure } = clusters[j]
        weights[j] = place <= time && (owner === SHARED || owner === own) ? size / (floor + exposure) : 0
      }
      weights[count] = c * (1 - z) * tables[SHARED][sharedEdge]
      weights[count + 1] = c * z * tables[own][ownEdge]
      const choice = drawWeighted(rng, weights, count + 2)
      if (choice >= count) {
        const owner = choice === count ? SHARED : own
        const place = components[owner].drawPlace(rng, floor, tables[owner], choice === count ? sharedEdge : ownEdge)
        const exposure = components[owner].exposureAfter(place)
        clusters.push({ place, size: 0, owner, exposure, limit: Infinity, only: own })
      }
      const joined = (clusterOf[i] = clusters[Math.min(choice, count)])
      joined.size++
      joined.only = joined.limit === Infinity || joined.only === own ? own : SHARED
      joined.limit = Math.min(joined.limit, time)
    }
  }

  /** Without this a large cluster would hardly ever move. */
  private movePlace(cluster: LiveCluster, floor: number): void {
    const { base, components } = this.mixture
    const { size, limit } = cluster
    const component = components[cluster.owner]
    const logDensity = (place: number): number =>
      place > limit
        ? -Infinity
        : Math.log(base.density(place)) - size * Math.log(floor + component.exposureAfter(place))
    cluster.place = sliceStep(this.rng, cluster.place, logDensity, Math.min(limit, base.quantile(1)))
    cluster.exposure = component.exposureAfter(cluster.place)
  }

  private moveOwner(cluster: LiveCluster, floor: number): void {
    const { only, place, size } = cluster
    if (only === SHARED || this.z === 0 || this.z === 1) return
    const shared = this.mixture.components[SHARED].exposureAfter(place)
    const own = this.mixture.components[only].exposureAfter(place)
    const oddsOfShared = ((1 - this.z) / this.z) * ((floor + own) / (floor + shared)) ** size
    const isOwn = this.rng() * (1 + oddsOfShared) < 1
    cluster.owner = isOwn ? only : SHARED
    cluster.exposure = isOwn ? own : shared
  }

  /** The log of exp(-c J) c^K, with c integrated out. That removes the ridge along which c times beta is constant. */
  private logLaplace(exponent: number): number {
    const { fixed, shape, rate } = this.mixture.c
    return fixed === undefined ? -(shape + this.clusters.length) * Math.log(rate + exponent) : -fixed * exponent
  }

  /** J, the Laplace exponent of all the components for each unit of c. */
  private exponentAt(beta: number, z: number): number {
    const { components, scale } = this.mixture
    return components.reduce((total, component, owner) => {
      const share = shareOfMass(owner, z)
      return share > 0 ? total + share * component.laplaceExponent(scale / beta) : total
    }, 0)
  }

  private moveBeta(): void {
    const { scale, beta: prior } = this.mixture
    const logDensity = (logBeta: number): number => {
      const beta = Math.exp(logBeta)
      let total = prior.shape * logBeta - prior.rate * beta + this.logLaplace(this.exponentAt(beta, this.z))
      for (const { size, exposure } of this.clusters) total -= size * Math.log(scale / beta + exposure)
      return total
    }
    this.beta = Math.exp(sliceStep(this.rng, Math.log(this.beta), logDensity, LOG_BETA_WIDTH))
    this.tabulate()
  }

  private tabulate(): void {
    const { components, scale } = this.mixture
    components.forEach((component, owner) => component.tabulate(scale / this.beta, this.tables[owner]))
    this.pooledExponent = this.exponentAt(this.beta, 0)
    this.apartExponent = this.exponentAt(this.beta, 1)
  }

  /** Draws c last, as the moves of beta and z have integrated it out. */
  private moveMass(): void {
    const { rng, clusters } = this
    const { c, z } = this.mixture
    const exponent = (share: number): number => (1 - share) * this.pooledExponent + share * this.apartExponent
    if (z === undefined) {
      const shared = clusters.filter(({ owner }) => owner === SHARED).length
      const logDensity = (share: number): number =>
        share <= 0 || share >= 1
          ? -Infinity
          : (clusters.length - shared) * Math.log(share) +
            shared * Math.log1p(-share) +
            this.logLaplace(exponent(share))
      this.z = sliceStep(rng, this.z, logDensity, 1)
    }
    if (c.fixed === undefined) this.c = drawGamma(rng, c.shape + clusters.length) / (c.rate + exponent(this.z))
  }
}
