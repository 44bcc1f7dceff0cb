/** Judges a run from the diagnostics of its quantities. */
import { type Convergence, MAX_RHAT, MIN_ESS, type Monitor } from '../contract/result.ts'
import { formatCount } from '../contract/wording.ts'
import { columnOf, diagnosticsOf } from './draws.ts'
import type { Quantity } from './sampler.ts'

/** Diagnoses the quantities from `first` up to but not including `end`, so that workers can share them out. */
export function monitorsOf(quantities: Quantity[], chains: Float64Array[], first: number, end: number): Monitor[] {
  return quantities.slice(first, end).map(({ name, label }, index) => ({
    name,
    label,
    ...diagnosticsOf(columnOf(chains, quantities.length, first + index), chains.length),
  }))
}

function essOf({ essBulk = Infinity, essTail = Infinity }: Monitor): number {
  return Math.min(essBulk, essTail)
}

export function judge(monitors: Monitor[]): Convergence {
  const moving = monitors.filter((monitor) => essOf(monitor) < Infinity)
  if (moving.length === 0) return { status: 'unconverged', verdict: 'Not converged: the chains never moved.' }
  const leastAgreed = moving.reduce((worst, next) => ((next.rhat ?? 0) > (worst.rhat ?? 0) ? next : worst))
  const slowest = moving.reduce((worst, next) => (essOf(next) < essOf(worst) ? next : worst))
  const maxRhat = leastAgreed.rhat ?? 1
  const minEss = essOf(slowest)
  // Rounded away from the limits, so that a figure that fails never reads as one that passes.
  const rhatText = (Math.ceil(maxRhat * 1000) / 1000).toFixed(3)
  const essText = formatCount(Math.floor(minEss))

  let fault: string | undefined
  if (maxRhat > MAX_RHAT) fault = `the chains disagree on "${leastAgreed.label}" (R-hat ${rhatText}, limit ${MAX_RHAT})`
  else if (minEss < MIN_ESS) fault = `"${slowest.label}" has only ${essText} effective draws (${MIN_ESS} needed)`
  const verdict = fault
    ? `Not converged: ${fault}. Run longer before relying on this result.`
    : `Converged: the chains agree (R-hat at most ${rhatText}) and every quantity has at least ${essText} effective draws.`
  return { status: fault ? 'unconverged' : 'converged', maxRhat, minEss, verdict }
}
