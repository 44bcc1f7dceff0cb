import type { Progress } from '../../src-main/contract/analysis.ts'

/** No more precisely than an estimate deserves. */
function formatWait(seconds: number): string {
  if (seconds < 55) return `${seconds < 10 ? Math.max(1, Math.round(seconds)) : 5 * Math.round(seconds / 5)} s`
  const minutes = Math.round(seconds / 60)
  return minutes < 90 ? `${minutes} min` : `${Math.round(minutes / 30) / 2} h`
}

export function timeLeft(progress: Progress | undefined): string | undefined {
  return progress?.secondsLeft === undefined ? undefined : `About ${formatWait(progress.secondsLeft)} left`
}

/** "Sampling · about 20 s left". */
export function describeProgress(progress: Progress | undefined): string {
  return [progress?.stage ?? 'Starting', timeLeft(progress)?.toLowerCase()].filter(Boolean).join(' · ')
}
