/** The components' regressions on the features. A patient's gaps are their recorded log times less a component's means. */
import type { Rng } from '../../../numerics/rng.ts'
import { drawQuickNormal } from '../../../numerics/ziggurat.ts'
import type { ArmModel } from './arm-model.ts'
import type { Covariance } from './normal-pair.ts'
import { type RegressionKernels, regressionKernels } from './regression-kernels.ts'

/** The largest features, which the data hold most tightly, and which therefore move in every sweep. */
const LEADING_FEATURES = 8

function positionOf(view: Float64Array | Int32Array): number {
  return view.byteOffset / view.BYTES_PER_ELEMENT
}

export class ComponentMeans {
  readonly rank: number
  readonly leading: number
  /** Component after component, feature after feature, for progression and death. */
  readonly coefficients: Float64Array
  /** Each patient's features. */
  readonly design: Float64Array
  /** The caller names a component for each patient in `asked`, and `fillGaps` answers in `gaps`, in pairs. */
  readonly asked: Int32Array
  readonly gaps: Float64Array
  /** For `draw`, the caller puts the patients in order of component, and gives their completed residuals in pairs. */
  readonly members: Int32Array
  readonly residuals: Float64Array
  private readonly kernels: RegressionKernels
  private readonly components: number
  /** The gaps with no features, and for each component those with all but the leading features. */
  private readonly centred: Float64Array
  private readonly partial: Float64Array
  private readonly normals: Float64Array

  constructor({ pointOf, components, rank, features, centres, progression, death }: ArmModel) {
    const patients = pointOf.length
    const { heap, kernels } = regressionKernels.workspace(
      2 * (components + 1) * rank + patients * (rank + 2 * components + 7),
    )
    let used = 0
    const take = (length: number): Float64Array => heap.subarray(used, (used += length))
    this.kernels = kernels
    this.rank = rank
    this.components = components
    this.leading = Math.min(LEADING_FEATURES, rank)
    this.coefficients = take(2 * components * rank)
    this.normals = take(2 * rank)
    this.gaps = take(2 * patients)
    this.residuals = take(2 * patients)
    this.centred = take(2 * patients)
    this.partial = take(2 * patients * components)
    this.design = take(patients * rank)
    const indices = new Int32Array(heap.buffer, take(patients).byteOffset, 2 * patients)
    this.asked = indices.subarray(0, patients)
    this.members = indices.subarray(patients)
    pointOf.forEach((point, i) => {
      this.design.set(features.subarray(point * rank, (point + 1) * rank), i * rank)
      this.centred.set([progression[i] - centres[2 * point], death[i] - centres[2 * point + 1]], 2 * i)
    })
  }

  /** Must come between a change in any but the leading features and `fillGaps`. It overwrites `asked`. */
  refresh(): void {
    const { asked, rank, leading } = this
    for (let h = 0; h < this.components; h++) {
      this.kernels.subtractMeans(
        positionOf(this.partial) + 2 * h * asked.length,
        positionOf(this.centred),
        0,
        positionOf(asked.fill(h)),
        positionOf(this.design) + leading,
        positionOf(this.coefficients) + 2 * leading,
        rank - leading,
        rank,
        asked.length,
      )
    }
  }

  fillGaps(): Float64Array {
    const { asked, gaps } = this
    this.kernels.subtractMeans(
      positionOf(gaps),
      positionOf(this.partial),
      gaps.length,
      positionOf(asked),
      positionOf(this.design),
      positionOf(this.coefficients),
      this.leading,
      this.rank,
      asked.length,
    )
    return gaps
  }

  /** The first `features` of component h, given its stretch of `members`. With none, that is a draw from the prior. */
  draw(rng: Rng, h: number, from: number, to: number, features: number, precision: Covariance): void {
    const { coefficients, normals, rank } = this
    const [target, first] = from === to ? [coefficients, 2 * h * rank] : [normals, 0]
    for (let j = 0; j < 2 * features; j++) target[first + j] = drawQuickNormal(rng)
    if (from === to) return
    this.kernels.drawCoefficients(
      positionOf(coefficients) + 2 * h * rank,
      positionOf(normals),
      positionOf(this.residuals),
      positionOf(this.design),
      features,
      rank,
      positionOf(this.members) + from,
      positionOf(this.members) + to,
      precision[0],
      precision[1],
      precision[2],
    )
  }
}
