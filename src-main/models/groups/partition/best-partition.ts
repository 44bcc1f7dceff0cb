/**
 * One partition to stand for the posterior: a local minimum of the expected variation of information (Wade and
 * Ghahramani 2018), reached from the best of the draws by moving rows and merging clusters. It works on contingency
 * tables, never on pairs of rows.
 */
import { evenlySpaced } from '../../../inference/thinning.ts'
import { grown } from '../../../numerics/grown.ts'
import { sizesOf } from './rows.ts'

const MAX_DRAWS = 1000
const LEAST_DRAWS = 10
/** Draws times the rows, or times the square of the number of clusters. */
const BUDGET = 1_000_000
/** Only so many of the largest clusters are compared in pairs. */
const MAX_PAIRED = 20
const CANDIDATES = 24
const POLISHED = 3
const MAX_PASSES = 20
const LEAST_GAIN = 1e-9

export interface BestPartition {
  /** For each row, from 0 for the largest cluster. */
  labels: Int32Array
  sizes: Int32Array
  /** For each row, how often its drawn cluster has more rows of its best cluster than of any other. */
  certainty: Float64Array
  /** For two of the largest clusters, the chance that a row of one and a row of the other are together. Null for a lone row. */
  together: (number | null)[][]
}

/** The clusters of all the draws, numbered as one list of cells. */
class Drawn {
  readonly rowCount: number
  readonly draws: number
  /** Row after row, its cell in each draw. */
  readonly cellOf: Int32Array
  readonly cells: number
  /** x log x. */
  readonly entropy: Float64Array
  readonly joiningCost: number

  constructor(partitions: ArrayLike<number>[], joiningCost: number) {
    this.joiningCost = joiningCost
    this.rowCount = partitions[0].length
    this.draws = partitions.length
    this.cellOf = new Int32Array(this.rowCount * this.draws)
    let first = 0
    partitions.forEach((labels, draw) => {
      for (let row = 0; row < labels.length; row++) this.cellOf[row * this.draws + draw] = first + labels[row]
      first += sizesOf(labels).length
    })
    this.cells = first
    this.entropy = new Float64Array(this.rowCount + 2).map((_, x) => (x === 0 ? 0 : x * Math.log(x)))
  }
}

/** A partition with its counts in every cell. Its last cluster is always empty, for a row to move to. */
class Candidate {
  readonly labels: Int32Array
  sizes: Int32Array
  readonly counts: Int32Array[]
  private readonly drawn: Drawn

  constructor(drawn: Drawn, labels: ArrayLike<number>) {
    this.drawn = drawn
    this.labels = Int32Array.from(labels)
    const clusters = sizesOf(labels).length + 1
    this.sizes = new Int32Array(clusters)
    this.counts = Array.from({ length: clusters }, () => new Int32Array(drawn.cells))
    this.labels.forEach((label, row) => this.count(row, label, 1))
  }

  /** The expected loss times the number of rows, but for a constant. */
  loss(): number {
    return this.counts.reduce((total, _, label) => total + this.lossOfUnion(label, this.counts.length - 1), 0)
  }

  bySize(): number[] {
    return [...new Set(this.labels)].sort((a, b) => this.sizes[b] - this.sizes[a])
  }

  polish(): this {
    for (let pass = 0; pass < MAX_PASSES; pass++) if (!this.moveRows() && !this.mergeBestPair()) break
    return this
  }

  private lossOfUnion(one: number, two: number): number {
    const { entropy, cells, draws, joiningCost } = this.drawn
    const [first, second] = [this.counts[one], this.counts[two]]
    let shared = 0
    for (let cell = 0; cell < cells; cell++) shared += entropy[first[cell] + second[cell]]
    return joiningCost * entropy[this.sizes[one] + this.sizes[two]] - (2 * shared) / draws
  }

  private count(row: number, label: number, change: number): void {
    const { cellOf, draws } = this.drawn
    const counts = this.counts[label]
    for (let at = row * draws; at < (row + 1) * draws; at++) counts[cellOf[at]] += change
    this.sizes[label] += change
  }

