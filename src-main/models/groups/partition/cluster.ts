/** A set of rows: its counts and sums, and the normal kernel that they are drawn from. */
import type { Rows } from './rows.ts'

/** The `home` of a cluster with rows of several groups. */
export const MIXED = -1

export const LOG_TWO_PI = Math.log(2 * Math.PI)

/** All that the prior of a partition asks of a cluster. */
export interface Shape {
  size: number
  /** The group that all its rows are in, or MIXED. */
  home: number
}

export class Cluster implements Shape {
  size = 0
  home = MIXED
  readonly inGroup: Int32Array
  /** By dimension, as are the next four. */
  readonly count: Int32Array
  readonly sum: Float64Array
  readonly squares: Float64Array
  readonly centre: Float64Array
  readonly variance: Float64Array
  private groupsPresent = 0
  /** Of the numbers of the groups present, so it names the group when there is only one. */
  private groupTotal = 0
  /** In its partition's list. */
  position = 0

  constructor({ groupSizes, dimensions }: Rows) {
    this.inGroup = new Int32Array(groupSizes.length)
    this.count = new Int32Array(dimensions)
    this.sum = new Float64Array(dimensions)
    this.squares = new Float64Array(dimensions)
    this.centre = new Float64Array(dimensions)
    this.variance = new Float64Array(dimensions)
  }

  clear(): void {
    for (let group = 0; group < this.inGroup.length; group++) this.inGroup[group] = 0
    this.size = this.groupsPresent = this.groupTotal = 0
    this.home = MIXED
    this.clearValues()
  }

  clearValues(): void {
    for (let d = 0; d < this.count.length; d++) this.count[d] = this.sum[d] = this.squares[d] = 0
  }

  /** Counts so many more rows of a group, or fewer, and leaves the sums alone. */
  admit(group: number, change: number): void {
    const before = this.inGroup[group]
    this.inGroup[group] = before + change
    this.size += change
    if ((before === 0) === (before + change === 0)) return
    const sign = before === 0 ? 1 : -1
    this.groupsPresent += sign
    this.groupTotal += sign * group
    this.home = this.groupsPresent === 1 ? this.groupTotal : MIXED
  }

  addValues({ start, dimension, value }: Rows, row: number): void {
    for (let entry = start[row]; entry < start[row + 1]; entry++) {
      const d = dimension[entry]
      this.count[d]++
      this.sum[d] += value[entry]
      this.squares[d] += value[entry] * value[entry]
    }
  }

  addRow(rows: Rows, row: number): void {
    this.admit(rows.group[row], 1)
    this.addValues(rows, row)
  }

  /** Adds another's rows, or with a sign of -1 takes them away. A dimension new to it brings its variance along. */
  absorb(other: Cluster, sign: 1 | -1 = 1): void {
    for (let group = 0; group < this.inGroup.length; group++) {
      if (other.inGroup[group] > 0) this.admit(group, sign * other.inGroup[group])
    }
    for (let d = 0; d < this.count.length; d++) {
      if (this.count[d] === 0) this.variance[d] = other.variance[d]
      this.count[d] += sign * other.count[d]
      this.sum[d] = this.count[d] === 0 ? 0 : this.sum[d] + sign * other.sum[d]
      this.squares[d] = this.count[d] === 0 ? 0 : this.squares[d] + sign * other.squares[d]
    }
  }

  copy(other: Cluster): void {
    this.clear()
    this.absorb(other)
  }

  /** The sum of squares about the mean, in a dimension that has values. */
  scatter(d: number): number {
    return Math.max(0, this.squares[d] - (this.sum[d] * this.sum[d]) / this.count[d])
  }

  density(d: number, x: number): number {
    return Math.exp((-0.5 * (x - this.centre[d]) ** 2) / this.variance[d]) / Math.sqrt(2 * Math.PI * this.variance[d])
  }
}
