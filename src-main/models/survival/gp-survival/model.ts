import { defineModel } from '../../model.ts'
import { tasks } from './cross-validation.ts'
import { gpOptions } from './options.ts'
import { prepare } from './prepare.ts'
import { sampler } from './sampler.ts'
import { summarise } from './summarise.ts'

export const gpSurvival = defineModel({
  id: 'gp-survival',
  title: 'Smooth survival curves, with any censoring',
  questions: [
    { text: 'What is the outlook for a given kind of subject, when curves may cross?' },
    { text: 'What is survival when events are known only to lie between visits?' },
    { text: "Do the covariates predict better than in Cox's model?", options: { compare: true } },
  ],
  summary:
    'Smooth survival and risk curves, with bands, for the kinds of subject that you describe. Effects may change with time, and times may be right-, left- or interval-censored.',
  assumptions: [
    'Given the covariates, being censored, entering late and the timing of visits say nothing about the risk of the event.',
    'Subjects are independent.',
    'The risk changes smoothly with time and stays below a Weibull or level ceiling, so a covariate matters less where the risk is near it.',
    'Covariates act additively, on the logit of the share of that ceiling.',
  ],
  citation:
    'Fernández, T., Rivera, N. and Teh, Y. W. (2016). Gaussian processes for survival analysis. Advances in Neural Information Processing Systems 29.',
  data: 'survival',
  roles: (['time', 'event', 'left', 'right', 'entry', 'group', 'covariates'] as const).map((role) => ({
    role,
    required: false,
  })),
  options: gpOptions,
  example: {
    title: 'Lung cancer trial, by treatment and performance score',
    description:
      'Days to death of 137 lung cancer patients, by treatment (trt: 1 standard, 2 test), Karnofsky performance score (karno), months from diagnosis, age and prior therapy.',
    file: 'survival/veteran.csv',
    simulated: false,
    credit: "Veterans' Administration trial, in Kalbfleisch and Prentice (1980).",
    reading: { columns: { group: [], covariates: ['trt', 'karno', 'diagtime', 'age', 'prior'] }, timeUnit: 'days' },
    options: {
      at: [30, 100, 200],
      horizon: 300,
      profiles: [
        { trt: 1, karno: 30 },
        { trt: 1, karno: 90 },
        { trt: 2, karno: 30 },
        { trt: 2, karno: 90 },
      ],
    },
  },
  prepare,
  draftOptions: { compare: false },
  tasks,
  sampler,
  summarise,
})
