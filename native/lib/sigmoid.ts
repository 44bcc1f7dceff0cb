import { addProduct } from './heap'

/** Adding this rounds a double to a whole number, and leaves that number in its lowest bits. */
const ROUNDER: f64 = 6755399441055744

/**
 * 1/(1 + exp(-x)) in both lanes, within a share 1e-13, for x from -690 up; below that it stays at its value there.
 * exp(-x) = 2^k (even + odd)/(even - odd), Padé's approximant of degree 5, whose division the sigmoid's own absorbs.
 */
export function sigmoidOfPair(x: v128): v128 {
  const y = f64x2.pmin(f64x2.pmax(f64x2.neg(x), f64x2.splat(-690)), f64x2.splat(690))
  const rounded = addProduct(f64x2.splat(ROUNDER), y, f64x2.splat(Math.LOG2E))
  const r = addProduct(y, f64x2.sub(rounded, f64x2.splat(ROUNDER)), f64x2.splat(-Math.LN2))
  const square = f64x2.mul(r, r)
  const even = addProduct(f64x2.splat(30240), square, addProduct(f64x2.splat(3360), square, f64x2.splat(30)))
  const odd = f64x2.mul(r, addProduct(f64x2.splat(15120), square, f64x2.add(f64x2.splat(420), square)))
  const power = i64x2.shl(i64x2.add(rounded, i64x2.splat(1023)), 52)
  const below = f64x2.sub(even, odd)
  return f64x2.div(below, addProduct(below, power, f64x2.add(even, odd)))
}
