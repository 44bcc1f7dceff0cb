/** Which of the models' questions a dataset can answer, and what it lacks for the others. */
import type { ModelInfo, ModelQuestion, RoleInfo } from '../../src-main/contract/analysis.ts'
import type { TimeScale } from '../../src-main/contract/dataset.ts'
import type { DatasetFacts } from '../../src-main/contract/preview.ts'
import type { DatasetKind, RoleColumns } from '../../src-main/contract/reading.ts'
import { columnByName, guessColumns, rolesOfQuestion } from '../../src-main/contract/role-guesses.ts'
import { FOLLOW_UP_ROLES, PLACE_ROLES, TIME_ROLES } from '../data/roles.ts'
import { defaultsOf, type Options } from './schema.ts'
import { type Common, COMMON } from './topics.ts'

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

function isCommon({ model, question }: Offer, common: Common): boolean {
  return model.id === common.model && question === model.questions[common.question ?? 0]
}

const MOST_IN_SIGHT = 4

/** The few offers that are seen at first, the likeliest first. One alone is not worth folding away. */
export function leadingOffers(offers: Offer[], facts?: DatasetFacts): Offer[] {
  const isSuggested = ({ about: role }: Common): boolean =>
    !role || Boolean(facts && (facts.roles[role] ?? columnByName({ role, required: true }, facts)))
  const common = (facts ? COMMON[facts.kind] : [])
    .filter(isSuggested)
    .flatMap((each) => offers.filter((offer) => isCommon(offer, each)))
  if (offers.length <= MOST_IN_SIGHT + 1) return [...new Set([...common, ...offers])]
  return (common.length > 0 ? common : offers).slice(0, MOST_IN_SIGHT)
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
export function openRoles(model: ModelInfo, question: ModelQuestion | undefined): RoleInfo[] {
  const about = question && COMMON[model.data].find((common) => isCommon({ model, question }, common))?.about
  return rolesOfQuestion(model, question)
    .filter(({ role }) => !READING_ROLES.includes(role))
    .map((info) => (info.role === about ? { ...info, required: true } : info))
}

/** What the form fills in for the roles that neither the dataset nor the analyst has settled. */
export function guessedColumns(wanted: RoleInfo[], facts: DatasetFacts, chosen: RoleColumns): RoleColumns {
  const own = wanted.flatMap(({ role }) => (chosen[role] ? [[role, chosen[role]]] : []))
  const table = { ...facts, roles: { ...facts.roles, ...Object.fromEntries(own) } }
  // The arms of a trial are wanted in every analysis of it, though few models insist on them.
  const isArms = (info: RoleInfo): boolean =>
    facts.kind === 'survival' && info.role === 'group' && columnByName(info, table) !== undefined
  const sought = wanted.filter(({ takesRest }) => !takesRest)
  return guessColumns(
    sought.map((info) => ({ ...info, required: info.required || isArms(info) })),
    table,
  )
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
