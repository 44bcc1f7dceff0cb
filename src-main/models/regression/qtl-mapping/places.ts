/** Where loci are proposed: partly evenly over the genome, and partly by a scan fixed before the chains start. */
import type { Rng } from '../../../numerics/rng.ts'
import { countBelow, countUpTo, sum } from '../../../numerics/statistics.ts'
import type { Scan } from './scan.ts'

export interface Place {
  chromosome: number
  /** In cM. */
  position: number
}

/** Keeps the guided part a density when every score is zero. */
const LEAST_WEIGHT = 1e-3

/** A density that is level between neighbouring positions of the scan. */
export class PlaceProposal {
  private readonly scans: Scan[]
  private readonly cells: { chromosome: number; from: number; width: number }[]
  private readonly firstCells: number[]
  private readonly logDensities: Float64Array
  private readonly cumulative: Float64Array

  /** `guidedShare` of the proposals follow the square of the LOD score. The likelihood itself would see one peak only. */
  constructor(scans: Scan[], guidedShare: number) {
    const cells = scans.flatMap(({ positions, lods }, chromosome) =>
      Array.from(positions.subarray(1), (to, k) => ({
        chromosome,
        from: positions[k],
        width: to - positions[k],
        weight: LEAST_WEIGHT + lods[k] * lods[k + 1],
      })),
    )
    const length = sum(cells.map(({ width }) => width))
    const mass = sum(cells.map(({ width, weight }) => width * weight))
    const densities = Float64Array.from(
      cells,
      ({ weight }) => (1 - guidedShare) / length + (guidedShare * weight) / mass,
    )
    let total = 0
    this.scans = scans
    this.cells = cells
    this.firstCells = scans.map((_, index) => cells.findIndex(({ chromosome }) => chromosome === index))
    this.logDensities = densities.map(Math.log)
    this.cumulative = densities.map((density, cell) => (total += density * cells[cell].width))
  }

  draw(rng: Rng, place: Place): void {
    const { chromosome, from, width } = this.cells[countBelow(this.cumulative, rng(), this.cells.length - 1)]
    place.chromosome = chromosome
    place.position = from + width * rng()
  }

  logDensity({ chromosome, position }: Place): number {
    const { positions } = this.scans[chromosome]
    return this.logDensities[this.firstCells[chromosome] + countUpTo(positions, position, positions.length - 1) - 1]
  }
}
