import type { Notice } from '../../../contract/notice.ts'
import { projectionOf } from '../../../contract/projection/plane.ts'
import { transformPosition } from '../../../contract/projection/transform.ts'
import type { Estimate } from '../../../contract/result.ts'
import { countOf, formatCount, formatLevel, formatNumber } from '../../../contract/wording.ts'
import type { Conclusions, Evidence } from '../../model.ts'
import { type Choice, chooseBandwidth } from './choice.ts'
import { FEWEST_EFFECTIVE, labelsOf, mapBlocks, placesBlock, quantileBlocks } from './figures.ts'
import type { LocalPrepared } from './prepare.ts'
import { type Limits, type Reading, type Readings, readingsOf } from './readings.ts'
import { simulatedBlock } from './simulate.ts'

/** A smaller gain in log score is often reached by chance, with the best of many bandwidths. */
const CLEAR_GAIN = 4

function placeOf({ raster, sizes }: LocalPrepared, cell: number): string {
  const globe = projectionOf(sizes.pattern.plane)
  const digitsFor = (step: number): number => Math.max(0, Math.min(20, Math.ceil(-Math.log10(step))))
  if (!globe)
    return `(${[raster.x[cell], raster.y[cell]].map((at) => at.toFixed(digitsFor(raster.grid.dx))).join(', ')})`
  const [lon, lat] = transformPosition(globe.toLonLat, [raster.x[cell], raster.y[cell]])
  const degrees = (angle: number): string => Math.abs(angle).toFixed(digitsFor(raster.grid.dx / 111_000))
  return `${degrees(lat)}° ${lat < 0 ? 'S' : 'N'}, ${degrees(lon)}° ${lon < 0 ? 'W' : 'E'}`
}

/** The cell with the greatest value, passing over NaN; -1 if there is none. */
function peakOf(cells: Reading[], read: (cell: Reading) => number): number {
  let [peak, greatest] = [-1, -Infinity]
  cells.map(read).forEach((value, cell) => {
    if (value > greatest) [peak, greatest] = [cell, value]
  })
  return peak
}

function findingsOf(prepared: LocalPrepared, { isConstant, gain }: Choice, { cells, overall }: Readings): string[] {
  const { sizes, options, period, used } = prepared
  const labels = labelsOf(prepared)
  const withLimits = ({ mean, lower, upper }: Limits): string =>
    formatNumber(mean) +
    (lower <= upper
      ? ` (${formatLevel(options.level)} confidence interval ${formatNumber(lower)} to ${formatNumber(upper)})`
      : '')
  const findings: string[] = []
  const busiest = peakOf(cells, (cell) => cell.rate.mean)
  if (busiest >= 0) {
    const average = (overall.rate.mean * sizes.pattern.units.areaSize) / sizes.pattern.window.area
    findings.push(
      `The map of the rate peaks near ${placeOf(prepared, busiest)}, at ${withLimits(cells[busiest].rate)} events ` +
        `${labels.rate}, against ${formatNumber(average)} over the whole window.`,
    )
  }
  const size = `${labels.size[0].toLowerCase()}${labels.size.slice(1)}`
  const largest = peakOf(cells, (cell) => (cell.effectiveEvents >= FEWEST_EFFECTIVE ? cell.size.lower : NaN))
  if (gain >= CLEAR_GAIN && largest >= 0) {
    findings.push(
      `Sizes vary from place to place: nearby events predict a size better than all events do. They are most surely ` +
        `large near ${placeOf(prepared, largest)}, where the ${size} is ${withLimits(cells[largest].size)}, ` +
        `against ${formatNumber(overall.size.mean)} overall.`,
    )
  } else {
    findings.push(
      `There is no clear sign that sizes vary from place to place, so ` +
        `${isConstant ? 'their map is flat' : 'read their map with caution'}. The ${size} is ${withLimits(overall.size)}.`,
    )
  }
  const observed = sizes.excess.filter((excess) => excess >= sizes.largeExcess).length
  const rate = largeRateInWindow(prepared, cells)
  const every = period.duration !== undefined && rate < 1 && rate > 0
  findings.push(
    `The model expects ${formatNumber(rate)} events with ${labels.large}${labels.perTime} in the window` +
      `${every ? `, or one every ${formatNumber(1 / rate)} ${period.unit}s` : ''}. The data hold ` +
      `${formatCount(observed)} among ${formatCount(used)}` +
      `${period.duration === undefined ? '' : `, or ${formatNumber(observed / period.duration)}${labels.perTime}`}.`,
  )
  return findings
}

