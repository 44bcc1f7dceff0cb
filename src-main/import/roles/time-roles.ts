/** Guesses which columns say when each event happened. */
import type { Question, RoleColumns } from '../../contract/reading.ts'
import { listOf } from '../../contract/wording.ts'
import type { Columns } from '../columns.ts'
import { quote } from '../log.ts'
import type { SideName } from '../time/parts.ts'
import { type Candidate, candidateOf, candidatesOf, lacksClocks, sideOf } from './time-candidates.ts'
import { best, countShared, type Guess } from './vocabulary.ts'

function startScore({ side, rank, holds }: Candidate): number {
  return (rank < 0 ? -8 : rank) + (side === 'start' ? 2 : 0) + (holds === 'clock' ? -4 : 0)
}

function nearest(candidates: Candidate[], stem: string[]): Candidate | undefined {
  return best(candidates, (other) => 3 * countShared(other.stem, stem) - other.stem.length)[0]
}

function questionOf(tied: Candidate[], rolesFor: (start: string, end?: string) => RoleColumns): Question {
  const names = tied.map(({ name }) => name)
  const choices = names.map((name) => ({ label: quote(name), answer: { columns: rolesFor(name) } }))
  if (names.length === 2 && !tied[0].side) {
    choices.unshift({
      label: `Between ${quote(names[0])} and ${quote(names[1])}`,
      answer: { columns: rolesFor(names[0], names[1]) },
    })
  }
  return {
    setting: 'columns',
    text: `Which column says when each event happened? ${listOf(names.map(quote))} could each be the start.`,
    choices,
  }
}

/** The roles that go with a start. `chosen` holds the columns that were picked for it, where none was given. */
function complete(
  columns: Columns,
  given: RoleColumns,
  candidates: Candidate[],
  chosen: { start?: string; end?: string },
): RoleColumns {
  const roles: RoleColumns = {}
  let free = candidates.filter(({ name }) => name !== chosen.start && name !== chosen.end)
  const take = (candidate?: Candidate): string | undefined => {
    free = free.filter((other) => other !== candidate)
    return candidate?.name
  }
  const describe = (name?: string): Candidate | undefined => (name ? candidateOf(columns, name, 'none') : undefined)
  const startName =
    chosen.start ?? [given.start, given.startDate, given.time, given.startTime].flatMap((names) => names ?? [])[0]
  if (!startName) return roles
  const start = candidates.find(({ name }) => name === startName) ?? describe(startName)
  const stem = start?.stem ?? []
  const isPaperwork = start?.rank === -1
  // Whether it speaks of the same event as the start: "response_time" and "final_review_date" do not.
  const isPeer = (other: Candidate): boolean => {
    if (countShared(other.stem, stem) > 0 || other.stem.length === 0) return isPaperwork || other.rank >= 0
    if (isPaperwork || other.rank < 0) return isPaperwork && other.rank < 0
    return other.rank > 0 || (start?.side !== undefined && sideOf(other.name, false) !== undefined)
  }
  const clockOf = (side: SideName | undefined, date?: string): Candidate | undefined => {
    if (start?.holds !== 'date' || (date && !lacksClocks(columns, date))) return undefined
    return nearest(
      free.filter((other) => other.holds === 'clock' && other.side === side && isPeer(other)),
      stem,
    )
  }

  const startClock = given.startTime ? undefined : take(clockOf('start', startName) ?? clockOf(undefined, startName))
  const isEndOpen = !given.end && !given.endDate && !given.time?.length
  const ends = free.filter((other) => other.side === 'end' && other.holds === start?.holds && isPeer(other))
  const end =
    chosen.end ?? (isEndOpen && !(start?.holds === 'clock' && given.endTime) ? take(nearest(ends, stem)) : undefined)
  const endName = end ?? given.end?.[0] ?? given.endDate?.[0]
  const endClock = given.endTime || !(endName || isEndOpen) ? undefined : take(clockOf('end', endName))

  // Numbers such as 930 are times of day only in a role that says so.
  const isBareClock = start?.holds === 'clock' && columns.info(startName).type !== 'time'
  if (chosen.start)
    roles[isBareClock ? 'startTime' : startClock || given.startTime?.length ? 'startDate' : 'start'] = [chosen.start]
  if (startClock) roles.startTime = [startClock]
  if (end) roles[isBareClock ? 'endTime' : endClock || given.endTime?.length ? 'endDate' : 'end'] = [end]
  if (endClock) roles.endTime = [endClock]
  return roles
}

/** `names` are the columns that have no role yet. Roles that are given, even as empty, are left alone. */
export function guessWholeTimes(columns: Columns, given: RoleColumns, names: string[]): Guess {
  const candidates = candidatesOf(columns, names)
  const isStartOpen = !given.start && !given.startDate && !given.time?.length
  const starts = candidates.filter(
    ({ side, holds }) => side !== 'end' && !(given.startTime?.length && holds !== 'date'),
  )
  const tied = isStartOpen ? best(starts, startScore) : []
  const rolesFor = (start?: string, end?: string): RoleColumns => complete(columns, given, candidates, { start, end })

  // Of a date and the same date with its time of day, the second says more.
  const full = tied.filter(({ name, holds }) => holds === 'date' && !lacksClocks(columns, name))
  const isRepeated = full.length === 1 && tied.every(({ stem }) => stem.join() === full[0].stem.join())
  const rivals = isRepeated ? full : tied
  const question =
    rivals.length > 1 ? questionOf(rivals, (start, end) => ({ ...given, ...rolesFor(start, end) })) : undefined
  return { roles: rolesFor(rivals[0]?.name), question }
}
