/** The kernel of src-main/models/survival/semi-competing-risks/pull-kernel.ts, on four patients at a time. */

const BOTH = 0
const DIED = 2
const NEITHER = 3
const PEAK: f32 = 0.39894228

/** `at` counts single-precision numbers. */
function readFour(at: i32): v128 {
  return v128.load(usize(at) << 2)
}

function readToAll(at: i32): v128 {
  return v128.load32_splat(usize(at) << 2)
}

function writeFour(at: i32, four: v128): void {
  v128.store(usize(at) << 2, four)
}

/** total + a b */
function plus(total: v128, a: v128, b: v128): v128 {
  return f32x4.add(total, f32x4.mul(a, b))
}

/** total - a b */
function minus(total: v128, a: v128, b: v128): v128 {
  return f32x4.sub(total, f32x4.mul(a, b))
}

function addTo(at: i32, a: v128, b: v128): void {
  writeFour(at, plus(readFour(at), a, b))
}

/** The normal density at the root of `squares`, within a share 1e-4. It is 0 from 8 sds, before anything can underflow. */
function densityOf(squares: v128): v128 {
  const limit = f32x4.splat(64)
  const x = f32x4.mul(f32x4.pmin(squares, limit), f32x4.splat(f32(-0.5 * Math.LOG2E)))
  // Adding this rounds to a whole number, and leaves that number in the lowest bits.
  const rounded = f32x4.add(x, f32x4.splat(12582912))
  const r = f32x4.sub(x, f32x4.sub(rounded, f32x4.splat(12582912)))
  let series = plus(f32x4.splat(0.05550411), r, f32x4.splat(0.00961813))
  series = plus(f32x4.splat(0.24022651), r, series)
  series = plus(f32x4.splat(0.69314718), r, series)
  series = plus(f32x4.splat(1), r, series)
  const power = i32x4.shl(i32x4.add(rounded, i32x4.splat(127)), 23)
  return v128.and(f32x4.mul(f32x4.mul(series, f32x4.splat(PEAK)), power), f32x4.lt(squares, limit))
}

/** `whole` times the normal tail above z, where `bell` is `whole` times the density (Abramowitz and Stegun, 26.2.17). */
function tailOf(z: v128, bell: v128, whole: v128): v128 {
  const t = f32x4.div(f32x4.splat(1), plus(f32x4.splat(1), f32x4.abs(z), f32x4.splat(0.2316419)))
  let series = plus(f32x4.splat(-1.821256), t, f32x4.splat(1.3302744))
  series = plus(f32x4.splat(1.7814779), t, series)
  series = plus(f32x4.splat(-0.35656378), t, series)
  series = plus(f32x4.splat(0.31938153), t, series)
  const smaller = f32x4.mul(f32x4.mul(bell, t), series)
  return v128.bitselect(smaller, f32x4.sub(whole, smaller), f32x4.gt(z, f32x4.splat(0)))
}

export function addPulls(
  pattern: i32,
  firstBlock: i32,
  endBlock: i32,
  components: i32,
  features: i32,
  parameters: i32,
  pulls: i32,
  scratch: i32,
  sdProgression: f32,
  sdDeath: f32,
  correlation: f32,
): void {
  const zero = f32x4.splat(0)
  const perProgression = f32x4.splat(1 / sdProgression)
  const perDeath = f32x4.splat(1 / sdDeath)
  const rho = f32x4.splat(correlation)
  const perRest = f32x4.splat(1 / Mathf.sqrt(1 - correlation * correlation))
  const perS = f32x4.splat(1 / Mathf.sqrt((1 + correlation) / 2))
  const d = f32x4.splat(Mathf.sqrt((1 - correlation) / 2))
  const perD = f32x4.div(f32x4.splat(1), d)
  const width = 1 + 2 * features
  for (let block = firstBlock; block < endBlock; block += 4 * (1 + features + 2 * components)) {
    let total = f32x4.splat(1e-20)
    let onProgression = zero
    let onDeath = zero
    let onCorrelation = zero
    for (let j = 0; j < components; j++) {
      const own = parameters + j * width
      let a = readFour(block + 4 * (1 + features + 2 * j))
      let b = readFour(block + 4 * (2 + features + 2 * j))
      for (let k = 0; k < features; k++) {
        const feature = readFour(block + 4 + 4 * k)
        a = minus(a, feature, readToAll(own + 1 + 2 * k))
        b = minus(b, feature, readToAll(own + 2 + 2 * k))
      }
      a = f32x4.mul(a, perProgression)
      b = f32x4.mul(b, perDeath)
      const weight = readToAll(own)
      let likelihood: v128, fallA: v128, fallB: v128
      if (pattern === NEITHER) {
        const contrast = readFour(block)
        const first = minus(a, d, contrast)
        const second = plus(b, d, contrast)
        const isFirst = f32x4.gt(first, second)
        const z = f32x4.mul(f32x4.pmax(first, second), perS)
        const bell = f32x4.mul(weight, inline.always(densityOf(f32x4.mul(z, z))))
        const fall = f32x4.mul(bell, perS)
        likelihood = inline.always(tailOf(z, bell, weight))
        fallA = v128.and(fall, isFirst)
        fallB = v128.andnot(fall, isFirst)
        const turn = minus(f32x4.mul(f32x4.mul(fall, z), perS), f32x4.sub(fallA, fallB), f32x4.mul(contrast, perD))
        onCorrelation = plus(onCorrelation, turn, f32x4.splat(0.25))
      } else {
        const seen = pattern === DIED ? b : a
        const z = f32x4.mul(minus(pattern === DIED ? a : b, rho, seen), perRest)
        const squares = f32x4.mul(seen, seen)
        likelihood = f32x4.mul(weight, inline.always(densityOf(plus(squares, z, z))))
        let fall = f32x4.mul(likelihood, z)
        if (pattern !== BOTH) {
          fall = f32x4.mul(likelihood, f32x4.splat(PEAK))
          likelihood = inline.always(tailOf(z, fall, f32x4.mul(weight, inline.always(densityOf(squares)))))
        }
        const fallOther = f32x4.mul(fall, perRest)
        const fallSeen = minus(f32x4.mul(seen, likelihood), rho, fallOther)
        fallA = pattern === DIED ? fallOther : fallSeen
        fallB = pattern === DIED ? fallSeen : fallOther
        onCorrelation = plus(onCorrelation, fallOther, minus(seen, z, f32x4.mul(rho, perRest)))
      }
      total = f32x4.add(total, likelihood)
      onProgression = plus(onProgression, fallA, a)
      onDeath = plus(onDeath, fallB, b)
      writeFour(scratch + 12 * j, likelihood)
      writeFour(scratch + 12 * j + 4, fallA)
      writeFour(scratch + 12 * j + 8, fallB)
    }
    const perTotal = f32x4.div(f32x4.splat(1), total)
    addTo(pulls, onProgression, perTotal)
    addTo(pulls + 4, onDeath, perTotal)
    addTo(pulls + 8, onCorrelation, perTotal)
    for (let j = 0; j < components; j++) {
      const own = pulls + 4 * (3 + j * width)
      const a = f32x4.mul(readFour(scratch + 12 * j + 4), f32x4.mul(perTotal, perProgression))
      const b = f32x4.mul(readFour(scratch + 12 * j + 8), f32x4.mul(perTotal, perDeath))
      addTo(own, readFour(scratch + 12 * j), perTotal)
      for (let k = 0; k < features; k++) {
        const feature = readFour(block + 4 + 4 * k)
        addTo(own + 4 + 8 * k, feature, a)
        addTo(own + 8 + 8 * k, feature, b)
      }
    }
  }
}
