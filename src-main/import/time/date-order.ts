/** Whether 03/04/2022 is in April or in March: decided from every date at once, or asked. */
import { toLocalIso } from '../../contract/wall-clock.ts'
import { listOf } from '../../contract/wording.ts'
import type { Question } from '../../contract/reading.ts'
import { quote } from '../log.ts'
import { type DateOrder, ORDERS, Stamp } from './stamp.ts'

export const ORDER_WORDS: Record<DateOrder, string> = { dmy: 'day first', mdy: 'month first', ymd: 'year first' }
const MONTH_NAMES = 'January February March April May June July August September October November December'.split(' ')
/** An order is still in the running while the dates that only it can read are this share of its rival's. */
const RIVAL_SHARE = 0.5

export class OrderEvidence {
  /** Dates whose meaning depends on the order. */
  count = 0
  private readonly readable = [0, 0, 0]
  private readonly earliest = [Infinity, Infinity, Infinity]
  private readonly latest = [-Infinity, -Infinity, -Infinity]
  private dayFirstOnly = 0
  private monthFirstOnly = 0
  private latestFixedDay = 0
  private firstDate?: { text: string; row: number }
  /** The first date whose day and month differ and could change places. */
  private twoWayDate?: { text: string; row: number }

  add(stamp: Stamp, text: string, row: number): void {
    if (stamp.date === 'fixed' && stamp.day > this.latestFixedDay) this.latestFixedDay = stamp.day
    if (stamp.date !== 'open') return
    this.count++
    const dayFirst = this.tally(0, stamp.midnight('dmy'))
    const monthFirst = this.tally(1, stamp.midnight('mdy'))
    this.tally(2, stamp.midnight('ymd'))
    this.firstDate ??= { text, row }
    if (Number.isNaN(dayFirst)) this.monthFirstOnly += Number.isNaN(monthFirst) ? 0 : 1
    else if (Number.isNaN(monthFirst)) this.dayFirstOnly++
    else if (dayFirst !== monthFirst) this.twoWayDate ??= { text, row }
  }

  private tally(order: number, midnight: number): number {
    if (Number.isNaN(midnight)) return midnight
    this.readable[order]++
    if (midnight < this.earliest[order]) this.earliest[order] = midnight
    if (midnight > this.latest[order]) this.latest[order] = midnight
    return midnight
  }

  /** Some dates can only be day first and others only month first. */
  get isMixed(): boolean {
    return this.dayFirstOnly > 0 && this.monthFirstOnly > 0
  }

  /**
   * A spreadsheet that expects the other order converts each date that it can, the wrong way round, and leaves the
   * days after the 12th as text.
   */
  get isHalfConverted(): boolean {
    return this.count > 0 && !this.twoWayDate && this.latestFixedDay > 0 && this.latestFixedDay <= 12
  }

  /** The orders that the dates allow and that would read them differently, likeliest first. */
  candidates(): DateOrder[] {
    const { dayFirstOnly, monthFirstOnly, readable } = this
    const best = monthFirstOnly > dayFirstOnly ? 1 : 0
    const orders = [ORDERS[best]]
    const isClose = Math.min(dayFirstOnly, monthFirstOnly) >= RIVAL_SHARE * Math.max(dayFirstOnly, monthFirstOnly)
    if (isClose && (this.twoWayDate || this.isMixed)) orders.push(ORDERS[1 - best])
    if (readable[2] === 0 || readable[2] < 0.9 * readable[best]) return orders
    if (readable[best] < 0.5 * readable[2]) return ['ymd']
    // Nearly every 14/02/23 is also a date of 2014. Days taken for years scatter the dates over decades.
    const span = (order: number): number => this.latest[order] - this.earliest[order]
    return span(2) <= span(best) || readable[2] > readable[best] ? [...orders, 'ymd'] : orders
  }

  question(names: string[]): Question {
    const { text, row } = this.twoWayDate ?? this.firstDate ?? { text: '', row: 0 }
    const stamp = new Stamp()
    stamp.scan(text)
    const orders = this.candidates()
    const readings = orders.map((order) => describeDay(stamp.midnight(order)))
    const cause = this.isMixed ? 'Some dates fit one order and some another' : 'Nothing in the file decides it'
    return {
      setting: 'dateOrder',
      text: `Are the dates in ${listOf(names.map(quote))} ${orders.map((order) => ORDER_WORDS[order]).join(' or ')}? ${cause}: ${quote(text)} in row ${row + 1} is ${readings.join(' or ')}.`,
      choices: orders.map((dateOrder, i) => ({
        label: `${ORDER_WORDS[dateOrder].replace(/^./, (letter) => letter.toUpperCase())}: ${readings[i]}`,
        answer: { dateOrder },
      })),
    }
  }
}

function describeDay(midnight: number): string {
  if (Number.isNaN(midnight)) return 'no date'
  const [year, month, day] = toLocalIso(midnight).split(/[-T]/).map(Number)
  return `${day} ${MONTH_NAMES[month - 1]} ${year}`
}
