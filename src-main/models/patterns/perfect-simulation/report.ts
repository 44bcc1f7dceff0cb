/** Says what the simulated patterns are like, and how far they can be trusted. */
import type { Estimate } from '../../../contract/result.ts'
import { countOf, formatCount, formatLevel, formatNumber, formatPercent } from '../../../contract/wording.ts'
import type { Draws } from '../../../inference/draws.ts'
import { estimateFrom } from '../../estimates.ts'
import type { Conclusions } from '../../model.ts'
import { type Batch, tallied } from './batches.ts'
import { reportComparison } from './comparison.ts'
import { drawsBlock, histogramBlock, mapBlocks, type Measure, observedBlocks, squeezeBlock } from './figures.ts'
import { freeIntensity } from './intensity.ts'
import { latticeSites } from './lattice.ts'
import { FAMILIES } from './options.ts'
import { difficultyOf, type Simulation } from './prepare.ts'
import { FIRST_TYPE } from './process.ts'
import { isLattice } from './samplers.ts'

function measuresOf(simulation: Simulation, { rows }: Batch): Measure[] {
  const { method } = simulation.algorithm
  const at = FIRST_TYPE + simulation.typeNames.length
  const unit = method === 'cftp' || method.startsWith('clan') ? 'mean lifetimes' : 'steps'
  const costs = [
    { at, name: 'time', label: `Coalescence time (${unit})` },
    { at: at + 1, name: 'jumps', label: 'Jumps to coalescence' },
  ]
  return [...tallied(simulation), ...(method === 'birth-death' ? [] : costs)].map(({ at: index, name, label }) => ({
    name,
    label,
    values: rows.map((row) => row[index]),
  }))
}

function independentEstimate({ label, values }: Measure, level: number): Estimate {
  if (values.length === 1) return { mean: values[0], label }
  return { ...estimateFrom(Float64Array.from(values), level), label }
}

/** What the sampler's draws are worth. A lattice holds one point in a cell, so its loss is known without interaction. */
function reportQuality(
  simulation: Simulation,
  patterns: number,
): Required<Omit<Conclusions, 'blocks' | 'memo' | 'loo'>> {
  const { law, algorithm, pattern, options } = simulation
  if (algorithm.method === 'birth-death') {
    const text =
      'These patterns are not exact. They come from birth-death chains, which only approach the model, and ' +
      'successive patterns may resemble each other. Check that the chains converged.'
    const fewer = `Only ${countOf(patterns, 'pattern')} of the ${formatCount(options.draws)} asked for could be held.`
    const texts = patterns < options.draws ? [text, fewer] : [text]
    return { findings: [], estimates: {}, notices: texts.map((each) => ({ level: 'warning', text: each })) }
  }
  if (!isLattice(algorithm.method)) {
    const finding = 'Each pattern is an exact, independent draw from the model: there is no burn-in to wait for.'
    return { findings: [finding], estimates: {}, notices: [] }
  }
  const free = freeIntensity(law) * pattern.window.area
  const sites = latticeSites(pattern.window, algorithm.mesh ?? 1).length / 2
  const loss = free / (sites + free)
  return {
    findings: [
      `Without interaction the lattice would hold ${formatNumber(free * (1 - loss))} points on average, not ` +
        `${formatNumber(free)}: a loss of ${formatPercent(loss, 1)}.`,
    ],
    estimates: {
      latticeLoss: { mean: loss, label: 'Points lost to the lattice, without interaction', format: 'percent' },
    },
    notices: [
      {
        level: 'warning',
        text:
          `These patterns are approximate. They are exact only for a lattice of ${countOf(sites, 'cell')}, each ` +
          'with at most one point, at its centre. Raise the option "mesh" to lose less.',
      },
    ],
  }
}

function countFinding({ law, algorithm, options, pattern }: Simulation, count: Estimate, patterns: number): string {
  const { method } = algorithm
  const kind = method === 'birth-death' ? 'MCMC (not exact)' : isLattice(method) ? 'approximate' : 'exact'
  const drawn = countOf(patterns, `${kind} ${FAMILIES[options.family]} pattern`)
  const things = `${formatNumber(count.mean)} ${law.kind === 'candy' ? 'segments' : 'points'}`
  const free = `Without interaction there would be ${formatNumber(freeIntensity(law) * pattern.window.area)} on average.`
  if (patterns === 1 || count.lower === undefined || count.upper === undefined)
    return `Simulated ${drawn}, with ${count.sd === undefined ? '' : 'about '}${things}. ${free}`
  const limits = `${formatNumber(Math.floor(count.lower))} to ${formatNumber(Math.ceil(count.upper))}`
  return `Simulated ${drawn}, with ${things} on average (${formatLevel(options.level)} have ${limits}). ${free}`
}

export function report(simulation: Simulation, batch: Batch, chains: Draws | undefined): Conclusions {
  const { options, observedTypes } = simulation
  const measures = measuresOf(simulation, batch)
  const estimates = Object.fromEntries(
    measures.map((measure) => [
      measure.name,
      chains ? chains.estimate(measure.name, options.level) : independentEstimate(measure, options.level),
    ]),
  )
  const patterns = batch.rows.length
  const comparison = reportComparison(simulation, batch.curves, measures[0].values)
  const quality = reportQuality(simulation, patterns)
  const histograms = patterns > 1 ? measures.map(histogramBlock) : []
  if (histograms[0] && observedTypes)
    histograms[0].guides = [{ axis: 'x', from: observedTypes.length, label: 'Observed' }]
  else if (histograms[0]) histograms[0].placement = 'main'
  const { pattern = new Float64Array(0), squeeze } = batch.shown ?? {}
  return {
    findings: [...comparison.findings, countFinding(simulation, estimates.count, patterns), ...quality.findings],
    estimates: {
      ...estimates,
      ...comparison.estimates,
      ...quality.estimates,
      difficulty: { mean: difficultyOf(simulation), label: 'Difficulty: proposed points within range of each' },
    },
    blocks: [
      ...comparison.blocks,
      ...observedBlocks(simulation),
      ...mapBlocks(simulation, pattern),
      ...histograms,
      ...(squeeze ? [squeezeBlock(squeeze)] : []),
      drawsBlock(measures),
    ],
    notices: [...quality.notices, ...(comparison.notices ?? [])],
  }
}
