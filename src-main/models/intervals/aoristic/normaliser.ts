/**
 * The normalising constant Z of the area-interaction prior on (0, 1), without simulation.
 *
 * On a line the density is a product over gaps, each weighing exp(-c min(gap, 2r)) with c = eta/(2r), or
 * exp(-c min(gap, r)) at either end. With G(s, d) the Laplace transform of exp(-c min(gap, d)), that of Z - 1 as a
 * function of the period's length is beta G(s, r)^2 / (1 - beta G(s, 2r)).
 */
import { maximise, type Maximum } from '../../../numerics/optimise.ts'
import { findRoot } from '../../../numerics/roots.ts'
import { logSumExp } from '../../../numerics/special.ts'
import { meanDecay } from './conditional.ts'

/** Z is computed, and so eta is estimated, within this distance of 0. */
export const MAX_ETA = 20

/** The leading pole alone gives log Z to 1e-8 when r and |eta| are at most these. */
const POLE_MAX_R = 1 / 50
const POLE_MAX_ETA = 4

/** How far right of the pole the inversion runs: its aliasing error is e^(-2 DAMPING). */
const DAMPING = 11
const AVERAGED_TERMS = 16

function gapTransform(s: number, c: number, d: number): number {
  const fall = (s + c) * d
  return d * meanDecay(fall) + Math.exp(-fall) / s
}

/** -dG/ds. */
function gapTransformDecline(s: number, c: number, d: number): number {
  const fall = (s + c) * d
  const decay = Math.exp(-fall)
  const firstMoment = Math.abs(fall) < 1e-4 ? 1 / 2 - fall / 3 + fall ** 2 / 8 : (meanDecay(fall) - decay) / fall
  return d * d * firstMoment + decay * (d / s + 1 / (s * s))
}

/** The one s > 0 with beta G(s, 2r) = 1. A gap's weight lies between 1 and e^-eta, which brackets it. */
function leadingPole(kappa: number, eta: number, r: number): number {
  const excess = (logS: number): number => kappa + Math.log(gapTransform(Math.exp(logS), eta / (2 * r), 2 * r))
  return Math.exp(findRoot(excess, kappa - Math.max(eta, 0) - 0.01, kappa - Math.min(eta, 0) + 0.01, 1e-14))
}

/** G(x + iy, d) for y > 0, as its real and imaginary parts. */
function complexGapTransform(x: number, y: number, c: number, d: number): [number, number] {
  const shifted = x + c
  const lost = -Math.expm1(-shifted * d)
  const size = Math.exp(-shifted * d)
  const sine = Math.sin((y * d) / 2)
  const versine = 2 * sine * sine
  const decayRe = size * (1 - versine)
  const decayIm = -size * Math.sin(y * d)
  const restRe = lost + size * versine // 1 - decayRe, without the cancellation
  const near = shifted * shifted + y * y
  const far = x * x + y * y
  return [
    (restRe * shifted - decayIm * y) / near + (decayRe * x + decayIm * y) / far,
    (-decayIm * shifted - restRe * y) / near + (decayIm * x - decayRe * y) / far,
  ]
}

/** The real part of the transform of Z - 1 at x + iy. */
function transform(x: number, y: number, beta: number, c: number, r: number): number {
  if (y === 0) return (beta * gapTransform(x, c, r) ** 2) / (1 - beta * gapTransform(x, c, 2 * r))
  const [endRe, endIm] = complexGapTransform(x, y, c, r)
  const [gapRe, gapIm] = complexGapTransform(x, y, c, 2 * r)
  const [re, im] = [1 - beta * gapRe, -beta * gapIm]
  return (beta * ((endRe * endRe - endIm * endIm) * re + 2 * endRe * endIm * im)) / (re * re + im * im)
}

/** The whole transform, inverted by Euler summation (Abate and Whitt 1995) with the growth e^pole taken out. */
function logByInversion(beta: number, eta: number, r: number, pole: number): number {
  // Z ripples with period 2r, and the sum must reach that frequency until the ripples have died away. Its
  // kinks at r and 2r sharpen with eta, and take more terms when they lie near the end of the period.
  const ripples = r > POLE_MAX_R || (eta < 0 && r * eta * eta > 1)
  const terms = 24 + (ripples ? Math.ceil(2 / r + 8 * r * Math.abs(eta)) : 0)
  const term = (k: number): number => (k % 2 ? -1 : 1) * transform(pole + DAMPING, k * Math.PI, beta, eta / (2 * r), r)
  let partial = term(0) / 2
  for (let k = 1; k < terms; k++) partial += term(k)
  let average = 0
  for (let j = 0, weight = 2 ** -AVERAGED_TERMS; j <= AVERAGED_TERMS; j++) {
    partial += term(terms + j)
    average += weight * partial
    weight *= (AVERAGED_TERMS - j) / (j + 1)
  }
  return logSumExp([0, pole + DAMPING + Math.log(average)])
}

/** log Z, with kappa = log(beta). */
export function logNormaliser(kappa: number, eta: number, r: number): number {
  const pole = leadingPole(kappa, eta, r)
  if (r > POLE_MAX_R || Math.abs(eta) > POLE_MAX_ETA) return logByInversion(Math.exp(kappa), eta, r, pole)
  const c = eta / (2 * r)
  return pole + 2 * Math.log(gapTransform(pole, c, r)) - Math.log(gapTransformDecline(pole, c, 2 * r))
}

/** The prior mean of the number of events: the slope of log Z in kappa. */
export function expectedCount(kappa: number, eta: number, r: number): number {
  const step = 1e-4
  return (logNormaliser(kappa + step, eta, r) - logNormaliser(kappa - step, eta, r)) / (2 * step)
}

/** The kappa that makes `count` events likeliest at this eta, and count kappa - log Z there. */
export function bestKappa(count: number, eta: number, r: number): Maximum {
  // The conditional intensity, and with it the mean count, lies between beta and beta e^-eta.
  const poisson = Math.log(count)
  const [from, to] = [poisson + Math.min(eta, 0) - 0.01, poisson + Math.max(eta, 0) + 0.01]
  return maximise((kappa) => count * kappa - logNormaliser(kappa, eta, r), from, to, 1e-7)
}
