/** The memory as one array of doubles, indexed as the caller's Float64Array is. */

export function read(at: i32): f64 {
  return load<f64>(usize(at) << 3)
}

export function write(at: i32, value: f64): void {
  store<f64>(usize(at) << 3, value)
}

/** The doubles at `at` and `at + 1`. */
export function readPair(at: i32): v128 {
  return v128.load(usize(at) << 3, 0, 8)
}

export function writePair(at: i32, pair: v128): void {
  v128.store(usize(at) << 3, pair, 0, 8)
}

export function sumOfPair(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1)
}

/** total + a b */
export function addProduct(total: v128, a: v128, b: v128): v128 {
  return f64x2.add(total, f64x2.mul(a, b))
}
