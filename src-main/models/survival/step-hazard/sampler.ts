/** One chain holds an independent step hazard for each group. */
import type { Kernel, Quantity, Sampler } from '../../../inference/sampler.ts'
import type { Rng } from '../../../numerics/rng.ts'
import { estimateName, labelFor } from '../../estimates.ts'
import { describeTime } from '../follow-up.ts'
import { FastSweep } from './fast-sweep.ts'
import { stiffnessName } from './options.ts'
import { PaperCycle } from './paper-cycle.ts'
import type { PreparedGroup, PreparedSteps } from './prepare.ts'
import { packStates } from './snapshots.ts'
import { initialState, type State, updateHyperparameters } from './state.ts'

/** Passes to an iteration. Summarising a draw costs more than making one, so kept draws are worth spacing out. */
const PASSES = { sweep: 3, cycle: 12 }
const DRAWS = 800
const MAX_ITERATIONS = 64_000

interface Watched extends Quantity {
  read(state: State): number
}

function watchedIn({ settings, prior }: PreparedSteps, { name, quartiles, tally }: PreparedGroup): Watched[] {
  const watch = (id: string, label: string, read: Watched['read'], time: number | '' = ''): Watched => ({
    name: estimateName(id, time, name),
    label: labelFor(label, name),
    read,
  })
  const watched = [
    watch('jumps', 'Number of changes in the risk', ({ steps }) => steps.jumps),
    watch('logLikelihood', 'Log likelihood', ({ steps }) => steps.logLikelihood()),
  ]
  for (const time of quartiles) {
    const when = describeTime(time, settings.followUp.unit)
    const [place, from, to] = prior.shape === 'decreasing' ? [-time, -time, tally.end] : [time, tally.start, time]
    watched.push(
      watch('logHazard', `Log hazard at ${when}`, ({ steps }) => steps.logLevels[steps.segmentOf(place)], time),
      watch('cumulativeHazard', `Cumulative hazard at ${when}`, ({ steps }) => steps.integral(from, to), time),
    )
  }
  if (prior.muShape !== undefined) watched.push(watch('mu', 'Changes per unit of time (mu)', ({ mu }) => mu))
  if (prior.stiffnessShape !== undefined) {
    const symbol = stiffnessName(prior)
    watched.push(watch(symbol, `Closeness of successive levels (${symbol})`, ({ levels }) => levels.stiffness))
  }
  return watched
}

function kernelOf(rng: Rng, { groups, prior, method }: PreparedSteps, watched: Watched[][], passes: number): Kernel {
  const states = groups.map(({ tally }) => initialState(rng, tally, prior))
  const moves = states.map((state) => (method === 'sweep' ? new FastSweep(rng, state) : new PaperCycle(rng, state)))
  return {
    step(adapting) {
      for (let group = 0; group < states.length; group++) {
        for (let pass = 0; pass < passes; pass++) {
          moves[group].run(adapting)
          updateHyperparameters(rng, states[group], prior)
        }
      }
    },
    record(values) {
      let index = 0
      for (let group = 0; group < states.length; group++)
        for (const quantity of watched[group]) values[index++] = quantity.read(states[group])
    },
    snapshot: () => packStates(states),
  }
}

export function sampler(prepared: PreparedSteps): Sampler {
  const watched = prepared.groups.map((group) => watchedIn(prepared, group))
  // Groups multiply the cost of summarising, and a learned rate of jumps slows their count: both call for wider spacing.
  const spacing = prepared.groups.length > 1 || prepared.prior.muShape !== undefined ? 2 : 1
  return {
    quantities: watched.flat().map(({ name, label }) => ({ name, label })),
    warmup: 250,
    draws: DRAWS / spacing,
    maxIterations: MAX_ITERATIONS / spacing,
    init: (rng) => kernelOf(rng, prepared, watched, spacing * PASSES[prepared.method]),
  }
}
