import type { Kernel, Quantity, Sampler } from '../../../inference/sampler.ts'
import { drawPoisson } from '../../../numerics/random.ts'
import type { Rng } from '../../../numerics/rng.ts'
import { estimateName } from '../../estimates.ts'
import { describeTime } from '../follow-up.ts'
import { JumpMoves } from './jump-moves.ts'
import { LevelMoves } from './level-moves.ts'
import type { PreparedEffects } from './prepare.ts'
import { Walker } from './walker.ts'

/** Summarising a draw costs more than a round of moves, so draws are kept few and nearly independent. */
const ROUNDS = 4

interface Watched extends Quantity {
  field: number
  time: number
}

function watchedOf({ prior, quartiles, settings }: PreparedEffects): Watched[] {
  return prior.fields.flatMap(({ term }, field) => {
    const [name, label] = term ? ['beta', `Effect of ${term.label}`] : ['lambda', 'Log baseline hazard']
    if (field >= prior.varying) return [{ name: estimateName(name, term?.name ?? ''), label, field, time: prior.start }]
    return quartiles.map((time) => ({
      name: estimateName(name, time, term?.name ?? ''),
      label: `${label} at ${describeTime(time, settings.followUp.unit)}`,
      field,
      time,
    }))
  })
}

/** Jump times from the prior, with levels to suit them. */
function startOf({ prior, likelihood, logRate }: PreparedEffects, rng: Rng): Walker {
  const { start, end, changes } = prior
  const walker = new Walker(prior, likelihood, rng)
  const { trial } = walker
  trial.knots.set([start, end])
  trial.levels[0] = logRate
  for (let left = drawPoisson(rng, changes); left > 0; left--) {
    const time = start + (end - start) * rng()
    trial.split(trial.segmentAt(time), time)
  }
  walker.refresh(0, trial.count)
  walker.accept()
  return walker
}

function kernelOf(prepared: PreparedEffects, watched: Watched[], rng: Rng): Kernel {
  const walker = startOf(prepared, rng)
  const [levels, jumps] = [new LevelMoves(walker), new JumpMoves(walker)]
  const jumpMoves = Math.max(2, Math.ceil(prepared.prior.changes / 2))
  levels.settle()
  return {
    step(adapting) {
      for (let round = 0; round < ROUNDS; round++) {
        for (let move = 0; move < jumpMoves; move++) {
          jumps.birthOrDeath()
          jumps.birthOrDeath()
          jumps.shift()
        }
        if (prepared.method === 'joint') levels.joint(adapting)
        else levels.single()
      }
    },
    record(values) {
      const { current } = walker
      values[0] = current.count - 1
      values[1] = current.logLikelihood()
      watched.forEach(({ field, time }, i) => {
        values[2 + i] = current.levels[current.segmentAt(time) * current.width + field]
      })
    },
    snapshot: () => walker.current.pack(),
  }
}

export function sampler(prepared: PreparedEffects): Sampler {
  const watched = watchedOf(prepared)
  return {
    quantities: [
      { name: 'jumps', label: 'Number of changes' },
      { name: 'logLikelihood', label: 'Log likelihood' },
      ...watched.map(({ name, label }) => ({ name, label })),
    ],
    warmup: 150,
    draws: 1000,
    init: (rng) => kernelOf(prepared, watched, rng),
  }
}
