/** For models of covariates, which take a group column as one more covariate and fit everyone together. */
import type { Dataset, Variable } from '../../contract/dataset.ts'
import { InputError } from '../../contract/errors.ts'
import type { Notice } from '../../contract/notice.ts'
import { extent } from '../../numerics/statistics.ts'
import type { Profile } from '../profiles.ts'
import type { Design } from './design.ts'
import type { FollowUp } from './follow-up.ts'

export function covariatesWithGroup({ variables: { covariates = [], group = [] } }: Dataset): [Variable[], Notice[]] {
  const added = group.filter(({ name }) => covariates.every((covariate) => covariate.name !== name))
  const notices = added.map(({ name }): Notice => ({
    level: 'info',
    text: `The group "${name}" is used as a covariate.`,
  }))
  return [[...added, ...covariates], notices]
}

/** The rows that have every covariate, as one group. */
export function pooledFollowUp({ unit, notices }: FollowUp, { subjects: all }: Design): FollowUp {
  const [start, end] = [extent(all.entry)[0], extent(all.exit)[1]]
  if (end <= start)
    throw new InputError('No time was observed in the rows that have every covariate. Use fewer.', 'columns')
  return { all, groups: [{ ...all, name: '' }], start, end, unit, notices }
}

/** Profiles that are just the groups take their names, and are drawn over each group's own classical estimates. */
export function profilesToShow(given: FollowUp, design: Design, profiles: Profile[]): [Profile[], FollowUp] {
  const { covariates } = design
  const areGroups =
    covariates.length === 1 &&
    profiles.length === given.groups.length &&
    profiles.every(({ values }, i) => values[covariates[0].name] === given.groups[i].name)
  if (!areGroups) return [profiles, pooledFollowUp(given, design)]
  return [profiles.map((profile, i) => ({ ...profile, name: given.groups[i].name })), given]
}
