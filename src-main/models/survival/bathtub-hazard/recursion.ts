/** The two sweeps joined at each change point, through the floor. */
import type { Rng } from '../../../numerics/rng.ts'
import { logSumExp } from '../../../numerics/special.ts'
import type { Exposure } from './exposure.ts'
import { Floor } from './floor.ts'
import { drawHazard, type Hazard } from './hazard.ts'
import { drawFromLogs } from './log-weights.ts'
import { binEdges, type Shape, thetaOf } from './problem.ts'
import { type Side, sidesOf } from './side.ts'
import { Sweep } from './sweep.ts'

/** A change point with less posterior probability than this is passed over in the mean hazard. */
const NEGLIGIBLE = 1e-16

/** In place. */
function added(logs: Float64Array, more: Float64Array): Float64Array {
  for (let a = 0; a < logs.length; a++) logs[a] += more[a]
  return logs
}

export class Recursion {
  /** The times at which the sweeps stop, ascending. */
  readonly stations: Float64Array
  private readonly exposure: Exposure
  private readonly floor: Floor
  private readonly sides: Side[]
  private readonly sweeps: Sweep[]
  private readonly nodes: Map<number, number>
  private readonly earlyEndings = new Map<number, Float64Array>()

  /** `nodes` gives the prior probability of each change point of the bathtub. The sweeps stop at `times` too. */
  constructor(exposure: Exposure, nodes: Map<number, number>, times: Iterable<number>) {
    this.exposure = exposure
    this.nodes = nodes
    this.stations = Float64Array.from(
      new Set([...binEdges(exposure.prior), ...exposure.eventTimes, ...times, ...nodes.keys()]),
    ).sort()
    this.floor = new Floor(exposure)
    this.sides = sidesOf(exposure)
    this.sweeps = [new Sweep(this.sides[0], this.stations), new Sweep(this.sides[1], this.stations.toReversed())]
  }

  /** For each station, the log of Z there times its prior probability as the change point. */
  logJoint(shape: Shape): Float64Array {
    return this.stations.map((time, station) => {
      const chance = this.priorAt(shape, time)
      return chance > 0 ? Math.log(chance) + logSumExp(this.earlyWeights(station)) : -Infinity
    })
  }

  /** At each station: Z with one more event there, over Z. */
  meanHazard(shape: Shape, posterior: Float64Array, logEvidence: number): Float64Array {
    const [early, late] = this.sweeps.map((sweep, side) =>
      sweep.withOneMore((own) => {
        const station = this.mirrored(side, own)
        if (posterior[station] < NEGLIGIBLE) return undefined
        const shift = Math.log(this.priorAt(shape, this.stations[station])) - logEvidence
        return (side === 0 ? this.earlyEnding(station) : this.ending(1, station)).map((log) => log + shift)
      }),
    )
    return early.map((part, station) => part + late[this.mirrored(1, station)])
  }

  draw(rng: Rng, station: number): Hazard {
    const theta = this.stations[station]
    const early = drawFromLogs(rng, this.earlyWeights(station))
    const taken = early + this.exposure.eventsAt(theta)
    const late = drawFromLogs(rng, added(this.unexplained(1, station), this.floor.logWeights.subarray(taken)))
    const clusters = [early, late].flatMap((unexplained, side) =>
      this.sweeps[side].drawClusters(rng, this.mirrored(side, station), unexplained),
    )
    return drawHazard(rng, this.sides, theta, clusters)
  }

  private priorAt(shape: Shape, time: number): number {
    return shape === 'bathtub' ? (this.nodes.get(time) ?? 0) : Number(time === thetaOf(this.exposure, shape))
  }

  private mirrored(side: number, station: number): number {
    return side === 0 ? station : this.stations.length - 1 - station
  }

  private unexplained(side: number, station: number): Float64Array {
    return this.sweeps[side].unexplained(this.mirrored(side, station))
  }

  /** The log weight of the other side and the floor, for each number of events that this side leaves unexplained. */
  private ending(side: number, station: number): Float64Array {
    const other = this.unexplained(1 - side, station)
    const tied = this.exposure.eventsAt(this.stations[station])
    return this.floor.sumOver(other, tied, this.exposure.eventTimes.length - tied - other.length + 3)
  }

  private earlyEnding(station: number): Float64Array {
    const ending = this.earlyEndings.get(station) ?? this.ending(0, station)
    this.earlyEndings.set(station, ending)
    return ending
  }

  private earlyWeights(station: number): Float64Array {
    return added(this.unexplained(0, station), this.earlyEnding(station))
  }
}
