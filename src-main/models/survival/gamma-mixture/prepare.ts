/** Checks the data, and resolves the prior. */
import type { Dataset } from '../../../contract/dataset.ts'
import { InputError } from '../../../contract/errors.ts'
import { formatCount, listOfRows } from '../../../contract/wording.ts'
import { eventsOf, followUpOf } from '../follow-up.ts'
import { type ReportOptions, type Settings, settingsOf } from '../report/settings.ts'
import { exponentialBase, uniformBase } from './base-measure.ts'
import type { Prior } from './mixture.ts'
import type { PriorOptions } from './options.ts'

/** Events change cluster one at a time, so the work to converge grows about as their square. */
const MAX_EVENTS = 1000
const MAX_TIMES = 10_000

export function checkedSettings(data: Dataset, options: ReportOptions): Settings {
  const followUp = followUpOf(data, options.startTime)
  const { exit, event, rows } = followUp.all
  const atZero = Array.from(rows.filter((_, i) => event[i] === 1 && exit[i] === 0))
  if (atZero.length > 0) {
    throw new InputError(
      `The risk starts from 0 in this model, so it cannot explain the event at time 0 in ${listOfRows(atZero)}. ` +
        'Record such times as half the smallest step in which time was measured.',
    )
  }
  const limits = [
    [eventsOf(followUp.all), MAX_EVENTS, 'events'],
    [new Set(exit).size, MAX_TIMES, 'different times'],
  ] as const
  for (const [count, most, noun] of limits) {
    if (count <= most) continue
    throw new InputError(
      `There are ${formatCount(count)} ${noun}, and this model takes at most ${formatCount(most)}: with more it would run for ten minutes or longer. ` +
        'Use "Risk that changes in steps" (step-hazard) with a risk that can only rise, which takes any number.',
    )
  }
  return settingsOf(followUp, options)
}

export interface PriorDefaults {
  base: NonNullable<PriorOptions['base']>
  rate: number
  timeScale: number
}

/** The unit-free prior of Lijoi and Nipoti (2014). */
export function scaledDefaults(longest: number): PriorDefaults {
  return { base: 'uniform', rate: 0.1, timeScale: longest }
}

export function resolvePrior(options: PriorOptions, defaults: PriorDefaults): { prior: Prior; resolved: PriorOptions } {
  const usual: [number, number] = [1, defaults.rate]
  const { base = defaults.base, timeScale = defaults.timeScale, c, beta } = options
  const { baseLength = base === 'uniform' ? 1.5 : 1, cPrior = usual, betaPrior = usual } = options
  return {
    prior: {
      scale: timeScale,
      base: (base === 'uniform' ? uniformBase : exponentialBase)(baseLength * timeScale),
      c: { fixed: c, shape: cPrior[0], rate: cPrior[1] },
      beta: { fixed: beta, shape: betaPrior[0], rate: betaPrior[1] },
    },
    resolved: { base, baseLength, timeScale, c, cPrior, beta, betaPrior },
  }
}
