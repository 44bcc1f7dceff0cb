import type { Dataset } from '../../../contract/dataset.ts'
import { InputError } from '../../../contract/errors.ts'
import { labelFor } from '../../estimates.ts'
import type { Prepared } from '../../model.ts'
import { mixtureOf } from '../gamma-mixture/mixture.ts'
import { checkedSettings, resolvePrior, scaledDefaults } from '../gamma-mixture/prepare.ts'
import type { NamedMixture } from '../gamma-mixture/sampler.ts'
import type { Settings } from '../report/settings.ts'
import type { PairedOptions } from './options.ts'

export interface PreparedPaired extends Prepared {
  settings: Settings
  joint: NamedMixture
  /** Each group alone, with its own c and beta but the common time scale. Empty if they are not wanted. */
  separate: NamedMixture[]
}

function borrowingOf({
  z,
  borrowing = z === undefined ? 'auto' : 'fixed',
}: PairedOptions): Pick<PairedOptions, 'borrowing' | 'z'> {
  if (borrowing === 'fixed' && z === undefined)
    throw new InputError('A fixed amount of borrowing needs the option "z", between 0 and 1.')
  if (borrowing !== 'fixed' && z !== undefined)
    throw new InputError('The option "z" fixes the borrowing. Leave it out, or set the option "borrowing" to fixed.')
  return { borrowing, z }
}

export function prepare(data: Dataset, options: PairedOptions): PreparedPaired {
  const settings = checkedSettings(data, options)
  const { all, groups, groupColumn, start, end, notices } = settings.followUp
  if (groups.length < 2) {
    throw new InputError(
      `${groupColumn ? `"${groupColumn}" has only one group` : 'No group column is chosen'}, and this analysis compares two or more. ` +
        'Choose a column that tells the groups apart, or use "Median lifetime under a rising risk" (hazard-mixture).',
      'columns',
    )
  }
  const { borrowing, z } = borrowingOf(options)
  const { prior, resolved } = resolvePrior(options, scaledDefaults(end))
  return {
    options: { ...options, ...settings.options, ...resolved, borrowing },
    used: all.rows.length,
    notices,
    settings,
    joint: { ...mixtureOf({ ...prior, z: borrowing === 'none' ? 1 : z }, start, all, groups), name: '' },
    separate: (options.compare ? groups : []).map((group) => ({
      ...mixtureOf(prior, start, group, [group]),
      name: labelFor(group.name, 'fitted alone'),
    })),
  }
}
