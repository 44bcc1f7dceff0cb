import type { Dataset } from '../../../contract/dataset.ts'
import { InputError } from '../../../contract/errors.ts'
import { extent } from '../../../numerics/statistics.ts'
import type { Prepared } from '../../model.ts'
import { mixtureOf } from '../gamma-mixture/mixture.ts'
import { checkedSettings, type PriorDefaults, resolvePrior, scaledDefaults } from '../gamma-mixture/prepare.ts'
import type { NamedMixture } from '../gamma-mixture/sampler.ts'
import type { Settings } from '../report/settings.ts'
import type { HazardMixtureOptions } from './options.ts'

const PAPER: PriorDefaults = { base: 'exponential', rate: 1 / 3, timeScale: 1 }

export interface PreparedMixtures extends Prepared {
  options: HazardMixtureOptions & { extrapolateTo: number }
  settings: Settings
  /** One for each group, which is fitted as if it were alone. */
  mixtures: NamedMixture[]
}

export function prepare(data: Dataset, options: HazardMixtureOptions): PreparedMixtures {
  const settings = checkedSettings(data, options)
  const { all, groups, start, end, notices } = settings.followUp
  const { extrapolateTo = 2 * end - start } = options
  if (extrapolateTo <= start)
    throw new InputError(`Nobody is followed before ${start}, so the option "extrapolateTo" must come after that.`)
  const priors = groups.map(({ exit }) =>
    resolvePrior(options, options.preset === 'paper' ? PAPER : scaledDefaults(extent(exit)[1] || end)),
  )
  const { resolved } = priors[0]
  const timeScale = priors.every(({ prior }) => prior.scale === resolved.timeScale) ? resolved.timeScale : undefined
  return {
    options: { ...options, ...settings.options, ...resolved, timeScale, extrapolateTo },
    used: all.rows.length,
    notices,
    settings,
    mixtures: groups.map((group, i) => ({ ...mixtureOf(priors[i].prior, start, group, [group]), name: group.name })),
  }
}
