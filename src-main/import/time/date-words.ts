/** The words found in dates, folded to lower case without accents. */

/** English, German, French, Spanish, Italian, Portuguese, Dutch, the Scandinavian languages, Polish and Czech. */
const MONTH_NAMES = [
  'january januar janner janvier enero gennaio janeiro januari styczen stycznia leden ledna',
  'february februar fevrier febrero febbraio fevereiro februari luty lutego unor unora',
  'march marz maerz mrz mars marzo marco maart mrt marts marzec marca brezen brezna',
  'april avril abril aprile kwiecien kwietnia duben dubna',
  'may mai mayo maggio maio mei maj maja kveten kvetna',
  'june juni juin junio giugno junho czerwiec czerwca cerven cervna',
  'july juli juillet julio luglio julho lipiec lipca cervenec cervence',
  'august aout agosto augustus augusti sierpien sierpnia srpen srpna',
  'september septembre septiembre setiembre settembre setembro wrzesien wrzesnia zari',
  'october oktober octobre octubre ottobre outubro pazdziernik pazdziernika rijen rijna',
  'november novembre noviembre novembro listopad listopada listopadu',
  'december dezember decembre diciembre dicembre dezembro desember grudzien grudnia prosinec prosince',
].map((names) => names.split(' '))

const WEEKDAY_NAMES = `monday tuesday wednesday thursday friday saturday sunday
  montag dienstag mittwoch donnerstag freitag samstag sonnabend sonntag lundi mardi mercredi jeudi vendredi samedi
  dimanche lunes martes miercoles jueves viernes sabado domingo lunedi martedi mercoledi giovedi venerdi sabato domenica
  segunda terca quarta quinta sexta maandag dinsdag woensdag donderdag vrijdag zaterdag zondag mandag tisdag tirsdag
  onsdag torsdag fredag lordag sondag poniedzialek wtorek sroda czwartek piatek sobota niedziela pondeli utery streda
  ctvrtek patek nedele`.split(/\s+/)

const FILLERS =
  't at on of the st nd rd th er de del a as la las le el il alle ore um am den om kl klo r o v feira 年 月 日'

function prefixes(name: string, shortest: number): string[] {
  return Array.from({ length: name.length - shortest + 1 }, (_, extra) => name.slice(0, shortest + extra))
}

function monthsByWord(): Map<string, number> {
  const months = new Map<string, number>()
  const shared = new Set<string>()
  MONTH_NAMES.forEach((names, index) => {
    for (const prefix of names.flatMap((name) => prefixes(name, 3))) {
      if ((months.get(prefix) ?? index + 1) !== index + 1) shared.add(prefix)
      months.set(prefix, index + 1)
    }
  })
  for (const prefix of shared) months.delete(prefix)
  MONTH_NAMES.forEach((names, index) => names.forEach((name) => months.set(name, index + 1)))
  return months
}

/** From 1, for every name and every abbreviation that fits one month only. */
export const MONTHS = monthsByWord()

/** Weekdays and small words, which say nothing that the rest of the date does not. */
export const IDLE_WORDS = new Set([...WEEKDAY_NAMES.flatMap((name) => prefixes(name, 2)), ...FILLERS.split(' ')])

/** Hours ahead of UTC. NaN for a name that several zones share: such a time is taken as local. */
export const ZONE_LETTERS = new Map(
  Object.entries({
    ...{ z: 0, ut: 0, utc: 0, gmt: 0, wet: 0, west: 1, bst: 1, cet: 1, mez: 1, cest: 2, mesz: 2, eet: 2, eest: 3 },
    ...{ est: -5, edt: -4, mst: -7, mdt: -6, pst: -8, pdt: -7, akst: -9, akdt: -8, hst: -10 },
    ...{ jst: 9, awst: 8, acst: 9.5, acdt: 10.5, aest: 10, aedt: 11, nzst: 12, nzdt: 13 },
    ...{ cst: NaN, cdt: NaN, ist: NaN, ast: NaN, adt: NaN },
  }),
)
