/** The summaries of a drawn distribution, and what is known of them exactly. */
import { describeTime } from '../follow-up.ts'
import type { RecordedPath } from './draws.ts'
import type { Posterior } from './pieces.ts'
import type { ClosedForm } from './posterior.ts'
import type { GroupFit, PreparedStacy } from './prepare.ts'

export interface Quantity {
  name: 'survival' | 'restrictedMean' | 'median' | 'mean' | 'variance'
  /** For survival alone. */
  time: number | ''
  label: string
  read(path: RecordedPath): number
  exactMean?(fit: GroupFit): number
  isDefined(fit: GroupFit): boolean
}

export function formAt({ forms }: Posterior, time: number): ClosedForm {
  const form = forms.get(time)
  if (!form) throw new Error(`The closed forms were not kept at ${time}.`)
  return form
}

export function quantitiesOf({ settings: { followUp, horizon }, fits }: PreparedStacy): Quantity[] {
  const { unit, start } = followUp
  const since = start > 0 ? ` after ${describeTime(start, unit)}` : ''
  const always = (): boolean => true
  const hasMean = (fit: GroupFit): boolean => fit.hasMean
  const survival = (time: number): Quantity => ({
    name: 'survival',
    time,
    label: `Survival at ${describeTime(time, unit)}`,
    read: (path) => path.survival(time),
    exactMean: (fit) => formAt(fit, time).survival,
    isDefined: always,
  })
  const summary = (
    name: Quantity['name'],
    label: string,
    isDefined: Quantity['isDefined'],
    areaUpTo?: number,
  ): Quantity => ({
    name,
    time: '',
    label,
    read: (path) => path.read(name),
    exactMean: areaUpTo === undefined ? undefined : (fit) => formAt(fit, areaUpTo).area,
    isDefined,
  })
  return [
    ...Array.from(fits[0].plan.times, survival),
    summary('restrictedMean', `Mean time without the event up to ${describeTime(horizon, unit)}`, always, horizon),
    // With no prior weight and a censored last time, a median exists only if survival surely falls below one half.
    summary('median', 'Median time to the event', (fit) => {
      const { survival, sd } = formAt(fit, fit.end)
      return fit.hasMean || survival + 5 * sd < 0.5
    }),
    summary('mean', `Mean time to the event${since} (depends on the prior)`, hasMean, Infinity),
    summary('variance', 'Variance of the time to the event (depends on the prior)', hasMean),
  ]
}

export function valuesOf({ read }: Quantity, paths: RecordedPath[]): Float64Array {
  return new Float64Array(paths.length).map((_, draw) => read(paths[draw]))
}
