/**
 * Fourier features for the kernel exp(-lag^2/(2 phi^2)). The frequencies stay put and phi moves their weights, by the
 * trapezium rule for the kernel's spectrum. So sines are worked out once, and the process is smooth in phi.
 */

/** Frequencies are SPREAD sinh(u)/centre for u from 0 to REACH, which serves length scales from centre/12 to 12 centre. */
const SPREAD = 1.18
const REACH = 4.165
/** Beyond this many standard deviations the spectrum holds under a millionth of the variance. */
const CUTOFF = 5

export class Features {
  /** Two standard normal coefficients for each frequency: of its cosine, then its sine. */
  readonly size: number
  /** The coefficients that matter at the present length scale come first. */
  active = 0
  private readonly frequencies: Float64Array
  private readonly widths: Float64Array
  private readonly amplitudes: Float64Array
  /** d log(amplitude)/d log(phi). */
  private readonly slopes: Float64Array
  private readonly work: Float64Array

  constructor(m: number, centre: number) {
    const steps = Float64Array.from({ length: m }, (_, k) => (REACH * k) / (m - 1))
    this.size = 2 * m
    this.frequencies = steps.map((u) => (SPREAD * Math.sinh(u)) / centre)
    this.widths = steps.map((u) => (u === 0 ? 0.5 : Math.cosh(u)))
    this.amplitudes = new Float64Array(m)
    this.slopes = new Float64Array(m)
    this.work = new Float64Array(this.size)
  }

  /** Point after point, the cosine and sine of each frequency. */
  basisAt(points: ArrayLike<number>): Float64Array {
    const { frequencies, size } = this
    const basis = new Float64Array(points.length * size)
    for (let i = 0, at = 0; i < points.length; i++) {
      for (const frequency of frequencies) {
        basis[at++] = Math.cos(frequency * points[i])
        basis[at++] = Math.sin(frequency * points[i])
      }
    }
    return basis
  }

  tune(sd: number, phi: number): void {
    const { frequencies, widths, amplitudes, slopes } = this
    let total = 0
    let squares = 0
    let count = 0
    for (; count < frequencies.length && frequencies[count] * phi < CUTOFF; count++) {
      slopes[count] = (frequencies[count] * phi) ** 2
      amplitudes[count] = widths[count] * Math.exp(-slopes[count] / 2)
      total += amplitudes[count]
      squares += amplitudes[count] * slopes[count]
    }
    for (let k = 0; k < count; k++) {
      amplitudes[k] = sd * Math.sqrt(amplitudes[k] / total)
      slopes[k] = (squares / total - slopes[k]) / 2
    }
    this.active = 2 * count
  }

  /** The sizes of the active waves, for the coefficients that start at `from`. */
  scale(coefficients: Float64Array, from: number, into: Float64Array): void {
    const { amplitudes, active } = this
    for (let k = 0; k < active; k++) into[k] = amplitudes[k >> 1] * coefficients[from + k]
  }

  /** The process at the points of `basis`, for the coefficients that start at `from`. */
  evaluate(basis: Float64Array, coefficients: Float64Array, from: number, values: Float64Array): void {
    const { work, active, size } = this
    this.scale(coefficients, from, work)
    for (let i = 0, row = 0; i < values.length; i++, row += size) {
      let cosines = 0
      let sines = 0
      for (let k = 0; k < active; k += 2) {
        cosines += work[k] * basis[row + k]
        sines += work[k + 1] * basis[row + k + 1]
      }
      values[i] = cosines + sines
    }
  }

  /** Carries the gradient in the waves' sizes back to the coefficients, and to log s2 and log phi, which follow them. */
  addGradient(pulls: Float64Array, position: Float64Array, from: number, gradient: Float64Array): void {
    const { amplitudes, slopes, active, size } = this
    let onLogSd = 0
    let onLogPhi = 0
    for (let k = 0; k < active; k += 2) {
      const cosine = amplitudes[k >> 1] * pulls[k]
      const sine = amplitudes[k >> 1] * pulls[k + 1]
      const perLogAmplitude = cosine * position[from + k] + sine * position[from + k + 1]
      gradient[from + k] += cosine
      gradient[from + k + 1] += sine
      onLogSd += perLogAmplitude
      onLogPhi += perLogAmplitude * slopes[k >> 1]
    }
    gradient[from + size] += onLogSd / 2
    gradient[from + size + 1] += onLogPhi
  }
}
