const GOLDEN_SHARE = (3 - Math.sqrt(5)) / 2

export interface Maximum {
  at: number
  value: number
}

/**
 * The maximum of a function with one peak from `from` to `to`, by Brent's (1973) parabolic and golden-section steps.
 * `tolerance` is a share of that stretch, so the answer does not depend on units.
 */
export function maximise(f: (x: number) => number, from: number, to: number, tolerance: number = 1e-8): Maximum {
  const evaluate = (at: number): Maximum => {
    const value = f(at)
    if (Number.isNaN(value)) throw new Error(`maximise: f(${at}) is NaN`)
    return { at, value }
  }
  const leastStep = tolerance * (to - from) + 2 * Number.EPSILON * Math.max(Math.abs(from), Math.abs(to))
  let [low, high] = [from, to]
  let best = evaluate(low + GOLDEN_SHARE * (high - low))
  let [second, third] = [best, best]
  let [step, stepBefore] = [0, 0]
  while (Math.max(best.at - low, high - best.at) > 2 * leastStep) {
    const room = (best.at < (low + high) / 2 ? high : low) - best.at
    const a = (best.at - second.at) * (best.value - third.value)
    const b = (best.at - third.at) * (best.value - second.value)
    const toVertex = ((best.at - third.at) * b - (best.at - second.at) * a) / (2 * (a - b))
    const clearance = Math.min(best.at + toVertex - low, high - best.at - toVertex)
    if (Math.abs(stepBefore) > leastStep && Math.abs(toVertex) < Math.abs(stepBefore) / 2 && clearance > 0) {
      stepBefore = step
      step = clearance < 2 * leastStep ? Math.sign(room) * leastStep : toVertex
    } else {
      stepBefore = room
      step = GOLDEN_SHARE * room
    }
    const next = evaluate(best.at + (Math.abs(step) >= leastStep ? step : Math.sign(step || room) * leastStep))
    if (next.value >= best.value) {
      if (next.at < best.at) high = best.at
      else low = best.at
      ;[best, second, third] = [next, best, second]
    } else {
      if (next.at < best.at) low = next.at
      else high = next.at
      if (next.value >= second.value || second === best) [second, third] = [next, second]
      else if (next.value >= third.value || third === best || third === second) third = next
    }
  }
  return best
}
