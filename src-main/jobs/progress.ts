import type { Progress } from '../contract/analysis.ts'
import { mean } from '../numerics/statistics.ts'

/** An estimate of the time left is too noisy before this much of a stage has passed. */
const SETTLING_SECONDS = 0.5

/** Announces a stage made of equal parts, and gives each part a way to report how far it has come. */
export function trackStage(
  stage: string,
  parts: number,
  onProgress: (progress: Progress) => void,
): (part: number) => (fraction: number) => void {
  const started = performance.now()
  const fractions = new Float64Array(parts)
  onProgress({ stage, fraction: 0 })
  return (part) => (partFraction) => {
    fractions[part] = partFraction
    const fraction = mean(fractions)
    const seconds = (performance.now() - started) / 1000
    const isSettled = seconds > SETTLING_SECONDS && fraction > 0
    onProgress({ stage, fraction, secondsLeft: isSettled ? (seconds * (1 - fraction)) / fraction : undefined })
  }
}
