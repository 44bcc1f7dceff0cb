/** The discrete Fourier transform, in place, for a length that is a power of two. The inverse is not scaled. */
export function fft(real: Float64Array, imaginary: Float64Array, inverse: boolean = false): void {
  const n = real.length
  for (let i = 1, j = 0; i < n; i++) {
    let bit = n >> 1
    for (; j & bit; bit >>= 1) j ^= bit
    j ^= bit
    if (i < j) {
      const re = real[i]
      const im = imaginary[i]
      real[i] = real[j]
      imaginary[i] = imaginary[j]
      real[j] = re
      imaginary[j] = im
    }
  }
  for (let half = 1; half < n; half *= 2) {
    for (let k = 0; k < half; k++) {
      const angle = ((inverse ? Math.PI : -Math.PI) * k) / half
      const cos = Math.cos(angle)
      const sin = Math.sin(angle)
      for (let a = k; a < n; a += 2 * half) {
        const b = a + half
        const re = real[b] * cos - imaginary[b] * sin
        const im = real[b] * sin + imaginary[b] * cos
        real[b] = real[a] - re
        imaginary[b] = imaginary[a] - im
        real[a] += re
        imaginary[a] += im
      }
    }
  }
}

export function nextPowerOfTwo(size: number): number {
  return 2 ** Math.ceil(Math.log2(size))
}
