import { addProduct } from './heap'

/** Adding this rounds a double to a whole number, and leaves that number in its lowest bits. */
const ROUNDER: f64 = 6755399441055744
/** log 2 in two parts, the first with enough trailing zeros for its multiples to be exact. */
const LN2_HIGH: f64 = 6.9314718036912381649e-1
const LN2_LOW: f64 = 1.90821492927058770002e-10

function horner(sum: v128, r: v128, coefficient: f64): v128 {
  return addProduct(f64x2.splat(coefficient), sum, r)
}

/**
 * exp of both lanes, within 2 units in the last place: exp(x) = 2^k exp(r) with |r| <= (log 2)/2, by Taylor's series to
 * r^13. Below -708 it gives 0, and above 709 it gives exp(709). NaN stays NaN.
 */
export function expOfPair(given: v128): v128 {
  const x = f64x2.pmin(f64x2.pmax(given, f64x2.splat(-708)), f64x2.splat(709))
  const rounded = addProduct(f64x2.splat(ROUNDER), x, f64x2.splat(Math.LOG2E))
  const k = f64x2.sub(rounded, f64x2.splat(ROUNDER))
  const r = addProduct(addProduct(x, k, f64x2.splat(-LN2_HIGH)), k, f64x2.splat(-LN2_LOW))
  // Even and odd powers are summed apart, so that the processor can work on both at once.
  const square = f64x2.mul(r, r)
  let even = horner(f64x2.splat(1.0 / 479001600), square, 1.0 / 3628800)
  let odd = horner(f64x2.splat(1.0 / 6227020800), square, 1.0 / 39916800)
  even = horner(even, square, 1.0 / 40320)
  odd = horner(odd, square, 1.0 / 362880)
  even = horner(even, square, 1.0 / 720)
  odd = horner(odd, square, 1.0 / 5040)
  even = horner(even, square, 1.0 / 24)
  odd = horner(odd, square, 1.0 / 120)
  even = horner(even, square, 0.5)
  odd = horner(odd, square, 1.0 / 6)
  const series = f64x2.add(f64x2.splat(1), addProduct(r, addProduct(even, odd, r), square))
  const power = i64x2.shl(i64x2.add(rounded, i64x2.splat(1023)), 52)
  return v128.andnot(f64x2.mul(series, power), f64x2.lt(given, f64x2.splat(-708)))
}
