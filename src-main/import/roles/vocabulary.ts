/** The words of column names, in the main European languages, folded to lower case without accents. */
import type { Question, RoleColumns } from '../../contract/reading.ts'
import { wordsOf } from '../names.ts'

/** With a question, the roles are provisional. */
export interface Guess {
  roles: RoleColumns
  question?: Question
}

export function wordSet(words: string): Set<string> {
  return new Set(words.trim().split(/\s+/))
}

export const START_WORDS = wordSet(`start started starts starting begin began beginning beg from fr frm earliest
  von beginn anfang debut inicio inicial desde inizio dal dalle vanaf van od poczatek rozpoczecia zacatek fra fran alku
  tpq`)
export const END_WORDS = wordSet(`end ended ends ending to until till thru through latest stop finish finished
  bis ende fin final hasta fim termino fine tot eind einde koniec zakonczenia konec til slut slutt loppu taq`)
/** These mark a side only on a column that clearly holds times. */
export const WEAK_START_WORDS = wordSet('first min lower early after older oldest left ab du da st 1')
export const WEAK_END_WORDS = wordSet(
  'last max upper late before younger youngest right found discovered au al alle ate do 2',
)

export const DATE_NOUNS = wordSet(`date dates dt dat dte datetime dttm timestamp stamp ts datum data fecha dato
  zeitpunkt epoch`)
export const CLOCK_NOUNS = wordSet(
  'time times tm hour hr hhmm clock zeit uhrzeit tatzeit stunde heure hora ora uur tijd tid godzina czas cas',
)
export const YEAR_WORDS = wordSet(`year years yr yrs jahr annee ano anno jaar rok earliest latest tpq taq dating
  date datum`)
export const MONTH_WORDS = wordSet('month mon monat mois mes mese maand miesiac mesic manad maned')
/** The event itself, as against its paperwork. */
export const OCCURRENCE_WORDS = wordSet(`occ occur occurred occurrence incident offense offence crime committed event
  tat tatzeit tattag hecho hechos faits delict pleeg`)
export const PAPERWORK_WORDS = wordSet(`report reported rpt rptd rep recorded created creation updated update modified
  edit edited entered entry loaded load export exported received closed cleared clearance arrest dispatch birth dob born
  anzeige meldung geburt naissance nacimiento denuncia registro`)

export const UNIT_WORDS = new Map(
  Object.entries({
    seconds: 'seconds secs',
    minutes: 'minutes mins minuten',
    hours: 'hours hrs stunden heures horas',
    days: 'days day tage jours dias giorni dagen dni',
    weeks: 'weeks week wks wochen semaines semanas settimane weken',
    months: 'months month mos monate mois meses mesi maanden',
    years: 'years yrs jahre annees anos anni jaren',
  }).flatMap(([unit, words]) => words.split(' ').map((word) => [word, unit] as const)),
)
export const DURATION_WORDS = wordSet(`time times survival surv followup follow fu os pfs dfs rfs efs tte aval duration
  lifetime lenfol exit stop tstop futime stime zeit dauer uberleben uberlebenszeit temps duree survie suivi tiempo
  supervivencia seguimiento tempo durata sopravvivenza tijd czas`)
export const STATUS_WORDS =
  wordSet(`status stat fustat fstat event events outcome delta vital uncensored observed ereignis evenement
  statut evento estado stato esito`)
export const DEATH_WORDS = wordSet(`death deaths dead died deceased dth dod failed failure fail relapse relapsed
  recurrence progression tod verstorben gestorben sterbe deces decede muerte fallecimiento defuncion morte decesso
  obito overleden overlijden zgon`)
/** A flag with one of these names is set when the event was not seen. */
export const CENSOR_WORDS = wordSet(`cnsr censored censor censoring cens zensiert zensur censure censura censurado
  censurato gecensureerd`)
export const SURVIVOR_WORDS = wordSet('alive survived living lebend vivant vivo')

const KNOWN = new Set([
  ...[START_WORDS, END_WORDS, DATE_NOUNS, CLOCK_NOUNS, OCCURRENCE_WORDS, PAPERWORK_WORDS].flatMap((words) => [
    ...words,
  ]),
  ...[DURATION_WORDS, STATUS_WORDS, DEATH_WORDS, CENSOR_WORDS, UNIT_WORDS.keys()].flatMap((words) => [...words]),
  ...wordSet('first last min max year seen contact known alive diagnosis diag dx cal bp bc bce is up'),
])

/** The fewest known words that spell this one, such as start and date for `STARTDATE`. */
function unglue(word: string): string[] {
  if (KNOWN.has(word) || word.length > 30) return [word]
  const splits: (string[] | undefined)[] = [[]]
  for (let end = 2; end <= word.length; end++) {
    for (let start = 0; start < end - 1; start++) {
      const head = splits[start]
      const piece = word.slice(start, end)
      if (head && KNOWN.has(piece) && head.length + 1 < (splits[end]?.length ?? Infinity))
        splits[end] = [...head, piece]
    }
  }
  return splits[word.length] ?? [word]
}

export function nameWords(name: string): string[] {
  return wordsOf(name).flatMap(unglue)
}

export function hasWord(name: string, words: Set<string>): boolean {
  return nameWords(name).some((word) => words.has(word))
}

/** The unit of time that a column's name gives, such as `days`. */
export function unitOfName(name: string): string | undefined {
  return nameWords(name)
    .map((word) => UNIT_WORDS.get(word))
    .find(Boolean)
}

/** The items with the highest score, in their order. */
export function best<Item>(items: Item[], score: (item: Item) => number): Item[] {
  const scores = items.map(score)
  const top = Math.max(...scores)
  return items.filter((_, i) => scores[i] === top)
}

export function countShared(a: string[], b: string[]): number {
  return a.filter((word) => b.includes(word)).length
}
