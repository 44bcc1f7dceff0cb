import type { Example } from '../model.ts'

export const BURGLARY_EXAMPLE: Example = {
  title: 'Simulated burglaries',
  description:
    '600 simulated burglaries over half a year, most known only to lie between two times. ' +
    'The true rhythm has a main peak at 14:00 and a smaller one at 02:00, the same on every day of the week. ' +
    'Each neighbourhood has its own busiest hours.',
  file: 'simulated-burglaries.csv',
  simulated: true,
  credit: 'Simulated for Whenabouts. No record describes a real event or address.',
  reading: { as: 'intervals' },
}