/** The integral of the map, blank cells included, scaled so that the rate of all events would give their number. */
function largeRateInWindow({ raster, used, period }: LocalPrepared, cells: Reading[]): number {
  const integral = (name: 'rate' | 'largeRate'): number =>
    cells.reduce((total, cell, i) => total + (cell[name].mean || 0) * raster.area[i], 0)
  return ((used / (period.duration ?? 1)) * integral('largeRate')) / integral('rate') || 0
}

function estimatesOf(
  prepared: LocalPrepared,
  { bandwidth }: Choice,
  { overall, cells }: Readings,
): Record<string, Estimate> {
  const { sizes, period } = prepared
  const labels = labelsOf(prepared)
  const estimateOf = ({ mean, ...errors }: Limits, label: string, scale: number = 1): Estimate => {
    const known = Object.entries(errors).filter(([, value]) => !Number.isNaN(value))
    return { mean: scale * mean, ...Object.fromEntries(known.map(([name, value]) => [name, scale * value])), label }
  }
  const largeRate = largeRateInWindow(prepared, cells)
  const hasReturnPeriod = period.duration !== undefined && Number.isFinite(1 / largeRate)
  return {
    rate: estimateOf(overall.rate, `Events in the window${labels.perTime}`),
    size: estimateOf(overall.size, labels.size),
    theta: estimateOf(overall.theta, 'Theta over the whole window'),
    ...(!sizes.isLog && { b: estimateOf(overall.theta, 'Gutenberg-Richter b, if sizes are magnitudes', Math.LOG10E) }),
    largeRate: { mean: largeRate, label: `Events with ${labels.large} in the window${labels.perTime}` },
    ...(hasReturnPeriod && { returnPeriod: { mean: 1 / largeRate, label: `Their return period (${period.unit}s)` } }),
    bandwidth: { mean: bandwidth, label: `Bandwidth (${sizes.pattern.units.length})` },
  }
}

function noticesOf(prepared: LocalPrepared, { cells, dispersion }: Readings): Notice[] {
  const { period, sizes } = prepared
  const notices: Notice[] = []
  const add = (level: Notice['level'], text: string): number => notices.push({ level, text })
  if (sizes.rounding > 0)
    add('info', `Sizes are taken as rounded to ${sizes.rounding}, so they start half a step below the threshold.`)
  if (period.duration === undefined)
    add('info', 'The length of the period is not known, so rates are counts over the whole of it.')
  if (period.blocks === 0) {
    add('info', 'The limits treat events as independent. They are too narrow if events come in bursts.')
  } else {
    add(
      'info',
      `The limits come from resampling ${countOf(period.blocks, 'block')} of time. Counts vary between blocks ` +
        `${formatNumber(dispersion, 2)} times as much, in variance, as those of independent events would.`,
    )
  }
  if (!cells.some((cell) => cell.effectiveEvents >= FEWEST_EFFECTIVE))
    add('warning', `No place has ${FEWEST_EFFECTIVE} events near it, so sizes are not mapped. Widen the bandwidth.`)

  const expected = largeRateInWindow(prepared, cells) * (period.duration ?? 1)
  const observed = sizes.excess.filter((excess) => excess >= sizes.largeExcess).length
  if (Math.abs(observed - expected) > Math.max(0.25 * expected, 1 + 3 * Math.sqrt(expected))) {
    add(
      'warning',
      `The model expects ${formatNumber(expected)} large events where the data hold ${formatCount(observed)}, so the ` +
        'assumed law of sizes fits poorly there. Try a higher threshold, or the other scale of the mark.',
    )
  }
  return notices
}

export function summariseLocal(prepared: LocalPrepared, { answers, rng }: Evidence<number[]>): Conclusions {
  const { options, space } = prepared
  const choice = chooseBandwidth(prepared, answers)
  const readings = readingsOf(prepared, choice)
  return {
    findings: findingsOf(prepared, choice, readings),
    estimates: estimatesOf(prepared, choice, readings),
    notices: [...choice.notices, ...noticesOf(prepared, readings)],
    blocks: [
      ...mapBlocks(prepared, readings),
      ...(options.at.length > 0 ? [placesBlock(prepared, readings)] : []),
      ...choice.blocks,
      ...quantileBlocks(prepared),
      ...(options.simulate ? [simulatedBlock(space.window, options, rng)] : []),
    ],
  }
}
