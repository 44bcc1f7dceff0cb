/** How the draws are split into tasks, and read back as columns and paths. */
import { countBelow } from '../../../numerics/statistics.ts'
import type { Task } from '../../model.ts'
import type { Path } from '../paths.ts'
import type { PreparedStacy } from './prepare.ts'
import { COLUMN, drawRows, type Plan } from './sampler.ts'

/** The draws of one task. Whole curves are kept for one task's worth alone, which bounds the memory. */
const BATCH = 2000

/** `curves` are exact draws at every plotted time. */
type Purpose = 'curves' | 'exact' | 'bootstrap'

export interface Batch {
  group: number
  purpose: Purpose
  rows: Float64Array
}

export function tasks({ fits, draws, isBootstrap, settings }: PreparedStacy): Task<Batch>[] {
  const sizes = Array.from({ length: Math.ceil(draws / BATCH) }, (_, i) => Math.min(BATCH, draws - i * BATCH))
  return fits.flatMap(({ plan, m }, group) => {
    const task =
      (purpose: Purpose, changes: Partial<Plan>, size: number): Task<Batch> =>
      (rng, onProgress) => ({ group, purpose, rows: drawRows({ ...plan, ...changes }, size, rng, onProgress) })
    return [
      task('curves', { times: settings.times }, sizes[0]),
      ...sizes.map((size) => task('exact', {}, size)),
      ...(isBootstrap ? sizes.map((size) => task('bootstrap', { m }, size)) : []),
    ]
  })
}

/** Answers for the recorded times and the horizon alone, which is all that the report asks. */
export class RecordedPath implements Path {
  private readonly rows: Float64Array
  private readonly offset: number
  private readonly times: ArrayLike<number>

  constructor(rows: Float64Array, offset: number, times: ArrayLike<number>) {
    this.rows = rows
    this.offset = offset
    this.times = times
  }

  survival(time: number): number {
    const index = countBelow(this.times, time)
    if (this.times[index] !== time) throw new Error(`Survival at ${time} was not recorded.`)
    return this.read('survival', index)
  }

  restrictedMean(): number {
    return this.read('restrictedMean')
  }

  median(): number {
    return this.read('median')
  }

  read(column: keyof typeof COLUMN, index: number = 0): number {
    return this.rows[this.offset + COLUMN[column] + index]
  }
}

export function pathsIn(rows: Float64Array, times: ArrayLike<number>): RecordedPath[] {
  const width = COLUMN.survival + times.length
  return Array.from({ length: rows.length / width }, (_, draw) => new RecordedPath(rows, draw * width, times))
}

/** The paths of each group. */
export function pathsFor({ fits, settings }: PreparedStacy, batches: Batch[], purpose: Purpose): RecordedPath[][] {
  return fits.map(({ plan }, group) =>
    batches
      .filter((batch) => batch.group === group && batch.purpose === purpose)
      .flatMap(({ rows }) => pathsIn(rows, purpose === 'curves' ? settings.times : plan.times)),
  )
}
