/** The time at risk of each pattern of covariates, within any stretch of time. */
import { countUpTo } from '../../../numerics/statistics.ts'
import { pick, type Subjects } from '../follow-up.ts'
import { RiskSet } from '../risk-set.ts'

/** A pattern with more rows than this gets a table of its cumulative exposure. */
const FEW_ROWS = 8
/** Patterns times rows, up to which all share one table. It then stays in the processor's cache. */
const MAX_SHARED_CELLS = 32_768

export interface Exposures {
  /** Writes those of the first `count` patterns. */
  fill(from: number, to: number, count: number, into: Float64Array): void
}

/** One search for each end of a stretch serves every pattern. */
export class SharedExposures implements Exposures {
  private readonly times: Float64Array
  private readonly width: number
  /** Up to each time, pattern after pattern. */
  private readonly cumulative: Float64Array

  constructor(subjects: Subjects, patterns: Int32Array[]) {
    const times = (this.times = new RiskSet(subjects).times)
    const width = (this.width = patterns.length)
    const risks = patterns.map((members) => new RiskSet(pick(subjects, members)))
    this.cumulative = new Float64Array(times.length * width).map((_, at) =>
      risks[at % width].exposureUpTo(times[Math.floor(at / width)]),
    )
  }

  fill(from: number, to: number, count: number, into: Float64Array): void {
    const { times, width, cumulative } = this
    const first = Math.max(1, countUpTo(times, from, times.length - 1))
    const last = Math.max(1, countUpTo(times, to, times.length - 1))
    const before = this.shareOfPiece(first, from)
    const within = this.shareOfPiece(last, to)
    for (let i = 0, a = (first - 1) * width, b = (last - 1) * width; i < count; i++, a++, b++) {
      const ends = within * (cumulative[b + width] - cumulative[b]) - before * (cumulative[a + width] - cumulative[a])
      into[i] = cumulative[b] - cumulative[a] + ends
    }
  }

  private shareOfPiece(piece: number, time: number): number {
    const { times } = this
    return Math.max(0, Math.min(1, (time - times[piece - 1]) / (times[piece] - times[piece - 1])))
  }
}

export class SeparateExposures implements Exposures {
  private readonly tables: (RiskSet | undefined)[]
  /** The rows of patterns with no table: pattern i has those from firstRows[i] up to firstRows[i + 1]. */
  private readonly loose: Subjects
  private readonly firstRows: Int32Array

  /** The rows of each pattern come latest exit first. */
  constructor(subjects: Subjects, patterns: Int32Array[]) {
    this.tables = patterns.map((members) =>
      members.length > FEW_ROWS ? new RiskSet(pick(subjects, members)) : undefined,
    )
    const loose: number[] = []
    this.firstRows = Int32Array.from([
      0,
      ...patterns.map((members, i) => loose.push(...(this.tables[i] ? [] : members))),
    ])
    this.loose = pick(subjects, Int32Array.from(loose))
  }

  fill(from: number, to: number, count: number, into: Float64Array): void {
    const { tables, firstRows } = this
    const { entry, exit } = this.loose
    for (let i = 0; i < count; i++) {
      const table = tables[i]
      let total = table ? table.exposureUpTo(to) - table.exposureUpTo(from) : 0
      for (let row = firstRows[i]; row < firstRows[i + 1] && exit[row] > from; row++) {
        const time = (exit[row] < to ? exit[row] : to) - (entry[row] > from ? entry[row] : from)
        if (time > 0) total += time
      }
      into[i] = total
    }
  }
}

export function exposuresOf(subjects: Subjects, patterns: Int32Array[]): Exposures {
  const isSmall = patterns.length * subjects.exit.length <= MAX_SHARED_CELLS
  return new (isSmall ? SharedExposures : SeparateExposures)(subjects, patterns)
}
