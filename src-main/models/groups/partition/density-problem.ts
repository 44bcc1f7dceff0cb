/** Groups of values as the engine takes them, for either model of densities. */
import type { Dataset } from '../../../contract/dataset.ts'
import { InputError } from '../../../contract/errors.ts'
import type { Notice } from '../../../contract/notice.ts'
import { formatCount, formatNumber, listOfNames } from '../../../contract/wording.ts'
import { extent, mean, quantileOfSorted, sorted } from '../../../numerics/statistics.ts'
import { type GroupedValues, groupedValuesOf } from '../grouped-values.ts'
import { sizesOf } from './rows.ts'
import { checkRowCount, type Watched } from './sampler.ts'

const FEW_ROWS = 5
const MAX_CENTRE = 10_000

/** A value is `origin` + `unit` times what the engine sees. */
export interface Scale {
  origin: number
  unit: number
}

/** The mean and standard deviation of values that are not all equal, without squaring any huge or tiny number. */
export function scaleOf(values: Float64Array): Scale {
  const [least, greatest] = extent(values)
  const origin = mean(values)
  const meanSquare = mean(values.map((value) => ((value - origin) / (greatest - least)) ** 2))
  return { origin, unit: (greatest - least) * Math.sqrt((meanSquare * values.length) / (values.length - 1)) }
}

export function standardised(values: Float64Array, { origin, unit }: Scale): Float64Array {
  return values.map((value) => (value - origin) / unit)
}

export function relatedGroupsOf(data: Dataset, transform: 'none' | 'log', mostGroups: number): GroupedValues {
  const grouped = groupedValuesOf(data, transform)
  const { name, levels, codes } = grouped.groups
  checkRowCount(codes.length)
  if (levels.length < 2) {
    throw new InputError(
      `Every row used has the same "${name}", "${levels[0]}", and this analysis compares two groups or more. Choose another column for the group.`,
      'columns',
    )
  }
  if (levels.length > mostGroups) {
    throw new InputError(
      `"${name}" has ${formatCount(levels.length)} different values, and this analysis takes at most ${mostGroups} groups. Choose another column for the group, or keep only some groups.`,
      'columns',
    )
  }
  const sizes = sizesOf(codes)
  const small = levels.filter((_, group) => sizes[group] < FEW_ROWS)
  const text = `There are fewer than ${FEW_ROWS} rows in ${listOfNames(small)}, so the curves there come mostly from the other groups and the prior.`
  return small.length === 0 ? grouped : { ...grouped, notices: [...grouped.notices, { level: 'warning', text }] }
}

/** Warns when a cluster of equal values would be much narrower than the gap to the next value. */
export function tieNotices(
  { name, values }: GroupedValues,
  widthOfTies: (ties: number) => number,
  remedy: string,
): Notice[] {
  const counts = new Map<number, number>()
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1)
  const [commonest, ties] = [...counts].reduce((best, next) => (next[1] > best[1] ? next : best))
  const [gap] = extent([...counts.keys()].map((value) => Math.abs(value - commonest) || Infinity))
  if (ties < FEW_ROWS || widthOfTies(ties) > gap / 3) return []
  const text =
    `"${name}" is exactly ${formatNumber(commonest)} in ${formatCount(ties)} rows. Equal values can form narrow clusters of their own, ` +
    `which show as spikes. If they come from rounding, ${remedy}.`
  return [{ level: 'warning', text }]
}

/** Each group's density at the pooled quartiles. */
export function watchedDensities({ values, groups }: GroupedValues, scale: Scale): Watched[] {
  const ascending = standardised(sorted(values), scale)
  return groups.levels.flatMap((level, group) =>
    ['lower quartile', 'median', 'upper quartile'].map((place, i): Watched => {
      const x = quantileOfSorted(ascending, (i + 1) / 4)
      return {
        name: `density[${i + 1}, ${level}]`,
        label: `Density of ${level} at the pooled ${place}, standardised`,
        read: (chain) => chain.predictive(group, x),
      }
    }),
  )
}

export function watchedGroupCounts({ groups }: GroupedValues): Watched[] {
  return groups.levels.map((level, group) => ({
    name: `clusters[${level}]`,
    label: `Clusters where ${groups.name} is ${level}`,
    read: ({ partition }) => partition.clusters.filter(({ inGroup }) => inGroup[group] > 0).length,
  }))
}

/** Refuses a prior centre, given on the engine's scale, that cannot have been meant for these data. */
export function checkCentre(centre: number, option: string): number {
  if (Math.abs(centre) <= MAX_CENTRE) return centre
  throw new InputError(
    `The option "${option}" lies more than ${formatCount(MAX_CENTRE)} standard deviations from the data. Give it in the units of the data, or clear it.`,
  )
}
