/** Gathers what the steps of a reading have to say, so that it outlasts a step that fails. */
import { type Notice, rowNotices } from '../contract/notice.ts'
import type { Question, Reading, ReadingSetting } from '../contract/reading.ts'
import { countOf, listOf } from '../contract/wording.ts'
import type { Report } from './table.ts'

const ROWS_NAMED = 6
const LONGEST_QUOTE = 40

/** A cell or a name in a sentence. */
export function quote(text: string): string {
  return `"${text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text}"`
}

export interface RowRemark {
  level: Notice['level']
  /** Given a count such as "3 rows". The list of rows is added. */
  text: (count: string) => string
  /** A sentence to follow the list. */
  advice?: string
  setting?: ReadingSetting
  /** The cell to quote beside each row. */
  cell?: (row: number) => string
}

export class Log implements Report {
  readonly decided: Reading = {}
  readonly notices: Notice[] = []
  readonly questions: Question[] = []

  add({ decided, notices, questions }: Report): void {
    Object.assign(this.decided, decided)
    for (const notice of notices) if (!this.notices.some(({ text }) => text === notice.text)) this.notices.push(notice)
    for (const question of questions) this.ask(question)
  }

  /** One answer settles a setting, so it is asked about once. */
  ask(question: Question): void {
    if (!this.questions.some(({ setting }) => setting === question.setting)) this.questions.push(question)
  }

  info(text: string, setting?: ReadingSetting): void {
    this.notices.push({ level: 'info', text, ...(setting && { setting }) })
  }

  warn(text: string, setting?: ReadingSetting): void {
    this.notices.push({ level: 'warning', text, ...(setting && { setting }) })
  }

  /** A notice about table rows counted from 0, or none when there are no such rows. */
  rows(rows: readonly number[], { level, text, advice, setting, cell }: RowRemark): void {
    const named = rows.map((row, i) => (cell && i < ROWS_NAMED ? `${row + 1} (${quote(cell(row))})` : row + 1))
    const list = `${rows.length === 1 ? 'row' : 'rows'} ${listOf(named, ROWS_NAMED)}`
    const sentence = `${text(countOf(rows.length, 'row'))}: ${list}.${advice ? ` ${advice}` : ''}`
    const numbers = rows.map((row) => row + 1)
    this.notices.push(...rowNotices(numbers, { level, text: sentence, ...(setting && { setting }) }))
  }
}

/** What befell each table row, a bit for each kind of event, so that rows can be chosen before they are reported. */
export class RowMarks<Mark extends string> {
  private readonly marks: Uint32Array
  private readonly bits: Map<Mark, number>
  private seen = 0

  private readonly remarks: Record<Mark, RowRemark>

  constructor(rowCount: number, remarks: Record<Mark, RowRemark>) {
    this.marks = new Uint32Array(rowCount)
    this.remarks = remarks
    this.bits = new Map((Object.keys(remarks) as Mark[]).map((mark, i) => [mark, 1 << i]))
  }

  add(row: number, mark: Mark): void {
    const bit = this.bits.get(mark) ?? 0
    this.marks[row] |= bit
    this.seen |= bit
  }

  /** For a row that is set aside: what was done to it before no longer matters. */
  only(row: number, mark: Mark): void {
    this.marks[row] = 0
    this.add(row, mark)
  }

  report(rows: Int32Array, log: Log): void {
    for (const [mark, bit] of this.bits) {
      if ((this.seen & bit) === 0) continue
      const marked: number[] = []
      for (const row of rows) if (this.marks[row] & bit) marked.push(row)
      log.rows(marked, this.remarks[mark])
    }
  }
}
