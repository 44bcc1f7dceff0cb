/** The kernels of src-main/models/survival/semi-competing-risks/regression-kernels.ts. A pair of outcomes is one vector. */
import { addProduct, read, readPair, write, writePair } from './lib/heap'
import { readTwice } from './lib/twice'

/** `at` counts 32-bit integers. */
function readIndex(at: i32): i32 {
  return load<i32>(usize(at) << 2)
}

export function subtractMeans(
  into: i32,
  from: i32,
  fromStride: i32,
  labels: i32,
  design: i32,
  coefficients: i32,
  features: i32,
  rank: i32,
  patients: i32,
): void {
  for (let i = 0; i < patients; i++) {
    const h = readIndex(labels + i)
    const end = design + i * rank + features
    let k = design + i * rank
    let at = coefficients + 2 * h * rank
    let even = f64x2.splat(0)
    let odd = f64x2.splat(0)
    for (; k + 1 < end; k += 2, at += 4) {
      even = addProduct(even, readTwice(k), readPair(at))
      odd = addProduct(odd, readTwice(k + 1), readPair(at + 2))
    }
    if (k < end) even = addProduct(even, readTwice(k), readPair(at))
    writePair(into + 2 * i, f64x2.sub(readPair(from + h * fromStride + 2 * i), f64x2.add(even, odd)))
  }
}

export function drawCoefficients(
  coefficients: i32,
  normals: i32,
  residuals: i32,
  design: i32,
  features: i32,
  rank: i32,
  firstMember: i32,
  endMember: i32,
  p: f64,
  q: f64,
  r: f64,
): void {
  // Each pass over the members takes off the last feature's change, and gathers the sums for the next.
  let change = f64x2.splat(0)
  for (let k = 0; k <= features; k++) {
    const last = design + max(k - 1, 0)
    const next = design + min(k, features - 1)
    let sums = f64x2.splat(0)
    let squares = f64x2.splat(0)
    for (let m = firstMember; m < endMember; m++) {
      const i = readIndex(m)
      const feature = readTwice(next + i * rank)
      const residual = f64x2.sub(readPair(residuals + 2 * i), f64x2.mul(change, readTwice(last + i * rank)))
      writePair(residuals + 2 * i, residual)
      sums = addProduct(sums, feature, residual)
      squares = addProduct(squares, feature, feature)
    }
    if (k === features) return
    const at = coefficients + 2 * k
    const a = f64x2.extract_lane(sums, 0)
    const b = f64x2.extract_lane(sums, 1)
    const size = f64x2.extract_lane(squares, 0)
    const first = 1 / Math.sqrt(1 + size * p)
    const cross = size * q * first
    const second = 1 / Math.sqrt(1 + size * r - cross * cross)
    const u = (p * a + q * b - read(at)) * first
    const v = (q * a + r * b - read(at + 1) - cross * u) * second
    const death = (v + read(normals + 2 * k + 1)) * second
    const progression = (u + read(normals + 2 * k) - cross * death) * first
    write(at, read(at) + progression)
    write(at + 1, read(at + 1) + death)
    change = f64x2(progression, death)
  }
}
