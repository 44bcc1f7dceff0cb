/** Which of the models' questions a dataset can answer, and what it lacks for the others. */
import type { ModelInfo, ModelQuestion } from '../../src-main/contract/analysis.ts'
import type { TimeScale } from '../../src-main/contract/dataset.ts'
import type { DatasetFacts } from '../../src-main/contract/preview.ts'
import type { DatasetKind } from '../../src-main/contract/reading.ts'
import { FOLLOW_UP_ROLES, PLACE_ROLES, TIME_ROLES } from '../data/roles.ts'
import { defaultsOf, type Options } from './schema.ts'

export interface Offer {
  model: ModelInfo
  question: ModelQuestion
  /** Absent when the question applies. */
  lacks?: string
}

/** These make the dataset what it is, and stand in for one another, so only its reading sets them. */
const READING_ROLES = [...TIME_ROLES, ...PLACE_ROLES, ...FOLLOW_UP_ROLES]

const NEEDS: Record<DatasetKind, string> = {
  intervals: 'Needs the time of each event.',
  points: 'Needs the location of each event.',
  survival: 'Needs follow-up times, with whether each ended in the event.',
  regions: 'Needs regions with boundaries.',
  table: 'Needs the file read as a plain table.',
}

const SCALE_WORDS: Record<TimeScale, string> = {
  'date-time': 'dates',
  clock: 'times of day',
  year: 'years',
  number: 'plain numbers',
}

function canBeReadAs(kind: DatasetKind, facts: DatasetFacts): boolean {
  if (kind === 'points' && facts.kind === 'intervals') return facts.located > 0
  if (kind === 'intervals' && facts.kind === 'points') return facts.timeScale !== undefined
  return kind === facts.kind
}

function lackOf(model: ModelInfo, question: ModelQuestion, facts?: DatasetFacts): string | undefined {
  if (!facts) return model.dataOptional ? undefined : NEEDS[model.data]
  if (!canBeReadAs(model.data, facts)) return NEEDS[model.data]
  if (facts.bracketed && !model.roles.some(({ role }) => role === 'left')) {
    return 'Needs exact or right-censored times; some of these lie between two bounds.'
  }
  const { timeScale, wholeDays } = facts
  const { timeScales, needsTimeOfDay } = question
  const usesTime =
    model.data === 'points' && model.roles.some(({ role, required }) => required && TIME_ROLES.includes(role))
  if (!timeScale) return usesTime || timeScales || needsTimeOfDay ? NEEDS.intervals : undefined
  const has = wholeDays ? 'dates alone' : SCALE_WORDS[timeScale]
  if (needsTimeOfDay && (wholeDays || timeScale === 'year' || timeScale === 'number')) {
    return `Needs times of day; these are ${has}.`
  }
  if (!timeScales || timeScales.includes(timeScale)) return undefined
  return `Needs ${timeScales.map((scale) => SCALE_WORDS[scale]).join(' or ')}; these are ${has}.`
}

/** The questions for the dataset's own kind come first. With no facts, there are no data. */
export function offersFor(models: ModelInfo[], facts?: DatasetFacts): Offer[] {
  return models
    .toSorted((a, b) => Number(b.data === facts?.kind) - Number(a.data === facts?.kind))
    .flatMap((model) => model.questions.map((question) => ({ model, question, lacks: lackOf(model, question, facts) })))
}

/** Whether these options ask the offer's question. */
function isAskedBy({ model, question }: Offer, options: Options): boolean {
  const defaults = defaultsOf(model.options)
  return Object.entries(question.options ?? {}).every(
    ([name, value]) => JSON.stringify(options[name] ?? defaults[name]) === JSON.stringify(value),
  )
}

/** The model's question that these options ask. Of several, the one that sets the most. */
export function offerAskedBy(offers: Offer[], model: string, options: Options): Offer | undefined {
  const specificity = ({ question }: Offer): number => Object.keys(question.options ?? {}).length
  return offers
    .filter((offer) => offer.model.id === model && isAskedBy(offer, options))
    .toSorted((a, b) => specificity(b) - specificity(a))[0]
}

/** The roles that each analysis may fill for itself. */
export function openRoles({ roles }: ModelInfo): ModelInfo['roles'] {
  return roles.filter(({ role }) => !READING_ROLES.includes(role))
}

/** The columns that an analysis may take up: all but its times and status. */
export function openColumns({ columns, roles }: DatasetFacts): DatasetFacts['columns'] {
  const taken = [...TIME_ROLES, ...FOLLOW_UP_ROLES].flatMap((role) => roles[role] ?? [])
  return columns.filter(({ name }) => !taken.includes(name))
}

/** The name itself, or with the first number that no other analysis has. */
export function unusedName(name: string, taken: string[]): string {
  let candidate = name
  for (let copy = 2; taken.includes(candidate); copy++) candidate = `${name} (${copy})`
  return candidate
}
