import type { Example } from '../../model.ts'

export const FREIREICH: Example = {
  title: 'Remission in acute leukaemia',
  description: 'Weeks until relapse of 42 children, half given 6-mercaptopurine (6-MP) and half a placebo.',
  file: 'survival/leukaemia-freireich.csv',
  simulated: false,
  credit: 'Freireich et al. (1963).',
  reading: { columns: { time: ['weeks'], event: ['event'], group: ['group'] }, timeUnit: 'weeks' },
  options: { at: [5, 10, 20] },
}
