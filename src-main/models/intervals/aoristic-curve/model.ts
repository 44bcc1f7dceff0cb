import { defineModel } from '../../model.ts'
import { BURGLARY_EXAMPLE } from '../burglary-example.ts'
import { guide } from './guide.ts'
import type { GuidedFamily } from './posterior.ts'
import { curveOptions, prepareCurve, type PreparedCurve } from './prepare.ts'
import { curveSampler } from './sampler.ts'
import { summariseCurve } from './summarise.ts'

export const aoristicCurve = defineModel<typeof curveOptions, PreparedCurve, GuidedFamily[]>({
  id: 'aoristic-curve',
  title: 'Aoristic curve',
  questions: [
    {
      text: 'What time of day do these happen?',
      options: { cycle: 'day' },
      timeScales: ['date-time', 'clock'],
      needsTimeOfDay: true,
    },
    {
      text: 'Which days and hours of the week are busiest?',
      options: { cycle: 'week' },
      timeScales: ['date-time'],
      needsTimeOfDay: true,
    },
    {
      text: 'How has the rate changed over time?',
      options: { cycle: 'none' },
      timeScales: ['date-time', 'year', 'number'],
    },
  ],
  summary:
    'A smooth curve of when events happen, with credible bands, drawn over the classical aoristic bars. ' +
    'It gives the peak and the busiest window, and how sure they are.',
  assumptions: [
    'An interval says nothing about the time of its event except that it lies inside. The records cannot test this. ' +
      'If events happen because people are away, evenly through the absence, the classical weights are the better guide.',
    'Events happen independently, and one curve holds for all records.',
    'Neighbouring hours or blocks have similar rates.',
    'An event at any time in the study period had the same chance of being recorded.',
  ],
  citation:
    'Builds on van Lieshout and Markwitz (2023), State estimation for aoristic models, ' +
    'Scandinavian Journal of Statistics 50, 1068-1089, and Ratcliffe (2002), Journal of Quantitative Criminology 18, 23-43.',
  data: 'intervals',
  roles: [
    { role: 'start', required: true },
    { role: 'end', required: false },
    { role: 'x', required: false },
    { role: 'y', required: false },
  ],
  options: curveOptions,
  example: { ...BURGLARY_EXAMPLE, options: { cycle: 'day' } },
  prepare: prepareCurve,
  tasks: ({ likelihood, prior }) => [() => guide(likelihood, prior)],
  sampler: ({ likelihood, shares, shift }, [families]) =>
    curveSampler(likelihood, families, [...Object.values(shares).flat(), ...(shift ? [shift] : [])]),
  summarise(prepared, { draws }) {
    if (!draws) throw new Error('The curve has no draws.')
    return summariseCurve(prepared, draws)
  },
})
