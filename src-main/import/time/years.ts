/** Years as historians and archaeologists write them, read as astronomical years (1 BCE is 0). */
import type { Columns } from '../columns.ts'
import { type Log, quote } from '../log.ts'
import { listOf } from '../../contract/wording.ts'
import { fold, wordsOf } from '../names.ts'
import { CLOCK, DATE, TimeColumn } from './time-column.ts'

type Era = 'bce' | 'ce' | 'bp'

const PRESENT = 1950
const ERA_WORDS: Record<Era, string> = {
  bce: 'bc bce vchr vuz avjc avantjc ac aec pne fkr vc',
  ce: 'ad ce nchr uz apjc aprjc apresjc dc ec ne ekr nc',
  bp: 'bp ybp yrbp yrsbp yearsbp',
}
const ERAS = new Map(
  (Object.keys(ERA_WORDS) as Era[]).flatMap((era) => ERA_WORDS[era].split(' ').map((word) => [word, era] as const)),
)
const YEAR =
  /^(?:(?:circa|about|approx|ca(?!l)|um|vers|c(?![ea]))\.?|~)?([a-z. ]*)(-?)(\d{1,3}(?:[,.' ]\d{3})+|\d{1,7})(?:[.,]0{1,2})?([a-z. -]*)\??$/

/** The number as written, with its sign, and the era if the cell names one. */
export function parseYear(text: string): { number: number; era?: Era } | undefined {
  const match = text.length <= 40 && YEAR.exec(fold(text).replace(/[\u2212\u2013]/g, '-'))
  if (!match) return undefined
  const [, before, sign, digits, after] = match
  const word = (before + after).replace(/[^a-z]/g, '').replace(/^cal/, '')
  const era = ERAS.get(word)
  const size = Number(digits.replace(/\D/g, ''))
  if ((word && !era) || (era && era !== 'bp' && (sign || size === 0))) return undefined
  return { number: sign ? 0 - size : size, era }
}

/** The era that a column's name gives to its bare numbers. */
export function eraOfName(name: string): Era | undefined {
  const words = wordsOf(name).map((word) => word.replace(/^(?:cal|years?|yrs?|y)(?=b)/, ''))
  const has = (...wanted: string[]): boolean => wanted.some((word) => words.includes(word))
  if (has('bp')) return has('ka', 'kyr', 'ma') ? undefined : 'bp'
  return has('ad', 'ce') ? 'ce' : has('bc', 'bce') ? 'bce' : undefined
}

export function astronomicalYear(number: number, era: Era | undefined): number {
  return era === 'bp' ? PRESENT - number : era === 'bce' ? 1 - number : number
}

export function readYears(columns: Columns, names: string[], areBp: boolean, log: Log): TimeColumn[] {
  const { table } = columns
  const bareNegatives: number[][] = names.map(() => [])
  let hasZero = false
  let hasBp = areBp
  const read = names.map((name, i) => {
    const index = columns.indexOf(name)
    const column = new TimeColumn(table.rowCount)
    const bareEra = areBp ? 'bp' : eraOfName(name) === 'bce' ? 'bce' : undefined
    if (bareEra === 'bce') log.info(`Bare numbers in ${quote(name)} were read as years BCE, as its name says.`)
    for (let row = 0; row < table.rowCount; row++) {
      const text = table.cell(index, row)
      if (columns.isMissing(text)) continue
      const { number, era = number < 0 && !areBp ? undefined : bareEra } = parseYear(text) ?? { number: NaN }
      column.set(row, astronomicalYear(number, era), DATE | CLOCK)
      if (era) hasBp ||= era === 'bp'
      else if (number < 0) bareNegatives[i].push(row)
      else if (number === 0) hasZero = true
    }
    return column
  })

  const where = listOf(names.map(quote))
  const sentences = [
    `${where} ${names.length > 1 ? 'were' : 'was'} read as years${hasBp ? ` BP (before ${PRESENT})` : ''}.`,
  ]
  if (bareNegatives.some((rows) => rows.length > 0)) {
    if (!hasZero) bareNegatives.forEach((rows, i) => rows.forEach((row) => read[i].values[row]++))
    sentences.push(hasZero ? 'There is a year 0, so -1 is 2 BCE.' : 'Negative years are BCE, so -1 is 1 BCE.')
  }
  log.info([...sentences, 'A range includes both its years.'].join(' '), 'timeNumbers')
  return read
}
