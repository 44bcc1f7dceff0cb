/**
 * The sum over all S-paths of one side, for every change point at once. F(a) is the weight of a events being still
 * unexplained. It is held as log(a! F(a)), which makes crossing a cell a convolution.
 */
import { logAdd } from '../../../numerics/log-add.ts'
import { drawExponential, drawWeighted } from '../../../numerics/random.ts'
import type { Rng } from '../../../numerics/rng.ts'
import type { Cluster } from './hazard.ts'
import { logFactorials } from './log-weights.ts'
import type { Side } from './side.ts'

/** Scaled by powers of G at its outer edge, the terms of a cell vary slowly enough for plain numbers. */
interface Cell {
  logRate: number
  logQuiet: number
  /** Of one atom that explains m events. */
  powers: Float64Array
  /** Of any atoms that explain r events between them, over r!. */
  series: Float64Array
}

function cellOf(side: Side, from: number, to: number, size: number): Cell {
  const [powers, series] = [new Float64Array(size), new Float64Array(size)]
  side.addPowers(from, to, powers)
  series[0] = 1
  for (let r = 1; r < size; r++) {
    let total = 0
    for (let m = 1; m <= r; m++) total += powers[m] * series[r - m]
    series[r] = total / r
  }
  return { logRate: Math.log(side.rateAt(from)), logQuiet: side.logQuiet(from, to), powers, series }
}

/** Replaces logs[i] by the log of the cell's sum over r of exp(logs[i - r]). The scale follows the largest so far. */
function convolve(logs: Float64Array, { logRate, logQuiet, series }: Cell): Float64Array {
  const terms = new Float64Array(logs.length)
  for (let i = 0, first = 0, scale = -Infinity; i < logs.length; i++) {
    const log = logs[i] + i * logRate
    if (log > scale + 50) {
      const shrink = Math.exp(scale - log)
      for (let j = first; j < i; j++) terms[j] *= shrink
      while (first < i && terms[first] < 1e-60) first++
      scale = log
    }
    terms[i] = log - scale > -400 ? Math.exp(log - scale) : 0
    let total = 0
    for (let j = first; j <= i; j++) total += terms[j] * series[i - j]
    logs[i] = Math.log(total) + scale + logQuiet - i * logRate
  }
  return logs
}

export class Sweep {
  private readonly side: Side
  private readonly stations: Float64Array
  private readonly events: Float64Array
  private readonly logFactorial: Float64Array
  /** On reaching each station, before its own events. */
  private readonly arrived: Float64Array[] = [Float64Array.of(0)]
  private readonly cells: Cell[] = []
  /** The sum of `logQuiet` over the cells before each station. */
  private readonly quiet = [0]

  /** The stations run from the outer end inwards, and include every event time. */
  constructor(side: Side, stations: Float64Array) {
    this.side = side
    this.stations = stations
    this.events = stations.map((time) => side.exposure.eventsAt(time))
    this.logFactorial = logFactorials(side.exposure.eventTimes.length + 1)
    for (let k = 0; k + 1 < stations.length; k++) {
      const logs = new Float64Array(this.arrived[k].length + this.events[k])
      for (let a = 0; a < logs.length; a++) logs[logs.length - 1 - a] = this.leaving(k, a)
      this.cells.push(cellOf(side, stations[k], stations[k + 1], logs.length + 1))
      this.arrived.push(convolve(logs, this.cells[k]).reverse())
      this.quiet.push(this.quiet[k] + this.cells[k].logQuiet)
    }
  }

  /** log F(a) with the change point at this station. */
  unexplained(station: number): Float64Array {
    const logs = this.arrived[station].slice()
    for (let a = 0; a < logs.length; a++) logs[a] -= this.logFactorial[a]
    return logs
  }

  /**
   * The total weight with one more event at each station, from one pass back. `ending` gives, for a change point at a
   * station, the log weight of all else for each a up to one more than can be. An event at the change point itself
   * counts on the early side.
   */
  withOneMore(ending: (station: number) => Float64Array | undefined): Float64Array {
    const { arrived, logFactorial, events } = this
    const totals = new Float64Array(arrived.length)
    let rest: Float64Array = new Float64Array(arrived[arrived.length - 1].length + 1).fill(-Infinity)
    for (let k = arrived.length - 1; k >= 0; k--) {
      if (k < this.cells.length) {
        const d = events[k]
        rest = convolve(rest, this.cells[k]).subarray(d)
        if (d > 0) for (let a = 0; a < rest.length; a++) rest[a] += logFactorial[a + d] - logFactorial[a]
      }
      const beyond = rest
      rest = ending(k)?.map((log, a) => logAdd(beyond[a], log - logFactorial[a])) ?? beyond
      const counted = this.side.inwards === 1 ? rest : beyond
      for (let a = 0; a < arrived[k].length; a++) totals[k] += (a + 1) * Math.exp(arrived[k][a] + counted[a + 1])
    }
    return totals
  }

  /** Samples the recursion backwards, from a change point at this station with so many events left to the floor. */
  drawClusters(rng: Rng, station: number, unexplained: number): Cluster[] {
    const clusters: Cluster[] = []
    for (let k = station, owed = this.arrived[station].length - 1 - unexplained; owed > 0 && k > 0;) {
      k = this.lastCellBelow(this.logClear(k, owed) - drawExponential(rng), k, owed)
      const { powers, series } = this.cells[k]
      let explained = this.drawExplained(rng, k, owed)
      owed -= explained
      while (explained > 0) {
        const weights = powers.slice(0, explained + 1).map((power, m) => power * series[explained - m])
        const events = drawWeighted(rng, weights)
        const position = this.side.drawPosition(rng, this.stations[k], this.stations[k + 1], events, powers[events])
        clusters.push({ position, events })
        explained -= events
      }
    }
    return clusters
  }

  /**
   * With `owed` events still to be explained by atoms further out, the difference of this between two stations is the
   * log chance that no atom between them explains any. So the next cell with such an atom is found by bisection.
   */
  private logClear(station: number, owed: number): number {
    const a = this.arrived[station].length - 1 - owed
    return a < 0 ? -Infinity : this.arrived[station][a] - this.logFactorial[a] - this.quiet[station]
  }

  private lastCellBelow(level: number, station: number, owed: number): number {
    let low = 0
    for (let high = station; high - low > 1;) {
      const middle = (low + high) >>> 1
      if (this.logClear(middle, owed) < level) low = middle
      else high = middle
    }
    return low
  }

  /** How many events the atoms of a cell explain, given that they explain some. */
  private drawExplained(rng: Rng, cell: number, owed: number): number {
    const { logRate, logQuiet, series } = this.cells[cell]
    const reached = this.arrived[cell + 1]
    const after = reached.length - 1 - owed
    const chanceOfAny = -Math.expm1(this.logClear(cell, owed) - this.logClear(cell + 1, owed))
    let chosen = 0
    for (let r = 1, left = rng() * chanceOfAny; left > 0 && r <= owed; r++) {
      const chance = series[r] * Math.exp(this.leaving(cell, after + r) - r * logRate + logQuiet - reached[after])
      if (chance > 0) chosen = r
      left -= chance
    }
    return chosen
  }

  /** After the station's own events. */
  private leaving(station: number, a: number): number {
    const before = a - this.events[station]
    return before < 0 ? -Infinity : this.arrived[station][before] + this.logFactorial[a] - this.logFactorial[before]
  }
}
