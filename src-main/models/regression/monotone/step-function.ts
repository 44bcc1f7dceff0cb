/** One kept draw of a monotone function, read where `Points.pack` wrote it. Point 0 is the origin. */
export class StepFunction {
  /** Without the origin. */
  readonly count: number
  /** The position after it in the packed numbers. */
  readonly end: number
  readonly falling: number
  private readonly packed: Float64Array
  private readonly start: number
  private readonly axes: number
  private readonly levels: number

  constructor(packed: Float64Array, start: number, axes: number, levels: number) {
    this.packed = packed
    this.count = packed[start]
    this.falling = packed[start + 1]
    this.start = start + 2
    this.axes = axes
    this.levels = levels
    this.end = this.start + (this.count + 1) * (axes + levels)
  }

  coordinate(point: number, axis: number): number {
    return this.packed[this.start + point * (this.axes + this.levels) + axis]
  }

  mark(point: number, level: number): number {
    return this.coordinate(point, this.axes + level)
  }

  /** Writes the value of each level at a site. */
  evaluate(site: Float64Array, values: Float64Array): Float64Array {
    const { packed, axes, levels, falling } = this
    for (let k = 0; k < levels; k++) values[k] = 0
    for (let point = this.start; point < this.end; point += axes + levels) {
      let j = 0
      while (j < axes && packed[point + j] <= ((falling >> j) & 1 ? 1 - site[j] : site[j])) j++
      if (j < axes) continue
      for (let k = 0; k < levels; k++) values[k] = Math.max(values[k], packed[point + axes + k])
    }
    return values
  }
}
