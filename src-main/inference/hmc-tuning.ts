/** What Hamiltonian Monte Carlo learns during warm-up. */

const TARGET_ACCEPTANCE = 0.8
const FIRST_STEP_SIZE = 0.25

/** Dual averaging, with the constants of Hoffman and Gelman (2014), section 3.2. */
export class StepSizeTuner {
  /** For the next adapting step. */
  trial = FIRST_STEP_SIZE
  /** The running average, for use after warm-up. */
  settled = FIRST_STEP_SIZE
  private anchor = Math.log(10 * FIRST_STEP_SIZE)
  private shortfall = 0
  private count = 0

  learn(acceptance: number): void {
    this.count++
    this.shortfall += (TARGET_ACCEPTANCE - acceptance - this.shortfall) / (this.count + 10)
    this.trial = Math.exp(this.anchor - (Math.sqrt(this.count) / 0.05) * this.shortfall)
    this.settled *= (this.trial / this.settled) ** (this.count ** -0.75)
  }

  restart(): void {
    this.trial = this.settled
    this.anchor = Math.log(10 * this.settled)
    this.shortfall = 0
    this.count = 0
  }
}

/** Windows of doubling length, as shares of the warm-up. The chain finds its way before them; the step size settles after. */
const WINDOW_EDGES = [0.1, 0.2, 0.4, 0.8]
const SHORTEST_WARMUP = 100

/** Each coordinate's standard deviation, estimated afresh in each window. */
export class ScaleTuner {
  readonly values: Float64Array
  private readonly edges: number[]
  private readonly means: Float64Array
  private readonly squares: Float64Array
  private iteration = 0
  private count = 0

  constructor(size: number, warmup: number) {
    this.values = new Float64Array(size).fill(1)
    this.edges = warmup < SHORTEST_WARMUP ? [Infinity] : WINDOW_EDGES.map((share) => Math.round(share * warmup))
    this.means = new Float64Array(size)
    this.squares = new Float64Array(size)
  }

  /** Returns whether the scales have changed. */
  learn(position: Float64Array): boolean {
    const { values, means, squares } = this
    if (++this.iteration <= this.edges[0]) return false
    this.count++
    for (let i = 0; i < values.length; i++) {
      const gap = position[i] - means[i]
      means[i] += gap / this.count
      squares[i] += gap * (position[i] - means[i])
    }
    if (!this.edges.includes(this.iteration)) return false
    // The old scale counts as five draws, on the log scale so that it cannot hold back a very different new one.
    const trust = this.count / (this.count + 5)
    for (let i = 0; i < values.length; i++) {
      if (squares[i] > 0) values[i] *= (Math.sqrt(squares[i] / (this.count - 1)) / values[i]) ** trust
    }
    means.fill(0)
    squares.fill(0)
    this.count = 0
    return true
  }
}
