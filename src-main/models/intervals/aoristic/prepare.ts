/** From a dataset and options to records on (0, 1), with the way back to the analyst's units. */
import type { Dataset } from '../../../contract/dataset.ts'
import { InputError } from '../../../contract/errors.ts'
import type { Notice } from '../../../contract/notice.ts'
import { DAY, FIRST_MONDAY, WEEK } from '../../../contract/wall-clock.ts'
import { formatNumber, listOfRows } from '../../../contract/wording.ts'
import { extent } from '../../../numerics/statistics.ts'
import type { Prepared } from '../../model.ts'
import { type Study, studyOf } from '../study-period.ts'
import { type Spans, spansOf, type TimeAxis } from '../time-axis.ts'
import { fitLengths, type LengthFits } from './forward.ts'
import type { Records } from './latent-times.ts'
import type { AoristicOptions } from './options.ts'
import { FLAT_INTENSITY, Intensity } from './poisson.ts'

/** As a share of the period. Below it, rounding errors in the times would swamp r. */
const LEAST_R = 1e-9
const MAX_INTENSITY_STEPS = 5_000_000

export interface Problem extends Prepared {
  options: AoristicOptions & { r: number }
  axis: TimeAxis
  study: Study
  /** The period's length in the analyst's unit of duration. */
  duration: number
  /** The data row of each record in the study. */
  rows: Int32Array
  records: Records
  /** For each interval of `records`, its place in the study. */
  censored: Int32Array
  /** The interval of `records` whose density is drawn. */
  chosen?: number
  /** As a share of the period. */
  r: number
  intensity: Intensity
  /** The intervals' elapsed lengths before clipping, in the analyst's unit. */
  lengths: Float64Array
  lengthFits?: LengthFits
  /** For each chain, where the analyst has fixed them. */
  draws?: number
}

export function shareOfPeriod({ start, end }: Study, position: number): number {
  return (position - start) / (end - start)
}

export function positionAt({ start, end }: Study, share: number): number {
  return start + share * (end - start)
}

export function describeDuration({ unitName }: TimeAxis, duration: number): string {
  const number = formatNumber(duration)
  return `${number} ${number === '1' ? unitName.slice(0, -1) : unitName}`
}

/** "hour", "year" or "data unit". */
export function unitOf({ unitName }: TimeAxis): string {
  return unitName.slice(0, -1)
}

export function gammaRefusal({ recordedGammaShape }: LengthFits): string {
  // Kept below 1, so that a shape that fails never reads as one that passes.
  const shape = formatNumber(Math.min(recordedGammaShape, 0.99), 2)
  return `No Gamma model of the absences fits: the intervals' lengths have a Gamma shape of ${shape}, and it must be above 1.`
}

function recordsOf(study: Study): Pick<Problem, 'records' | 'censored'> {
  const [from, to] = [study.from, study.to].map((ends) => ends.map((position) => shareOfPeriod(study, position)))
  const censored = Int32Array.from(from.keys())
    .filter((i) => from[i] < to[i])
    .sort((i, j) => from[i] - from[j] || to[i] - to[j] || i - j)
  const atoms = from.filter((time, i) => time === to[i]).sort()
  const pick = (ends: Float64Array): Float64Array => Float64Array.from(censored, (i) => ends[i])
  return { censored, records: { atoms, from: pick(from), to: pick(to) } }
}

function rangeOf(given: number | undefined, duration: number, count: number, axis: TimeAxis): number {
  const r = given ?? duration / Math.max(2, count)
  if (r < duration && r >= LEAST_R * duration) return r
  const fault = r < duration ? 'is too small to tell apart from 0 in' : 'must be shorter than'
  throw new InputError(
    `The option "r", ${describeDuration(axis, r)}, ${fault} the study period of ${describeDuration(axis, duration)}. ` +
      `Try about the mean gap between events, ${describeDuration(axis, duration / Math.max(2, count))}.`,
  )
}

