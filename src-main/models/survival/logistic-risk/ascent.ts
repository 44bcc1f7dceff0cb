const MAX_STEPS = 100
const MAX_HALVINGS = 25
/** On the scale of the standardised terms. */
const LONGEST_STEP = 5

export interface Slope {
  value: number
  /** Newton's step or one like it; absent where the curvature gives none. */
  step?: Float64Array
}

/** Climbs to a local maximum, halving any step that does not gain. */
export function ascend<Point extends Slope>(
  expand: (at: Float64Array) => Point,
  start: Float64Array,
): Point & { at: Float64Array } {
  let here = { ...expand(start), at: start }
  for (let count = 0, gain = Infinity; count < MAX_STEPS && gain > 1e-11; count++) {
    const { step, at: from } = here
    if (!step?.every(Number.isFinite)) break
    const share = Math.min(1, LONGEST_STEP / Math.hypot(...step))
    gain = 0
    for (let halvings = 0; halvings < MAX_HALVINGS; halvings++) {
      const at = from.map((value, a) => value + (share * step[a]) / 2 ** halvings)
      const there = expand(at)
      if (!Number.isFinite(there.value) || there.value < here.value - 1e-13 * Math.abs(here.value)) continue
      gain = there.value - here.value
      here = { ...there, at }
      break
    }
  }
  return here
}

/** At a true maximum the next step vanishes. Where the function rises for ever, it does not. */
export function isSettled({ step }: Slope): boolean {
  return step !== undefined && Math.hypot(...step) < 0.001
}
