import type { Estimate } from '../../../contract/result.ts'
import { formatLevel, formatNumber, formatPercent } from '../../../contract/wording.ts'
import type { Draws } from '../../../inference/draws.ts'
import { evenlySpaced } from '../../../inference/thinning.ts'
import type { Rng } from '../../../numerics/rng.ts'
import { extent, sum } from '../../../numerics/statistics.ts'
import { intervalText } from '../../estimates.ts'
import type { Conclusions } from '../../model.ts'
import { poissonLaw, priorFrom, type Priors, withPriors } from '../../priors.ts'
import { eventsBlock } from '../pattern.ts'
import { type Raster, rasterOf } from '../raster.ts'
import { fitBlock, kernelBlock, type KernelEstimate } from './comparison.ts'
import { COEFFICIENT_LAW, ROUGHNESS_LAW } from './levels.ts'
import { detailMaps, intensityBlock, type Maps, mapsOf, tessellationBlocks } from './maps.ts'
import { memoOf, placeBlocks, placeFinding } from './places.ts'
import type { PreparedVoronoi } from './prepare.ts'
import { regionBlocks } from './regions.ts'
import { effectName, placeName } from './sampler.ts'

/** Surfaces in a map. Its mean then has a Monte Carlo error of about 3% of its sd. */
const MAPPED_SURFACES = 1000
const SAMPLE_TESSELLATIONS = 3

function mapFindings({ options, pattern }: PreparedVoronoi, raster: Raster, maps: Maps): string[] {
  const { level, threshold } = options
  const unit = `events per ${pattern.units.area}`
  const [least, most] = extent(maps.mean)
  const peak = maps.mean.indexOf(most)
  const atPeak = intervalText({ lower: maps.lower[peak], upper: maps.upper[peak] }, level)
  const [above, below] = [(chance: number) => chance >= level, (chance: number) => 1 - chance >= level].map((test) => {
    const share = sum(raster.area.filter((_, cell) => test(maps.exceedance[cell]))) / pattern.window.area
    return share === 0 ? 'none' : share < 0.01 ? 'under 1%' : formatPercent(share)
  })
  const sure = `With a chance of at least ${formatLevel(level)}`
  return [
    `The estimated intensity runs from ${formatNumber(least)} to ${formatNumber(most)} ${unit} (at the peak, ${atPeak}).`,
    above === 'none' && below === 'none'
      ? `No part of the study window is clearly above or below ${formatNumber(threshold)} ${unit}.`
      : `${sure} at each place, the intensity is above ${formatNumber(threshold)} ${unit} in ${above} of the study window, and below it in ${below}.`,
  ]
}

function effectFinding(step: string, estimate: Estimate, level: number): string {
  const { mean, lower = mean, upper = mean } = estimate
  const factor = `a factor of ${formatNumber(Math.exp(mean))} (${intervalText(estimate, level, (limit) => formatNumber(Math.exp(limit)))})`
  return lower > 0 || upper < 0
    ? `The intensity tends to be ${mean > 0 ? 'higher' : 'lower'} with ${step}, by ${factor}.`
    : `There is no clear change in intensity with ${step}: ${factor}.`
}

/** There is always a tile, so their number is Poisson given that it is not 0. */
function priorsOf({ target: { tiles }, covariateSteps, options: { level } }: PreparedVoronoi): Priors {
  const none = Math.exp(-tiles)
  return {
    tiles: priorFrom((probability) => poissonLaw(tiles)(none + probability * (1 - none)), level),
    roughness: priorFrom(ROUGHNESS_LAW, level),
    ...Object.fromEntries(covariateSteps.map((_, i) => [effectName(i), priorFrom(COEFFICIENT_LAW, level)])),
  }
}

export function summariseVoronoi(
  prepared: PreparedVoronoi,
  draws: Draws,
  kernel: KernelEstimate,
  rng: Rng,
): Conclusions {
  const { options, pattern, frame, regions, covariateSteps } = prepared
  const { level } = options
  const { units } = pattern
  const surfaces = evenlySpaced(draws.snapshots, MAPPED_SURFACES)
  const raster = rasterOf(pattern.window, options.resolution)
  const maps = mapsOf(prepared, raster, surfaces)
  const places = options.at.map((place, i) => ({
    name: `Place ${i + 1} (${place.map((value) => Number(value.toPrecision(8))).join(', ')})`,
    intensities: draws.column(placeName(i)).map((log) => Math.exp(log) * frame.perArea),
  }))

  const estimates: Record<string, Estimate> = {}
  const learnt = options.roughness === undefined ? ['roughness'] : []
  for (const name of ['total', 'tiles', ...learnt, ...covariateSteps.map((_, i) => effectName(i))])
    estimates[name] = draws.estimate(name, level)
  places.forEach(({ name, intensities }, i) => {
    estimates[placeName(i)] = { ...draws.estimateOf(intensities, level), label: `${name}: events per ${units.area}` }
  })
  estimates.bandwidth = { mean: kernel.bandwidth, label: `Bandwidth of the kernel map (${units.length})` }

  const conclusions = {
    findings: [
      ...mapFindings(prepared, raster, maps),
      `The expected number of events in the study window is ${formatNumber(estimates.total.mean)} (${intervalText(estimates.total, level)}).`,
      ...covariateSteps.map((step, i) => effectFinding(step, estimates[effectName(i)], level)),
      ...places.map((place) => placeFinding(place, options, units)),
    ],
    estimates,
    blocks: [
      intensityBlock(prepared, raster, maps, kernel.intensity),
      kernelBlock(prepared, raster, kernel),
      ...(regions ? regionBlocks(prepared, regions, evenlySpaced(draws.snapshots, 2 * MAPPED_SURFACES), rng) : []),
      ...(places.length > 0 ? placeBlocks(places, units) : []),
      ...detailMaps(prepared, raster, maps),
      ...evenlySpaced(surfaces, SAMPLE_TESSELLATIONS).flatMap((one, i) => tessellationBlocks(prepared, one, i + 1)),
      fitBlock(prepared, surfaces, kernel),
      eventsBlock(pattern),
    ],
    memo: memoOf(prepared, surfaces),
  }
  return withPriors(conclusions, priorsOf(prepared))
}
