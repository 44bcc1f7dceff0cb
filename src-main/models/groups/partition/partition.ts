/** Which cluster each row is in. Emptied clusters are kept for reuse, so that a sweep allocates nothing. */
import { drawIndex } from '../../../numerics/random.ts'
import type { Rng } from '../../../numerics/rng.ts'
import { Cluster } from './cluster.ts'
import type { Rows } from './rows.ts'

export class Partition {
  readonly rows: Rows
  readonly clusters: Cluster[] = []
  readonly clusterOf: Cluster[]
  private readonly spare: Cluster[] = []

  constructor(rows: Rows, labels: ArrayLike<number>) {
    this.rows = rows
    const byLabel = new Map<number, Cluster>()
    this.clusterOf = Array.from(labels, (label, row) => {
      const cluster = byLabel.get(label) ?? this.open()
      byLabel.set(label, cluster)
      cluster.addRow(rows, row)
      return cluster
    })
  }

  /** An empty cluster, at the end of the list. */
  open(): Cluster {
    const cluster = this.spare.pop() ?? new Cluster(this.rows)
    cluster.clear()
    cluster.position = this.clusters.push(cluster) - 1
    return cluster
  }

  /** The last cluster takes its position. */
  close(cluster: Cluster): void {
    const { clusters } = this
    const last = clusters[clusters.length - 1]
    clusters[cluster.position] = last
    last.position = cluster.position
    clusters.pop()
    this.spare.push(cluster)
  }

  /** Works out every cluster's sums afresh, which also keeps rounding from building up. */
  resum(): void {
    const { clusters, clusterOf, rows } = this
    for (const cluster of clusters) cluster.clearValues()
    for (let row = 0; row < clusterOf.length; row++) clusterOf[row].addValues(rows, row)
  }
}

/** A starting partition: each row goes to the nearest of a few rows picked at random, within its group if `apart`. */
export function scatteredLabels(rows: Rows, seedCount: number, apart: boolean, rng: Rng): Int32Array {
  const { group, start, dimension, value } = rows
  const seeds = Array.from({ length: seedCount }, () => {
    const place = new Float64Array(rows.dimensions).map(() => value[drawIndex(rng, value.length)])
    const row = drawIndex(rng, group.length)
    for (let entry = start[row]; entry < start[row + 1]; entry++) place[dimension[entry]] = value[entry]
    return place
  })
  return group.map((own, row) => {
    const distances = seeds.map((place) => {
      let total = 0
      for (let entry = start[row]; entry < start[row + 1]; entry++)
        total += (value[entry] - place[dimension[entry]]) ** 2
      return total
    })
    return distances.indexOf(Math.min(...distances)) + (apart ? own * seedCount : 0)
  })
}
