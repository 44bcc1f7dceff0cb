import type { Dataset } from '../../../contract/dataset.ts'
import { InputError } from '../../../contract/errors.ts'
import type { Notice } from '../../../contract/notice.ts'
import { formatCount, formatPercent } from '../../../contract/wording.ts'
import { extent, quantileOfSorted, sorted } from '../../../numerics/statistics.ts'
import type { Prepared } from '../../model.ts'
import { profilesOf } from '../../profiles.ts'
import { designOf } from '../design.ts'
import { type Settings, settingsOf } from '../report/settings.ts'
import { type ArmModel, armModels } from './arm-model.ts'
import { factorKernel } from './features.ts'
import type { SemiCompetingOptions } from './options.ts'
import { merged, type Population, populationOf, representatives } from './population.ts'
import { trialOf } from './trial.ts'

/** Curves are averaged over at most this many distinct patients, and monitored on a smaller panel. */
const MAX_AVERAGED = 400
const PANEL = 16

export interface PreparedTrial extends Prepared {
  options: SemiCompetingOptions
  settings: Settings
  /** The control arm, then the treated one. */
  mixture: ArmModel[]
  naive: ArmModel[]
  /** With near neighbours merged. */
  everyone: Population
  panel: Population
  profiles: { name: string; population: Population }[]
  /** The log times between which there are progressions to compare. */
  span: [number, number]
  /** The quartiles of the log times of progression. */
  monitored: number[]
}

export function prepare(data: Dataset, options: SemiCompetingOptions): PreparedTrial {
  const { followUp, outcomes, notices } = trialOf(data, options)
  const settings = settingsOf(followUp, options)
  const design = designOf(data.variables.covariates ?? [], followUp.all)
  const { terms } = design
  if (options.profiles && terms.length === 0)
    throw new InputError('The option "profiles" needs covariates. Choose some, or leave it empty.')
  const profiles = terms.length > 0 ? profilesOf(design, options.profiles) : []

  const points: Float64Array[] = []
  const known = new Map<string, number>()
  const pointFor = (x: ArrayLike<number>): number => {
    const point = Float64Array.of(
      1,
      ...terms.map(({ centre, scale }, j) => (options.standardise ? x[j] : centre + scale * x[j])),
    )
    const index = known.get(point.join()) ?? points.push(point) - 1
    known.set(point.join(), index)
    return index
  }
  const pointOf = followUp.all.records.map((_, i) => pointFor(terms.map(({ values }) => values[i])))
  const pointByRecord = new Map(Array.from(followUp.all.records, (record, i) => [record, pointOf[i]]))
  const profiled = profiles.map(({ name, x }) => ({ name, population: populationOf([pointFor(x)]) }))

  const { l = options.preset === 'paper' ? 1 : Math.sqrt(Math.max(1, terms.length)) } = options
  const kernel = terms.length > 0 && options.a !== 0 ? factorKernel(points, l) : { columns: [], missed: 0 }
  const arms = followUp.groups.map(({ records }, arm) =>
    armModels(
      outcomes[arm],
      records.map((record) => pointByRecord.get(record) ?? 0),
      points,
      kernel,
      options,
    ),
  )
  const mixture = arms.map((arm) => arm.mixture)
  const progressions = sorted(
    outcomes.flatMap(({ progression, progressed }) => [...progression.filter((_, i) => progressed[i])]),
  )
  const lastFollowed = Math.min(...outcomes.map(({ death }) => extent(death)[1]))

  const note = (isDue: boolean, text: string): Notice[] => (isDue ? [{ level: 'info', text }] : [])
  return {
    options: {
      ...options,
      control: followUp.groups[0].name,
      rho: [...new Set(options.rho)].sort((a, b) => a - b),
      rhoRange: extent(options.rhoRange),
      at: settings.at,
      horizon: settings.horizon,
      profiles: profiles.length > 0 ? profiles.map(({ values }) => values) : undefined,
    },
    used: pointOf.length,
    notices: [
      ...notices,
      ...note(
        kernel.missed > 0.01,
        `The covariates vary in so many ways that the finest ${formatPercent(kernel.missed)} of their non-linear effects is treated as chance variation between patients.`,
      ),
      ...note(
        new Set(pointOf).size > MAX_AVERAGED,
        `All ${formatCount(pointOf.length)} patients are fitted. The curves are averaged over ${MAX_AVERAGED} of them, evenly spread from the worst prognosis to the best.`,
      ),
    ],
    settings,
    mixture,
    naive: arms.map((arm) => arm.naive),
    everyone: merged(representatives(pointOf, mixture, MAX_AVERAGED), arms),
    panel: representatives(pointOf, mixture, PANEL),
    profiles: profiled,
    span: [Math.min(quantileOfSorted(progressions, 0.05), lastFollowed), lastFollowed],
    monitored: [0.25, 0.5, 0.75].map((share) => quantileOfSorted(progressions, share)),
  }
}
