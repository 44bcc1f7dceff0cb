/** Minimisation in a few variables without derivatives, by the simplex method of Nelder and Mead (1965). */

export interface Minimum {
  at: number[]
  value: number
}

const MOST_STEPS_PER_VARIABLE = 400
const MOST_RESTARTS = 5

function descend(evaluate: (at: number[]) => Minimum, start: number[], step: number, tolerance: number): Minimum {
  const { length } = start
  let simplex = [start, ...start.map((value, i) => start.with(i, value + step))].map(evaluate)
  for (let steps = 0; ; steps++) {
    simplex.sort((a, b) => a.value - b.value)
    const [best, worst] = [simplex[0], simplex[length]]
    const isSettled = simplex.every(({ at }) => at.every((value, i) => Math.abs(value - best.at[i]) <= tolerance))
    if (isSettled || worst.value === best.value || steps === MOST_STEPS_PER_VARIABLE * length) return best

    const centre = start.map((_, i) => (simplex.reduce((total, { at }) => total + at[i], 0) - worst.at[i]) / length)
    const beyondCentre = (by: number): Minimum => evaluate(centre.map((value, i) => value + by * (value - worst.at[i])))
    const reflected = beyondCentre(1)
    if (reflected.value < simplex[length - 1].value) {
      const expanded = reflected.value < best.value ? beyondCentre(2) : reflected
      simplex[length] = expanded.value < reflected.value ? expanded : reflected
      continue
    }
    const contracted = beyondCentre(reflected.value < worst.value ? 0.5 : -0.5)
    if (contracted.value < Math.min(reflected.value, worst.value)) simplex[length] = contracted
    else simplex = simplex.map(({ at }) => evaluate(at.map((value, i) => (value + best.at[i]) / 2)))
  }
}

/**
 * A local minimum, no higher than `start`. Scale the variables so that `step` is a fair move in each; they settle to
 * within `tolerance`. `f` may be Infinity. A simplex can collapse short of a minimum, so the search restarts while it gains.
 */
export function minimise(
  f: (at: number[]) => number,
  start: number[],
  step: number,
  tolerance: number = 1e-7,
): Minimum {
  const evaluate = (at: number[]): Minimum => {
    const value = f(at)
    if (Number.isNaN(value)) throw new Error(`minimise: f(${at.join(', ')}) is NaN`)
    return { at, value }
  }
  let best = descend(evaluate, start, step, tolerance)
  for (let restart = 0; restart < MOST_RESTARTS; restart++) {
    const before = best.value
    best = descend(evaluate, best.at, step, tolerance)
    if (!(before - best.value > 1e-9 * Math.abs(before))) break
  }
  return best
}
