/** The result: findings in words, estimates and blocks. */
import type { Notice } from '../../../contract/notice.ts'
import type { Estimate } from '../../../contract/result.ts'
import { formatLevel, formatNumber, formatPercent, formatProbability } from '../../../contract/wording.ts'
import { extent, mean, shareOf } from '../../../numerics/statistics.ts'
import { intervalWords } from '../../estimates.ts'
import type { Conclusions, Evidence } from '../../model.ts'
import { closeUp, genomeFigures } from './figures.ts'
import { MAX_LOCI } from './moves.ts'
import { byProbability, findPeaks, type Peak, type Searched } from './peaks.ts'
import type { PreparedCross } from './prepare.ts'
import { watchedIn } from './sampler.ts'
import type { Scan } from './scan.ts'
import { lociByChromosome, residualsOf } from './snapshots.ts'
import { chromosomeBlock, countBlocks, fittedBlock, intervalBlock, peakBlock } from './tables.ts'

const MAX_PEAKS_TOLD = 5
const LEAST_BAYES_FACTOR = 3

/** More likely than not, and owing that to the data. */
function isSupported({ probability, prior }: Peak): boolean {
  return probability >= 0.5 && probability * (1 - prior) >= LEAST_BAYES_FACTOR * prior * (1 - probability)
}

function inCentimorgans(position: number): string {
  return position.toFixed(1)
}

function peakFinding({ trait, codes, options }: PreparedCross, peak: Peak): string {
  const { chromosome, rank, probability, prior, position, from, to, effect, share } = peak
  const level = formatLevel(options.level)
  const verb = probability >= 0.95 ? 'carries' : probability >= 0.75 ? 'probably carries' : 'may carry'
  return (
    `Chromosome "${chromosome.name}" ${verb} ${rank === 1 ? 'a' : 'a further'} locus (probability ${formatProbability(probability)}, ` +
    `against ${formatProbability(prior)} beforehand), most likely near ${inCentimorgans(position)} cM ` +
    `(${level} region ${inCentimorgans(from)} to ${inCentimorgans(to)}). Genotype "${codes[1]}" there, against "${codes[0]}", ` +
    `changes "${trait.name}" by ${formatNumber(effect.mean)} ${intervalWords(effect, options.level)}, ` +
    `about ${formatPercent(share)} of its variance.`
  )
}

function countFinding({ problem, trait, options }: PreparedCross, counts: Float64Array, explained: Estimate): string {
  const any = shareOf(counts, (count) => count > 0)
  const ascending = counts.toSorted()
  const [lower, upper] = [1 - options.level, 1 + options.level].map(
    (tail) => ascending[Math.floor((tail / 2) * counts.length)],
  )
  return (
    `The probability that any locus affects "${trait.name}" is ${formatProbability(any)}. The expected number is ` +
    `${mean(counts).toFixed(1)} ${intervalWords({ lower, upper }, options.level)}, against ${formatNumber(problem.expectedLoci)} beforehand. ` +
    `Together they explain ${formatPercent(explained.mean)} of its variance (${formatPercent(explained.lower ?? 0)} to ${formatPercent(explained.upper ?? 0)}).`
  )
}

function scanFinding(searched: Searched[]): string {
  const heights = searched.map(({ scan }) => extent(scan.lods)[1])
  const highest = extent(heights)[1]
  const { name, scan } = searched[heights.indexOf(highest)]
  const position = inCentimorgans(scan.positions[scan.lods.indexOf(highest)])
  return `The classical scan is highest on chromosome "${name}" at ${position} cM, with a LOD score of ${highest.toFixed(2)}.`
}

function limitNotices(counts: Float64Array): Notice[] {
  const text = `The number of loci reached its limit of ${MAX_LOCI}. Check the known baseline and variance, and the typical size of an effect.`
  return counts.includes(MAX_LOCI) ? [{ level: 'warning', text }] : []
}

export function summarise(prepared: PreparedCross, { draws, answers: scans }: Evidence<Scan>): Conclusions {
  if (!draws) throw new Error('qtl-mapping has no draws to summarise.')
  const { problem, trait, options } = prepared
  const drawn = lociByChromosome(draws.snapshots, scans.length)
  const searched = problem.chromosomes.map((chromosome, index) => ({
    ...chromosome,
    scan: scans[index],
    drawn: drawn[index],
    draws: draws.snapshots.length,
  }))
  const peaks = findPeaks(searched, prepared)
  const supported = peaks.filter(isSupported)
  const chromosomesOf = (some: Peak[]): Searched[] => [...new Set(some.map(({ chromosome }) => chromosome))]
  const shown = peaks.length > 0 ? chromosomesOf(peaks) : byProbability(searched).slice(0, 1)
  const counts = draws.column('loci')
  const names = watchedIn(prepared, scans).map(({ name }) => name)
  const estimates = Object.fromEntries(
    names.filter((name) => name !== 'logLikelihood').map((name) => [name, draws.estimate(name, options.level)]),
  )
  estimates.explained.format = 'percent'
  const none = `The data point to no chromosome as carrying a locus for "${trait.name}". Loci of small effect are not ruled out.`
  const [intensity, lod, effect] = genomeFigures(prepared, searched, chromosomesOf(supported))
  return {
    findings: [
      ...(supported.length > 0
        ? supported.slice(0, MAX_PEAKS_TOLD).map((peak) => peakFinding(prepared, peak))
        : [none]),
      countFinding(prepared, counts, estimates.explained),
      scanFinding(searched),
    ],
    estimates,
    blocks: [
      intensity,
      lod,
      ...shown.flatMap((chromosome, index) => closeUp(prepared, chromosome, supported, index === 0)),
      ...(peaks.length > 0 ? [peakBlock(prepared, peaks)] : []),
      ...countBlocks(prepared, counts),
      chromosomeBlock(prepared, searched),
      effect,
      intervalBlock(prepared, searched),
      fittedBlock(prepared, residualsOf(draws.snapshots)),
    ],
    notices: limitNotices(counts),
  }
}
