/**
 * A Gaussian field in which each site is conditioned on 16 earlier ones, and the Poisson counts that it drives. A factor
 * is the diagonal of L⁻¹ followed by 16 weights for each site; `parents` holds their sites as 32-bit integers. The twin
 * is in models/patterns/intensity-marks/field-space.ts.
 */
import { expOfPair } from './lib/exp'
import { addProduct, read, readPair, sumOfPair, write, writePair } from './lib/heap'

// The helpers take addresses in bytes, which leaves one instruction between a parent's site and its value.

function bytes(at: i32): usize {
  return usize(at) << 3
}

function pairAt(x: usize, first: usize, second: usize): v128 {
  return v128.load64_lane(x + (second << 3), v128.load64_zero(x + (first << 3)), 1)
}

function gatherEight(weights: usize, sites: usize, x: usize): v128 {
  const a = f64x2.mul(v128.load(weights), inline.always(pairAt(x, load<u32>(sites), load<u32>(sites, 4))))
  const b = f64x2.mul(v128.load(weights, 16), inline.always(pairAt(x, load<u32>(sites, 8), load<u32>(sites, 12))))
  const c = f64x2.mul(v128.load(weights, 32), inline.always(pairAt(x, load<u32>(sites, 16), load<u32>(sites, 20))))
  const d = f64x2.mul(v128.load(weights, 48), inline.always(pairAt(x, load<u32>(sites, 24), load<u32>(sites, 28))))
  return f64x2.add(f64x2.add(a, b), f64x2.add(c, d))
}

/** The weighted sum of x over the parents of site i. */
function gather(factor: i32, parents: i32, size: i32, i: i32, x: i32): f64 {
  const weights = bytes(factor + size + 16 * i)
  const sites = bytes(parents + 8 * i)
  const near = inline.always(gatherEight(weights, sites, bytes(x)))
  return sumOfPair(f64x2.add(near, inline.always(gatherEight(weights + 64, sites + 32, bytes(x)))))
}

function addAt(x: usize, site: usize, term: f64): void {
  const at = x + (site << 3)
  store<f64>(at, load<f64>(at) + term)
}

function scatterEight(weights: usize, sites: usize, x: usize, value: f64): void {
  inline.always(addAt(x, load<u32>(sites), load<f64>(weights) * value))
  inline.always(addAt(x, load<u32>(sites, 4), load<f64>(weights, 8) * value))
  inline.always(addAt(x, load<u32>(sites, 8), load<f64>(weights, 16) * value))
  inline.always(addAt(x, load<u32>(sites, 12), load<f64>(weights, 24) * value))
  inline.always(addAt(x, load<u32>(sites, 16), load<f64>(weights, 32) * value))
  inline.always(addAt(x, load<u32>(sites, 20), load<f64>(weights, 40) * value))
  inline.always(addAt(x, load<u32>(sites, 24), load<f64>(weights, 48) * value))
  inline.always(addAt(x, load<u32>(sites, 28), load<f64>(weights, 56) * value))
}

/** Adds `value` times each weight of site i to x at that parent. */
function scatter(factor: i32, parents: i32, size: i32, i: i32, x: i32, value: f64): void {
  const weights = bytes(factor + size + 16 * i)
  const sites = bytes(parents + 8 * i)
  inline.always(scatterEight(weights, sites, bytes(x), value))
  inline.always(scatterEight(weights + 64, sites + 32, bytes(x), value))
}

/** Replaces x by L⁻¹ x. */
export function solveLower(factor: i32, parents: i32, size: i32, x: i32): void {
  for (let i = size - 1; i >= 0; i--) {
    write(x + i, read(factor + i) * read(x + i) + inline.always(gather(factor, parents, size, i, x)))
  }
}

/** Replaces x by L x. */
export function multiplyLower(factor: i32, parents: i32, size: i32, x: i32): void {
  for (let i = 0; i < size; i++) {
    // The division is of the diagonal alone, so the next site need not wait for it.
    write(x + i, (read(x + i) - inline.always(gather(factor, parents, size, i, x))) * (1 / read(factor + i)))
  }
}

/** Replaces x by L' x. */
export function multiplyUpper(factor: i32, parents: i32, size: i32, x: i32): void {
  for (let i = size - 1; i >= 0; i--) {
    const value = read(x + i) * (1 / read(factor + i))
    write(x + i, value)
    inline.always(scatter(factor, parents, size, i, x, -value))
  }
}

/** Writes (L L')⁻¹ z to `out`, and returns its product with z. */
export function solve(factor: i32, parents: i32, size: i32, z: i32, out: i32): f64 {
  let squares: f64 = 0
  for (let i = 0; i < size; i++) {
    const white = read(factor + i) * read(z + i) + inline.always(gather(factor, parents, size, i, z))
    squares += white * white
    write(out + i, read(factor + i) * white)
    inline.always(scatter(factor, parents, size, i, out, white))
  }
  return squares
}

/** Writes exp(mean + z) to `out`, and returns its product with the areas. An odd size reads one zero beyond each. */
export function intensity(size: i32, z: i32, mean: f64, area: i32, out: i32): f64 {
  let total = f64x2.splat(0)
  for (let j = 0; j < size; j += 2) {
    const values = inline.always(expOfPair(f64x2.add(f64x2.splat(mean), readPair(z + j))))
    writePair(out + j, values)
    total = addProduct(total, values, readPair(area + j))
  }
  return sumOfPair(total)
}
