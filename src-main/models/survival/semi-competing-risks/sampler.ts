import type { Quantity, Sampler } from '../../../inference/sampler.ts'
import { estimateName, labelFor } from '../../estimates.ts'
import { describeTime } from '../follow-up.ts'
import { ArmChain } from './arm-chain.ts'
import { stratumOf } from './estimand.ts'
import { packedLength, survivalAt, unpack } from './mixture.ts'
import type { PreparedTrial } from './prepare.ts'

/** Fixed, so that the analyst's choice of rho has no bearing on the chains. */
const MONITORED_RHO = 0.5

function quantitiesOf({ settings: { followUp }, monitored }: PreparedTrial): Quantity[] {
  const atQuartiles = (name: string, label: string, arm: string): Quantity[] =>
    monitored.map((time, j) => ({
      name: estimateName(name, j + 1, arm),
      label: labelFor(`${label} at ${describeTime(Math.exp(time), followUp.unit)} in a panel of patients`, arm),
    }))
  return [
    ...atQuartiles('panelLogTau', 'Log risk ratio', ''),
    ...followUp.groups.flatMap(({ name: arm }) => [
      ...atQuartiles('panelSurvival', 'Survival', arm),
      ...[
        ['logLikelihood', 'Log likelihood'],
        ['alpha', 'Concentration'],
        ['components', 'Occupied components'],
        ['naiveLogLikelihood', 'Log likelihood of the naive model'],
      ].map(([name, label]) => ({ name: estimateName(name, arm), label: labelFor(label, arm) })),
    ]),
  ]
}

export function sampler(prepared: PreparedTrial): Sampler {
  const { mixture, naive, panel, monitored } = prepared
  const models = [...mixture, ...naive]
  return {
    quantities: quantitiesOf(prepared),
    warmup: 60,
    draws: 1600,
    maxIterations: 12_800,
    init(rng) {
      const chains = models.map((model) => new ArmChain(model, rng))
      const packed = new Float64Array(models.reduce((total, model) => total + packedLength(model), 0))
      const pack = (): Float64Array => {
        for (let j = 0, at = 0; j < models.length; at += packedLength(models[j++])) chains[j].pack(packed.subarray(at))
        return packed
      }
      return {
        step: () => chains.forEach((chain) => chain.step()),
        snapshot: () => pack().slice(),
        record(values) {
          const arms = unpack(mixture, pack())
          const [control, treated] = stratumOf(arms, panel, monitored, [MONITORED_RHO]).progressed
          const ofArms = arms.flatMap((arm, z) => {
            const survival = monitored.map(() => 0)
            for (const { point, share } of panel) {
              const means = arm.meansAt(point)
              monitored.forEach((time, j) => (survival[j] += share * survivalAt(arm, means, time)))
            }
            const { logLikelihood, weights, counts } = chains[z]
            return [
              ...survival,
              logLikelihood,
              weights.alpha,
              counts.filter(Boolean).length,
              chains[2 + z].logLikelihood,
            ]
          })
          values.set([...treated.map((share, j) => Math.log(share / control[j])), ...ofArms])
        },
      }
    },
  }
}
