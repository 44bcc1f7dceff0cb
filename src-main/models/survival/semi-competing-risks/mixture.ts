/** One draw of an arm's distribution of the two log times. */
import { type ArmModel, meansAt } from './arm-model.ts'
import { below, NormalPair } from './normal-pair.ts'

/** Lighter components change no reported figure. */
const LEAST_WEIGHT = 1e-5

export interface Mixture {
  pair: NormalPair
  weights: number[]
  /** The components' means at a point, in pairs. The next call may overwrite them. */
  meansAt(point: number): Float64Array
}

export function packedLength({ components, rank }: ArmModel): number {
  return 3 + components * (1 + 2 * rank)
}

/** From what the arms' chains packed, one after another. */
export function unpack(models: ArmModel[], packed: Float64Array): Mixture[] {
  let next = 0
  return models.map((model) => {
    const own = packed.subarray(next, (next += packedLength(model)))
    const kept = Array.from({ length: model.components }, (_, h) => h).filter((h) => own[3 + h] > LEAST_WEIGHT)
    const total = kept.reduce((sum, h) => sum + own[3 + h], 0)
    const means = new Float64Array(2 * kept.length)
    return {
      pair: new NormalPair([own[0], own[1], own[2]]),
      weights: kept.map((h) => own[3 + h] / total),
      meansAt(point) {
        for (let j = 0; j < kept.length; j++)
          meansAt(model, own, 3 + model.components + 2 * kept[j] * model.rank, point, means, 2 * j)
        return means
      },
    }
  })
}

/** The probability of living beyond a log time, or with `side` -1 of not doing so. */
export function survivalAt({ pair, weights }: Mixture, means: Float64Array, time: number, side: number = 1): number {
  let total = 0
  for (let h = 0; h < weights.length; h++)
    total += weights[h] * below((side * (means[2 * h + 1] - time)) / pair.sdDeath)
  return total
}
