import type { Dataset } from '../../../contract/dataset.ts'
import { InputError } from '../../../contract/errors.ts'
import type { Notice } from '../../../contract/notice.ts'
import { formatCount, formatNumber } from '../../../contract/wording.ts'
import type { Prepared } from '../../model.ts'
import { followUpOf } from '../follow-up.ts'
import { type Settings, settingsOf } from '../report/settings.ts'
import { RiskSet } from '../risk-set.ts'
import type { BetaStacyOptions } from './options.ts'
import { type Posterior, posteriorOf } from './pieces.ts'
import type { Prior } from './prior.ts'
import { resolvePrior } from './resolve-prior.ts'
import { COLUMN, type Plan, stepsOf } from './sampler.ts'

const DEFAULT_DRAWS = 10_000
const MAX_KEPT_NUMBERS = 2e7
const STEPS_A_SECOND = 1e7
const MAX_MINUTES = 10

export interface GroupFit extends Posterior {
  name: string
  /** The last observation. */
  end: number
  /** False where a weightless prior leaves survival above 0 after the last observation. */
  hasMean: boolean
  /** The size of its bootstrap samples, and the real and imagined subjects that they stand for. */
  m: number
  size: number
  /** For exact draws of the numbers that are reported. */
  plan: Plan
}

export interface PreparedStacy extends Prepared {
  settings: Settings
  prior: Prior
  fits: GroupFit[]
  draws: number
  isBootstrap: boolean
}

function refuseTooMuch(fits: GroupFit[], draws: number, samplers: number): void {
  const kept = samplers * draws * fits.length * (COLUMN.survival + fits[0].plan.times.length)
  if (kept > MAX_KEPT_NUMBERS) {
    const most = formatCount(Math.floor((draws * MAX_KEPT_NUMBERS) / kept))
    throw new InputError(`So many draws would take too much memory. Ask for at most ${most}.`)
  }
  const minutes = (samplers * draws * fits.reduce((total, { plan }) => total + stepsOf(plan), 0)) / STEPS_A_SECOND / 60
  if (minutes > MAX_MINUTES) {
    throw new InputError(
      `This would take about ${formatNumber(minutes, 2)} minutes. Ask for fewer draws, or lower the option "c".`,
    )
  }
}

function noticesOf({ name, isPooled, hasMean, m, size }: GroupFit, isBootstrap: boolean): Notice[] {
  const where = name ? `In "${name}", the` : 'The'
  const notices: Notice[] = []
  if (isPooled) {
    const text = `${where} times are so many that close ones are pooled for drawing. Survival at the reported times keeps its exact mean and sd.`
    notices.push({ level: 'info', text })
  }
  if (!hasMean) {
    const text = `${where} last time is censored and the prior has no weight, so the mean and variance are undefined. Use the restricted mean, or give the prior a weight.`
    notices.push({ level: 'warning', text })
  }
  const widening = Math.sqrt(1 + size / m)
  if (isBootstrap && widening > 1.05) {
    const text = `${where} bootstrap's intervals are about ${formatNumber(widening)} times as wide as they should be. Raise the option "m", or leave it empty.`
    notices.push({ level: 'warning', text })
  }
  return notices
}

export function prepare(data: Dataset, options: BetaStacyOptions, draws: number = DEFAULT_DRAWS): PreparedStacy {
  const followUp = followUpOf(data, options.startTime)
  const settings = settingsOf(followUp, options)
  const { prior, ...resolved } = resolvePrior(followUp, options)
  const { method = options.m !== undefined || options.preset === 'proper' ? 'bootstrap' : 'exact' } = options
  if (method === 'exact' && options.m !== undefined)
    throw new InputError(
      'Exact paths have no bootstrap size. Leave out the option "m", or set "method" to "bootstrap".',
    )

  const { start } = followUp
  const { horizon, at } = settings
  const times = new Float64Array(new Set([...at, horizon])).sort()
  const fits = followUp.groups.map((group): GroupFit => {
    const risk = new RiskSet(group)
    const posterior = posteriorOf(prior, risk, start, [...settings.times, risk.end])
    const size = group.rows.length + Math.max(...prior.weights)
    return {
      ...posterior,
      name: group.name,
      end: risk.end,
      hasMean: prior.weights.at(-1) !== 0 || posterior.forms.get(risk.end)?.survival === 0,
      // The bootstrap multiplies variances by 1 + size/m, so this keeps every sd within about 2.5%.
      m: options.m ?? Math.max(1000, Math.ceil(20 * size)),
      size,
      plan: { pieces: posterior.pieces, guess: prior.guess, start, horizon, times, m: Infinity },
    }
  })
  const isBootstrap = method === 'bootstrap'
  refuseTooMuch(fits, draws, isBootstrap ? 2 : 1)
  return {
    options: { ...options, ...settings.options, ...resolved.options, method },
    used: followUp.all.rows.length,
    notices: [...followUp.notices, ...resolved.notices, ...fits.flatMap((fit) => noticesOf(fit, isBootstrap))],
    settings,
    prior,
    fits,
    draws,
    isBootstrap,
  }
}
