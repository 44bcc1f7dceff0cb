import type { Dataset } from '../../../contract/dataset.ts'
import { InputError } from '../../../contract/errors.ts'
import { formatNumber } from '../../../contract/wording.ts'
import type { Prepared } from '../../model.ts'
import { checkCentre, relatedGroupsOf, scaleOf, standardised, tieNotices } from '../partition/density-problem.ts'
import type { DensityFit } from '../partition/density-report.ts'
import type { PriorSettings } from '../partition/prior.ts'
import { rowsOfValues } from '../partition/rows.ts'
import { type BaseMeasure, SharedAtoms } from './likelihood.ts'
import { DEFAULT_SMOOTHNESS, LEAST_SMOOTHNESS, MOST_SMOOTHNESS, type SharedMixtureOptions } from './options.ts'

const MAX_GROUPS = 50

export interface PreparedShared extends Prepared, DensityFit {
  settings: SharedMixtureOptions
}

function priorOf({ process, z, zPrior, c, cPrior, sigma, sigmaPrior }: SharedMixtureOptions): PriorSettings {
  const isStable = process === 'stable'
  if ((isStable ? c : sigma) !== undefined) {
    const [unused, used] = isStable ? ['c', 'sigma'] : ['sigma', 'c']
    throw new InputError(
      `The option "${unused}" has no part in the ${process} process. Clear it, and set "${used}" instead.`,
    )
  }
  return {
    process,
    ownShare: z ?? zPrior,
    mass: isStable ? 1 : (c ?? cPrior),
    index: isStable ? (sigma ?? sigmaPrior) : 0,
  }
}

function smoothnessOf({ smoothness, S }: SharedMixtureOptions, unit: number): number {
  if (S === undefined) return smoothness ?? DEFAULT_SMOOTHNESS
  const implied = S / unit / unit
  const meaning = `The option "S" amounts to a smoothness of ${formatNumber(implied)}`
  if (smoothness !== undefined && Math.abs(implied / smoothness - 1) > 1e-9) {
    throw new InputError(`${meaning}, and "smoothness" is ${smoothness}. Set only one of them.`)
  }
  if (implied >= LEAST_SMOOTHNESS && implied <= MOST_SMOOTHNESS) return implied
  throw new InputError(
    `${meaning}, far from the scale of the data. Give it in squared units of the response, or clear it.`,
  )
}

export function prepare(dataset: Dataset, options: SharedMixtureOptions): PreparedShared {
  const data = relatedGroupsOf(dataset, options.transform, MAX_GROUPS)
  const scale = scaleOf(data.values)
  const { origin, unit } = scale
  const settings = { ...options, m: options.m ?? origin, smoothness: smoothnessOf(options, unit) }
  const base: BaseMeasure = {
    m: checkCentre((settings.m - origin) / unit, 'm'),
    tau: options.tau,
    shape: options.s,
    scale: settings.smoothness,
    mVariance: options.mVariance && options.mVariance / unit / unit,
    tauPrior: options.tauPrior,
  }
  const rows = rowsOfValues(standardised(data.values, scale), data.groups.codes, 'one')
  const widthOfTies = (ties: number): number => unit * Math.sqrt(base.scale / (base.shape + ties / 2))
  return {
    options: settings,
    used: data.values.length,
    notices: [...data.notices, ...tieNotices(data, widthOfTies, 'raise the smoothness')],
    settings,
    data,
    scale,
    mixture: { rows, prior: priorOf(options), likelihood: () => new SharedAtoms(rows.value, base) },
  }
}