  /** What the row adds to the loss of a cluster. `inside` is 1 if it is counted there already, and 0 if not. */
  private cost(row: number, label: number, inside: number): number {
    const { cellOf, draws, entropy, joiningCost } = this.drawn
    const counts = this.counts[label]
    let shared = 0
    for (let at = row * draws; at < (row + 1) * draws; at++) {
      const others = counts[cellOf[at]] - inside
      shared += entropy[others + 1] - entropy[others]
    }
    const others = this.sizes[label] - inside
    return joiningCost * (entropy[others + 1] - entropy[others]) - (2 * shared) / draws
  }

  private move(row: number, label: number): void {
    if (label === this.counts.length - 1) {
      this.counts.push(new Int32Array(this.drawn.cells))
      this.sizes = grown(this.sizes, this.counts.length)
    }
    this.count(row, this.labels[row], -1)
    this.count(row, label, 1)
    this.labels[row] = label
  }

  private moveRows(): boolean {
    let hasMoved = false
    this.labels.forEach((current, row) => {
      const spare = this.counts.length - 1
      let best = current
      let least = this.cost(row, current, 1)
      for (let label = 0; label <= spare; label++) {
        if (label === current || (this.sizes[label] === 0 && label < spare)) continue
        const cost = this.cost(row, label, 0)
        if (cost < least - LEAST_GAIN) [best, least] = [label, cost]
      }
      if (best === current) return
      this.move(row, best)
      hasMoved = true
    })
    return hasMoved
  }

  private mergeBestPair(): boolean {
    const used = this.bySize().slice(0, MAX_PAIRED)
    const alone = this.counts.map((_, label) => this.lossOfUnion(label, this.counts.length - 1))
    let best = { gain: LEAST_GAIN, one: -1, two: -1 }
    for (const one of used) {
      for (const two of used.filter((label) => label > one)) {
        const gain = alone[one] + alone[two] - this.lossOfUnion(one, two)
        if (gain > best.gain) best = { gain, one, two }
      }
    }
    this.labels.forEach((label, row) => label === best.two && this.move(row, best.one))
    return best.one >= 0
  }
}

function byLoss(candidates: Candidate[]): Candidate[] {
  const scored = candidates.map((candidate) => ({ candidate, loss: candidate.loss() }))
  return scored.sort((a, b) => a.loss - b.loss).map(({ candidate }) => candidate)
}

/**
 * Each drawn partition numbers its clusters from 0 with no gaps. `separation` is the cost of wrongly joining rows over
 * that of wrongly parting them (Dahl, Johnson and Mueller 2022).
 */
export function bestPartition(partitions: ArrayLike<number>[], separation: number = 1): BestPartition {
  const clusters = Math.max(...evenlySpaced(partitions, CANDIDATES).map((labels) => sizesOf(labels).length))
  const cost = Math.max(partitions[0].length, clusters * clusters)
  const used = evenlySpaced(partitions, Math.max(LEAST_DRAWS, Math.min(MAX_DRAWS, BUDGET / cost)))
  const drawn = new Drawn(used, (2 * separation) / (1 + separation))
  const starts = byLoss(evenlySpaced(used, CANDIDATES).map((labels) => new Candidate(drawn, labels))).slice(0, POLISHED)
  const [best] = byLoss(starts.map((start) => start.polish()))

  const order = best.bySize()
  const labels = best.labels.map((label) => order.indexOf(label))
  const sizes = Int32Array.from(order, (label) => best.sizes[label])
  const counts = order.map((label) => best.counts[label])
  const matches = new Int32Array(drawn.cells).map((_, cell) =>
    counts.reduce((leader, own, label) => (own[cell] > counts[leader][cell] ? label : leader), 0),
  )
  const certainty = Float64Array.from(labels, (label, row) => {
    const cells = drawn.cellOf.subarray(row * drawn.draws, (row + 1) * drawn.draws)
    return cells.reduce((total, cell) => total + Number(matches[cell] === label), 0) / drawn.draws
  })
  const largest = counts.slice(0, MAX_PAIRED)
  const together = largest.map((first, one) =>
    largest.map((second, two) => {
      const itself = Number(one === two)
      const pairs = sizes[one] * (sizes[two] - itself) * drawn.draws
      return pairs === 0
        ? null
        : first.reduce((total, count, cell) => total + count * (second[cell] - itself), 0) / pairs
    }),
  )
  return { labels, sizes, certainty, together }
}
