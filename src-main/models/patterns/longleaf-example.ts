import type { Example } from '../model.ts'

export const LONGLEAF_EXAMPLE: Example = {
  title: 'Longleaf pines',
  description: '584 longleaf pines in a 200 m square of old forest in Georgia, with the diameter of each trunk.',
  file: 'patterns/longleaf.csv',
  window: 'patterns/longleaf.window.wkt',
  simulated: false,
  credit: 'Platt, Evans and Rathbun (1988), from the R package spatstat.data (GPL 2 or later).',
  reading: { as: 'points', crs: 'planar', columns: { mark: ['dbh_cm'] } },
}
