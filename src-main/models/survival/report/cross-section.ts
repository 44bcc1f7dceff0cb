/** All the draws of one curve at one time, for times that only move on. Each answer is overwritten at the next time. */
import { type Path, StepHazardPath } from '../paths.ts'

export interface CrossSection {
  survival(time: number): Float64Array
  cumulativeHazard(time: number): Float64Array
  /** NaN for paths that have none. */
  hazard(time: number): Float64Array
}

class AnySection implements CrossSection {
  private readonly paths: Path[]
  private readonly survivals: Float64Array
  private readonly totals: Float64Array
  private readonly hazards: Float64Array
  private time = NaN

  constructor(paths: Path[]) {
    this.paths = paths
    ;[this.survivals, this.totals, this.hazards] = [0, 1, 2].map(() => new Float64Array(paths.length))
  }

  survival(time: number): Float64Array {
    const { paths, survivals } = this
    if (time !== this.time) for (let draw = 0; draw < paths.length; draw++) survivals[draw] = paths[draw].survival(time)
    this.time = time
    return survivals
  }

  cumulativeHazard(time: number): Float64Array {
    const { totals } = this
    const survivals = this.survival(time)
    for (let draw = 0; draw < totals.length; draw++) totals[draw] = 0 - Math.log(survivals[draw])
    return totals
  }

  hazard(time: number): Float64Array {
    const { paths, hazards } = this
    for (let draw = 0; draw < paths.length; draw++) hazards[draw] = paths[draw].hazard?.(time) ?? NaN
    return hazards
  }
}

/** Holds the current piece of every path side by side, and goes back to a path only when that piece has ended. */
class StepSection implements CrossSection {
  private readonly paths: StepHazardPath[]
  private readonly starts: Float64Array
  private readonly ends: Float64Array
  private readonly levels: Float64Array
  /** The cumulative hazards at the starts. */
  private readonly before: Float64Array
  private readonly totals: Float64Array
  private readonly survivals: Float64Array

  constructor(paths: StepHazardPath[]) {
    const column = (): Float64Array => new Float64Array(paths.length)
    this.paths = paths
    this.starts = column()
    this.ends = column().fill(-Infinity)
    this.levels = column()
    this.before = column()
    this.totals = column()
    this.survivals = column()
  }

  hazard(time: number): Float64Array {
    const { paths, starts, ends, levels, before } = this
    for (let draw = 0; draw < ends.length; draw++) {
      if (time < ends[draw]) continue
      const path = paths[draw]
      const k = path.pieceOf(time)
      starts[draw] = path.knots[k]
      ends[draw] = k + 1 < path.knots.length ? path.knots[k + 1] : Infinity
      levels[draw] = path.levels[k]
      before[draw] = path.cumulative[k]
    }
    return levels
  }

  cumulativeHazard(time: number): Float64Array {
    const { starts, before, totals } = this
    const levels = this.hazard(time)
    for (let draw = 0; draw < totals.length; draw++)
      totals[draw] = time > starts[draw] ? before[draw] + levels[draw] * (time - starts[draw]) : before[draw]
    return totals
  }

  survival(time: number): Float64Array {
    const { survivals } = this
    const totals = this.cumulativeHazard(time)
    for (let draw = 0; draw < totals.length; draw++) survivals[draw] = Math.exp(-totals[draw])
    return survivals
  }
}

export function crossSectionOf(paths: Path[]): CrossSection {
  return paths.every((path) => path instanceof StepHazardPath) ? new StepSection(paths) : new AnySection(paths)
}
