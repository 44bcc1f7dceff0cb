/** The kernels of src-main/models/survival/gp-survival/kernels.ts, on two points or cells at a time. */
import { addProduct, read, readPair, sumOfPair, write, writePair } from './lib/heap'
import { sigmoidOfPair } from './lib/sigmoid'
import { readTwice } from './lib/twice'

const CELLS = 0
const SHIFT = 1
const WEIGHTS = 2

export function sumWaves(values: i32, basis: i32, coefficients: i32, waves: i32, points: i32): void {
  for (let i = 0; i < points; i += 8) {
    let a = f64x2.splat(0)
    let b = a
    let c = a
    let d = a
    for (let k = 0, at = basis + i; k < waves; k++, at += points) {
      const coefficient = readTwice(coefficients + k)
      a = addProduct(a, coefficient, readPair(at))
      b = addProduct(b, coefficient, readPair(at + 2))
      c = addProduct(c, coefficient, readPair(at + 4))
      d = addProduct(d, coefficient, readPair(at + 6))
    }
    writePair(values + i, a)
    writePair(values + i + 2, b)
    writePair(values + i + 4, c)
    writePair(values + i + 6, d)
  }
}

export function pullWaves(pulls: i32, basis: i32, coefficients: i32, waves: i32, points: i32): void {
  for (let k = 0; k < waves; k += 2) {
    let a = f64x2.splat(0)
    let b = a
    let c = a
    let d = a
    for (let i = 0, at = basis + k * points; i < points; i += 4, at += 4) {
      const first = readPair(pulls + i)
      const second = readPair(pulls + i + 2)
      a = addProduct(a, first, readPair(at))
      b = addProduct(b, second, readPair(at + 2))
      c = addProduct(c, first, readPair(at + points))
      d = addProduct(d, second, readPair(at + points + 2))
    }
    write(coefficients + k, sumOfPair(f64x2.add(a, b)))
    write(coefficients + k + 1, sumOfPair(f64x2.add(c, d)))
  }
}

export function forward(
  patterns: i32,
  count: i32,
  values: i32,
  processes: i32,
  stride: i32,
  widths: i32,
  shares: i32,
  visits: i32,
): void {
  const end = patterns + count * (WEIGHTS + processes)
  for (let pattern = patterns, at = shares; pattern < end; pattern += WEIGHTS + processes) {
    const cells = i32(read(pattern + CELLS))
    for (let k = 0; k < cells; k += 4, at += 4) {
      let first = readTwice(pattern + SHIFT)
      let second = first
      for (let j = 0, from = values + k; j < processes; j++, from += stride) {
        const weight = readTwice(pattern + WEIGHTS + j)
        first = addProduct(first, weight, readPair(from))
        second = addProduct(second, weight, readPair(from + 2))
      }
      writePair(at, first)
      writePair(at + 2, second)
    }
  }
  // In one long loop, the processor can work on several sigmoids at once.
  for (let at = shares; at < shares + visits; at += 2) writePair(at, inline.always(sigmoidOfPair(readPair(at))))
  for (let pattern = patterns, at = shares; pattern < end; pattern += WEIGHTS + processes) {
    const cells = i32(read(pattern + CELLS))
    for (let k = 0, total = 0.0; k < cells; k += 2, at += 2) {
      const hazards = f64x2.mul(readPair(at), readPair(widths + k))
      write(at + visits, total)
      write(at + visits + 1, (total += f64x2.extract_lane(hazards, 0)))
      total += f64x2.extract_lane(hazards, 1)
    }
  }
}

export function backward(
  patterns: i32,
  count: i32,
  pulls: i32,
  processes: i32,
  stride: i32,
  widths: i32,
  shares: i32,
  visits: i32,
): f64 {
  const zero = f64x2.splat(0)
  const end = patterns + count * (WEIGHTS + processes)
  let onAlpha = zero
  for (let pattern = patterns, start = shares; pattern < end; pattern += WEIGHTS + processes) {
    const cells = i32(read(pattern + CELLS))
    let onShift = zero
    for (let k = cells - 4, later = 0.0; k >= 0; k -= 4) {
      const at = start + k
      const third = later + read(at + visits + 3)
      const second = third + read(at + visits + 2)
      const first = second + read(at + visits + 1)
      const lowShares = readPair(at)
      const highShares = readPair(at + 2)
      let low = f64x2.mul(f64x2(first, second), lowShares)
      let high = f64x2.mul(f64x2(third, later), highShares)
      later = first + read(at + visits)
      const slopes = widths + stride + k
      onAlpha = f64x2.add(onAlpha, addProduct(f64x2.mul(low, readPair(slopes)), high, readPair(slopes + 2)))
      low = addProduct(readPair(at + 2 * visits), low, readPair(widths + k))
      high = addProduct(readPair(at + 2 * visits + 2), high, readPair(widths + k + 2))
      low = f64x2.mul(low, f64x2.sub(f64x2.splat(1), lowShares))
      high = f64x2.mul(high, f64x2.sub(f64x2.splat(1), highShares))
      onShift = f64x2.add(onShift, f64x2.add(low, high))
      for (let j = 0, to = pulls + k; j < processes; j++, to += stride) {
        const weight = readTwice(pattern + WEIGHTS + j)
        writePair(to, addProduct(readPair(to), weight, low))
        writePair(to + 2, addProduct(readPair(to + 2), weight, high))
      }
    }
    write(pattern + SHIFT, sumOfPair(onShift))
    start += cells
  }
  return sumOfPair(onAlpha)
}
