import type { Dataset } from '../../../contract/dataset.ts'
import { InputError } from '../../../contract/errors.ts'
import type { Notice } from '../../../contract/notice.ts'
import { formatCount, formatNumber, listOfNames } from '../../../contract/wording.ts'
import { mean, sorted, sum, variance } from '../../../numerics/statistics.ts'
import { categoriesOf } from '../../categories.ts'
import type { Prepared } from '../../model.ts'
import { type GroupedValues, groupedValuesOf } from '../grouped-values.ts'
import type { OrderedDensitiesOptions } from './options.ts'
import { orderingOf, type Step } from './ordering.ts'
import { calibratedPi0, type Prior } from './prior.ts'

const MAX_ROWS = 50_000
const MANY_CELLS = 2000
const MAX_MEAN_ALPHA = 20
const FEW_VALUES = 5
/** Standard errors by which two means must go against the order for a warning. */
const CLEAR_CONTRADICTION = 2.5

/** The distinct standardised values of each group, with how often each occurs. Ties share their arithmetic. */
export interface Cells {
  values: Float64Array
  groups: Int32Array
  counts: Int32Array
  /** The cells come group after group. This holds the first of each, and then their number. */
  starts: Int32Array
}

export interface Ready extends Prepared {
  options: OrderedDensitiesOptions
  data: GroupedValues
  steps: Step[]
  /** Each group's values, ascending, in the analyst's units. */
  samples: Float64Array[]
  centre: number
  scale: number
  cells: Cells
  prior: Prior
}

/** By the root group, unless it is too small or too tight to tell of the others' scale. */
function standardOf(root: Float64Array, all: Float64Array): { centre: number; scale: number } {
  const reference = root.length >= FEW_VALUES && variance(root) > 1e-6 * variance(all) ? root : all
  return { centre: mean(reference), scale: Math.sqrt(variance(reference)) }
}

function cellsOf(samples: Float64Array[], centre: number, scale: number): Cells {
  const [values, groups, counts]: number[][] = [[], [], []]
  const starts = new Int32Array(samples.length + 1)
  samples.forEach((sample, group) => {
    sample.forEach((value, i) => {
      if (value !== sample[i - 1]) {
        values.push((value - centre) / scale)
        groups.push(group)
        counts.push(0)
      }
      counts[counts.length - 1]++
    })
    starts[group + 1] = values.length
  })
  return { starts, values: Float64Array.from(values), groups: Int32Array.from(groups), counts: Int32Array.from(counts) }
}

function gammaOrFixed(fixed: number | undefined, [shape, rate]: [number, number]): Prior['tau'] {
  return { fixed, shape, rate }
}

function priorOf(options: OrderedDensitiesOptions, steps: number): Prior {
  const { mu0, s0, priorNoDifference, priorAppliesTo, epsilon, pi0Prior, alphaPrior = [1, steps] } = options
  const alpha = gammaOrFixed(options.alpha, alphaPrior)
  if (alpha.fixed === undefined && alpha.shape > MAX_MEAN_ALPHA * alpha.rate) {
    throw new InputError(
      `The prior mean of alpha may be at most ${MAX_MEAN_ALPHA}. In the option "alphaPrior", lower the shape or raise the rate.`,
    )
  }
  if (priorNoDifference !== undefined && options.pi0 !== undefined) {
    throw new InputError('The options "pi0" and "priorNoDifference" both fix pi0. Clear one of them.')
  }
  const fixed =
    priorNoDifference === undefined
      ? options.pi0
      : calibratedPi0(priorNoDifference, alpha, priorAppliesTo === 'all' ? steps : 1, epsilon)
  return {
    mu0,
    s0,
    tau: gammaOrFixed(options.tau, options.tauPrior),
    kappa: gammaOrFixed(options.kappa, options.kappaPrior),
    alpha,
    pi0: { fixed, a: pi0Prior[0], b: pi0Prior[1] },
  }
}

function contradictions({ name, groups }: GroupedValues, samples: Float64Array[], steps: Step[]): Notice[] {
  return steps.flatMap(({ from, to, sign }): Notice[] => {
    const pair = [samples[from], samples[to]]
    if (pair.some(({ length }) => length < 3)) return []
    const [before, after] = pair.map(mean)
    const error = Math.sqrt(sum(pair.map((sample) => variance(sample) / sample.length)))
    if (sign * (before - after) <= CLEAR_CONTRADICTION * error) return []
    const text =
      `The data contradict the order: the mean of "${name}" ${sign > 0 ? 'falls' : 'rises'} from ${formatNumber(before, 4)} in "${groups.levels[from]}" ` +
      `to ${formatNumber(after, 4)} in "${groups.levels[to]}". The model cannot show that, and may answer "no difference". Check the order and its direction.`
    return [{ level: 'warning', text }]
  })
}

function sampleNotices({ name, values, groups }: GroupedValues, samples: Float64Array[], cells: Cells): Notice[] {
  const notices: Notice[] = []
  const small = groups.levels.filter((_, group) => samples[group].length < FEW_VALUES)
  if (small.length > 0) {
    const text = `With fewer than ${FEW_VALUES} values, the results for ${listOfNames(small)} rest mostly on the prior and the other groups.`
    notices.push({ level: 'warning', text })
  }
  const distinct = new Set(values).size
  if (distinct <= 20 && values.length >= 3 * distinct) {
    const text = `"${name}" takes only ${distinct} different values. This model is for measurements: it may put a spike on each value, and its tests then mislead. For scores or grades, use a model of an ordered outcome.`
    notices.push({ level: 'warning', text })
  }
  if (cells.values.length > MANY_CELLS) {
    const text = `The time taken grows with the number of different values, here ${formatCount(distinct)}. Rounding "${name}" to a twentieth of its standard deviation would be quicker, and change little.`
    notices.push({ level: 'info', text })
  }
  return notices
}

export function prepare(dataset: Dataset, options: OrderedDensitiesOptions): Ready {
  const seconds = dataset.variables.secondGroup ?? []
  const given = groupedValuesOf(dataset, options.transform, seconds)
  const used = given.values.length
  if (used > MAX_ROWS) {
    throw new InputError(
      `This analysis takes at most ${formatCount(MAX_ROWS)} rows, and there are ${formatCount(used)}. Use a random sample of them.`,
    )
  }
  const second = seconds.length > 0 ? categoriesOf(seconds[0], given.records) : undefined
  const { groups, steps, notices } = orderingOf(given.groups, second, options)
  const data = { ...given, groups }
  const samples = groups.levels.map((_, group) => sorted(data.values.filter((_, i) => groups.codes[i] === group)))
  const { centre, scale } = options.standardise ? standardOf(samples[0], data.values) : { centre: 0, scale: 1 }
  const cells = cellsOf(samples, centre, scale)
  if (!cells.values.every((value) => Math.abs(value) < 1e6)) {
    throw new InputError(
      `The values of "${data.name}" are too large or too small for these priors. Scale the priors to the data, or change the units.`,
    )
  }
  const prior = priorOf(options, steps.length)
  return {
    options: { ...options, alphaPrior: [prior.alpha.shape, prior.alpha.rate] },
    used,
    notices: [
      ...data.notices,
      ...notices,
      ...contradictions(data, samples, steps),
      ...sampleNotices(data, samples, cells),
    ],
    data,
    steps,
    samples,
    centre,
    scale,
    cells,
    prior,
  }
}
