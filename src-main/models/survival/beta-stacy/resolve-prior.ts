/** The prior that the options and the preset ask for, checked against the data. */
import { InputError } from '../../../contract/errors.ts'
import { type Notice, rowNotices } from '../../../contract/notice.ts'
import { countOf, formatNumber, listOfRows } from '../../../contract/wording.ts'
import { crudeRateOf, eventsOf, type FollowUp } from '../follow-up.ts'
import type { BetaStacyOptions } from './options.ts'
import { discreteGuess, type Guess, type Prior, weibullGuess } from './prior.ts'

interface Resolved {
  options: Partial<BetaStacyOptions>
  notices: Notice[]
}

const GUESS_OPTIONS = {
  priorMedian: ['exponential', 'weibull'],
  weibullShape: ['weibull'],
  support: ['discrete'],
  masses: ['discrete'],
}

function ascends(values: number[]): boolean {
  return values.every((value, i) => i === 0 || value > values[i - 1])
}

function discreteOf({ all, start, end }: FollowUp, options: BetaStacyOptions): Resolved & { guess: Guess } {
  const { support = [], masses = support.map(() => 1) } = options
  if (support.length === 0 || !ascends(support) || support[0] < start)
    throw new InputError(`A discrete guess needs the option "support": times from ${start} on, in ascending order.`)
  if (masses.length !== support.length)
    throw new InputError('The option "masses" needs one value for each time in "support".')
  const last = support[support.length - 1]
  const impossible = Array.from(all.rows.filter((_, i) => (all.event[i] ? all.exit[i] > last : all.exit[i] >= last)))
  if (impossible.length > 0) {
    throw new InputError(
      `The prior guess lets nobody outlast ${last}, but someone did (${listOfRows(impossible)}). Add a time after ${end} to the option "support".`,
    )
  }
  const listed = new Set(support)
  const unlisted = Array.from(all.rows.filter((_, i) => all.event[i] === 1 && !listed.has(all.exit[i])))
  const text = `The prior guess does not list the time of ${countOf(unlisted.length, 'event')}. Those times are taken as possible too.`
  return {
    guess: discreteGuess(support, masses),
    options: { masses },
    notices: rowNotices(unlisted, { level: 'warning', text }),
  }
}

function continuousOf({ all, start, end, unit }: FollowUp, options: BetaStacyOptions): Resolved & { guess: Guess } {
  if (options.guess === 'weibull' && options.weibullShape === undefined)
    throw new InputError('A Weibull guess needs its shape. Set the option "weibullShape".')
  if (options.priorMedian === undefined && eventsOf(all) === 0)
    throw new InputError('There are no events to scale the prior guess by. Set the option "priorMedian".')
  const { priorMedian = Math.LN2 / crudeRateOf(all), weibullShape = 1 } = options
  if (!(Math.abs(Math.log10(priorMedian / (end - start))) < 12))
    throw new InputError('The option "priorMedian" is out of all scale with the follow-up times. Check its unit.')
  const text =
    `The prior guess, a median of ${formatNumber(priorMedian)}${unit ? ` ${unit}` : ''}, was taken from the overall rate of ` +
    'events in these data. Set the option "priorMedian" to use outside knowledge.'
  return {
    guess: weibullGuess(start, priorMedian, weibullShape),
    options: { priorMedian },
    notices: options.priorMedian === undefined ? [{ level: 'info', text }] : [],
  }
}

function weightsOf({ all, start }: FollowUp, options: BetaStacyOptions): Omit<Prior, 'guess'> {
  const { preset, knots = [], cAfter = [] } = options
  const isWeightless = preset === 'lo' || preset === 'rubin'
  const { c = isWeightless ? 0 : 1 } = options
  if (isWeightless && c > 0)
    throw new InputError(`The preset "${preset}" gives the prior no weight. Leave out the option "c", or the preset.`)
  if (preset === 'proper' && c === 0)
    throw new InputError('The preset "proper" needs a prior weight. Raise the option "c", or use the preset "rubin".')
  if (knots.length !== cAfter.length || !ascends([start, ...knots]))
    throw new InputError(`The option "knots" needs ascending times after ${start}, and "cAfter" one weight for each.`)
  if (preset !== 'beta-stacy' && knots.length > 0)
    throw new InputError(`The preset "${preset}" has a constant prior weight. Leave out "knots", or the preset.`)
  if (preset === 'rubin' || preset === 'proper') {
    const partial = Array.from(all.rows.filter((_, i) => all.event[i] === 0 || all.entry[i] > start))
    if (partial.length > 0) {
      throw new InputError(
        `The preset "${preset}" cannot take censoring or delayed entry, as in ${listOfRows(partial)}. ` +
          `Use the preset "${isWeightless ? 'lo' : 'beta-stacy'}".`,
      )
    }
  }
  return { knots, weights: [c, ...cAfter] }
}

export function resolvePrior(followUp: FollowUp, options: BetaStacyOptions): Resolved & { prior: Prior } {
  for (const [name, forms] of Object.entries(GUESS_OPTIONS)) {
    if (options[name as keyof typeof GUESS_OPTIONS] !== undefined && !forms.includes(options.guess))
      throw new InputError(`The option "${name}" does not apply while "guess" is "${options.guess}". Change either.`)
  }
  const weights = weightsOf(followUp, options)
  const { guess, ...resolved } = (options.guess === 'discrete' ? discreteOf : continuousOf)(followUp, options)
  return { ...resolved, prior: { guess, ...weights }, options: { ...resolved.options, c: weights.weights[0] } }
}
