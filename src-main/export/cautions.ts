/** What must be said of a result wherever it appears. */
import type { Figure } from '../contract/calls/export.ts'

export const NOT_ON_THE_GLOBE =
  'These data have no known coordinate system, so the file is in their own x and y and is not placed on the globe. ' +
  'To place it, give the dataset a coordinate system and run the analysis again.'

export function cautionsOf({ unconverged, outOfDate }: Pick<Figure, 'unconverged' | 'outOfDate'>): string[] {
  return [
    ...(unconverged ? ['Not converged: run longer before relying on this result.'] : []),
    ...(outOfDate ? ['Out of date: the dataset has changed since this result was made.'] : []),
  ]
}