function intensityOf({ intensity, intensitySpan, eta }: AoristicOptions, study: Study, axis: TimeAxis): Intensity {
  if (!intensity) return FLAT_INTENSITY
  if (eta) throw new InputError('The option "intensity" is for independent events. Clear it, or set "eta" to 0.')
  let [origin, span] = [study.start, study.end - study.start]
  if (intensitySpan !== 'period') {
    if (axis.scale !== 'date-time' && !(axis.scale === 'clock' && intensitySpan === 'day')) {
      throw new InputError(`These times have no ${intensitySpan}s. Set the option "intensitySpan" to period.`)
    }
    span = intensitySpan === 'day' ? DAY : WEEK
    origin = FIRST_MONDAY + Math.floor((study.start - FIRST_MONDAY) / span) * span
  }
  const steps = Math.ceil((study.end - origin) / span) * intensity.length
  if (steps > MAX_INTENSITY_STEPS) {
    throw new InputError('The option "intensity" has too many steps for so long a period. Give fewer rates.')
  }
  const highest = extent(intensity)[1] || 1
  return new Intensity(
    Float64Array.from({ length: steps + 1 }, (_, i) => shareOfPeriod(study, origin + (i * span) / intensity.length)),
    Float64Array.from({ length: steps }, (_, i) => intensity[i % intensity.length] / highest),
  )
}

function requirePossible(intensity: Intensity, study: Study, rows: Int32Array): void {
  const impossible = rows.filter((_, i) => {
    const [from, to] = [shareOfPeriod(study, study.from[i]), shareOfPeriod(study, study.to[i])]
    return !((from < to ? intensity.mass(from, to) : intensity.at(from)) > 0)
  })
  if (impossible.length === 0) return
  throw new InputError(
    `The option "intensity" is 0 at every time that ${listOfRows([...impossible])} could have happened. ` +
      'Give those times a rate above 0.',
  )
}

function elapsedLengths({ axis, times, from, to }: Spans, records: Int32Array): Float64Array {
  const elapsed = (i: number): number =>
    axis.scale === 'date-time' ? times.endInstant[i] - times.startInstant[i] : to[i] - from[i]
  return Float64Array.from(records, (i) => elapsed(i) / axis.unit).filter((length) => length > 0)
}

/** By default, the interval at the 95th percentile of length: long enough to have neighbours, and no freak. */
function chosenInterval(row: number | undefined, censoredRows: Int32Array, { from, to }: Records): number | undefined {
  if (row === undefined) {
    // Rounded, so that equal lengths stay equal in any units.
    const lengths = Float32Array.from(from, (start, i) => to[i] - start)
    return [...from.keys()].sort((i, j) => lengths[i] - lengths[j])[Math.floor(0.95 * from.length)]
  }
  if (censoredRows.includes(row)) return censoredRows.indexOf(row)
  throw new InputError(
    `Row ${row} has no unknown time to draw: it is exact, or not among the records used. ` +
      'Set the option "row" to a record with an interval, or clear it.',
  )
}

/** Names each option that was given although the others leave no use for it. */
function unusedOptions(options: AoristicOptions): Notice[] {
  const forSimulation = (['beta', 'exactShare', 'absenceShape', 'absenceScale'] as const).filter(
    (name) => !options.simulate && options[name] !== undefined,
  )
  const unused = forSimulation.map((name): [string, string] => [name, 'it is for simulation, and "simulate" is off'])
  if (options.method !== 'posterior' && (options.eta !== undefined || options.intensity))
    unused.push(['method', 'eta is fixed'])
  if (options.intensitySpan !== 'period' && !options.intensity)
    unused.push(['intensitySpan', 'no "intensity" is given'])
  return unused.map(([name, reason]) => ({
    level: 'warning',
    text: `The option "${name}" was not used, because ${reason}.`,
  }))
}

export function prepare(data: Dataset, options: AoristicOptions): Problem {
  const spans = spansOf(data)
  const { axis } = spans
  const study = studyOf(spans, options)
  const duration = (study.end - study.start) / axis.unit
  const rows = study.records.map((record) => spans.rows[record])
  const { records, censored } = recordsOf(study)
  const r = rangeOf(options.r, duration, rows.length, axis)
  const intensity = intensityOf(options, study, axis)
  if (options.intensity) requirePossible(intensity, study, rows)
  const censoredRows = censored.map((i) => rows[i])
  const chosen = chosenInterval(options.row, censoredRows, records)
  const lengths = elapsedLengths(
    spans,
    censored.map((i) => study.records[i]),
  )
  const lengthFits = fitLengths(lengths)
  if (options.lengths === 'gamma' && lengthFits && !lengthFits.gamma) {
    throw new InputError(`${gammaRefusal(lengthFits)} Set the option "lengths" to weibull.`)
  }
  const resolved = {
    ...options,
    ...study.options,
    r,
    ...(options.intensity && { eta: 0 }),
    ...(chosen !== undefined && { row: censoredRows[chosen] }),
  }
  return {
    options: resolved,
    used: rows.length,
    notices: [...study.notices, ...unusedOptions(options)],
    ...{ axis, study, duration, rows },
    ...{ records, censored, chosen, r: r / duration, intensity, lengths, lengthFits },
  }
}
