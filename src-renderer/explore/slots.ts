/** The cells of the week grid: the stretches of time that come round again, as finely as a dataset tells them apart. */
import type { Times } from '../../src-main/contract/dataset.ts'
import { DAY, FIRST_MONDAY, formatHourOfDay, HOUR, WEEKDAYS } from '../../src-main/contract/wall-clock.ts'
import { countOf } from '../../src-main/contract/wording.ts'

/** Slots are counted down each column in turn. */
export interface Slots {
  title: string
  noun: 'hour' | 'day'
  columns: readonly string[]
  rows: readonly string[]
  count: number
  /** On the timeline's axis: where one of the first slots starts, and how long each is. */
  origin: number
  length: number
}

const HOURS = Array.from({ length: 24 }, (_, hour) => formatHourOfDay(hour))
const MOST_RUNS_NAMED = 2

export function slotsOf({ scale, wholeDays }: Times): Slots | undefined {
  const hourly = { noun: 'hour', rows: HOURS } as const
  if (scale === 'clock')
    return { ...hourly, title: 'Hours of the day', columns: ['Any day'], count: 24, origin: 0, length: 1 }
  if (scale !== 'date-time') return undefined
  const origin = FIRST_MONDAY
  return wholeDays
    ? { title: 'Days of the week', noun: 'day', columns: ['All day'], rows: WEEKDAYS, count: 7, origin, length: DAY }
    : { ...hourly, title: 'Hours of the week', columns: WEEKDAYS, count: 168, origin, length: HOUR }
}

/** The first and last of each run of chosen items. One may pass round the end. */
function runsOf(isChosen: boolean[]): [first: number, last: number][] {
  const count = isChosen.length
  return isChosen.flatMap((chosen, first): [number, number][] => {
    if (!chosen || isChosen[(first + count - 1) % count]) return []
    let last = first
    while (isChosen[(last + 1) % count]) last++
    return [[first, last % count]]
  })
}

function nameDays([first, last]: [number, number]): string {
  return first === last ? WEEKDAYS[first] : `${WEEKDAYS[first]}–${WEEKDAYS[last]}`
}

function nameHours([first, last]: [number, number]): string {
  return `${HOURS[first]}–${last === 23 ? '24:00' : HOURS[last + 1]}`
}

/** "Sat–Sun 22:00–02:00" where the same hours are chosen on each day, and otherwise how many there are. */
export function describeSlots({ noun, columns, rows, count }: Slots, chosen: Uint8Array): string {
  const isChosen = (column: number, row: number): boolean => chosen[column * rows.length + row] === 1
  const inColumn = columns.map((_, column) => rows.some((_, row) => isChosen(column, row)))
  const inRow = rows.map((_, row) => columns.some((_, column) => isChosen(column, row)))
  const total = chosen.reduce((sum, flag) => sum + flag, 0)
  if (total === count) return `Every ${noun}`
  const [days, hours] = noun === 'day' ? [runsOf(inRow), []] : [runsOf(inColumn), runsOf(inRow)]
  const isBlock = total === inColumn.filter(Boolean).length * inRow.filter(Boolean).length
  if (!isBlock || hours.length > MOST_RUNS_NAMED) return `${countOf(total, noun)} of the ${count > 24 ? 'week' : 'day'}`
  return `${days.map(nameDays).join(', ')} ${hours.map(nameHours).join(', ')}`.trim()
}

/** A cell of the grid. A column or row of -1 is a heading, which stands for all of them. */
export interface Spot {
  column: number
  row: number
}

/** The slots in the rectangle that has these two corners. */
export function slotsBetween({ columns, rows }: Slots, a: Spot, b: Spot): number[] {
  const along = (from: number, to: number, count: number): number[] =>
    [...Array(count).keys()].filter((i) => from < 0 || (i >= Math.min(from, to) && i <= Math.max(from, to)))
  const down = along(a.row, b.row, rows.length)
  return along(a.column, b.column, columns.length).flatMap((column) => down.map((row) => column * rows.length + row))
}
