/** The number of loci against its prior, and the results by peak, chromosome, marker interval and individual. */
import type { Block } from '../../../contract/result.ts'
import { formatLevel } from '../../../contract/wording.ts'
import { summarise } from '../../../inference/draws.ts'
import { logGamma } from '../../../numerics/special.ts'
import { countUpTo, extent } from '../../../numerics/statistics.ts'
import { columnsFrom } from '../../columns.ts'
import { type Peak, priorOfAtLeast, type Searched } from './peaks.ts'
import { type PreparedCross, spanOf } from './prepare.ts'

/** A ratio of two probabilities is given only when each rests on this many draws. */
const LEAST_DRAWS_FOR_RATIO = 50
const CHROMOSOME = { label: 'Chromosome' }
const PROBABILITY = { label: 'Probability', format: 'probability' } as const
const PRIOR = { label: 'Prior probability', format: 'probability' } as const

function posteriorAndPrior(rows: { x: string | number; probability: number; prior: number }[]): Block['columns'] {
  return columnsFrom([
    ...rows.map(({ x, probability }) => ({ x, value: probability, series: 'Posterior' })),
    ...rows.map(({ x, prior }) => ({ x, value: prior, series: 'Prior' })),
  ])
}

export function countBlocks({ problem: { expectedLoci } }: PreparedCross, counts: Float64Array): Block[] {
  const prior = (count: number): number => Math.exp(count * Math.log(expectedLoci) - expectedLoci - logGamma(count + 1))
  let most = extent(counts)[1]
  while (most < expectedLoci || prior(most + 1) > 1e-3) most++
  const seen = new Array<number>(most + 1).fill(0)
  for (const count of counts) seen[count]++
  const rows = seen.map((times, loci) => ({
    loci,
    probability: times / counts.length,
    prior: prior(loci),
    bayesFactor:
      loci > 0 && Math.min(times, seen[loci - 1]) >= LEAST_DRAWS_FOR_RATIO
        ? (times / seen[loci - 1]) * (loci / expectedLoci)
        : null,
  }))
  const loci = { label: 'Number of loci', format: 'integer' } as const
  return [
    {
      id: 'count',
      title: 'How many loci',
      caption:
        'Loci of small effect can be neither shown nor ruled out, so the higher counts depend on the expected number and the typical size of an effect.',
      kind: 'bars',
      axes: { x: loci, y: { label: 'Probability', format: 'percent' } },
      columns: posteriorAndPrior(rows.map((row) => ({ ...row, x: row.loci }))),
    },
    {
      id: 'bayes-factors',
      title: 'Evidence for one more locus',
      caption:
        'A Bayes factor above 1 favours that number over one fewer. It is left out where either number was too seldom drawn.',
      kind: 'table',
      placement: 'detail',
      headings: { loci, probability: PROBABILITY, prior: PRIOR, bayesFactor: { label: 'Bayes factor' } },
      columns: columnsFrom(rows),
    },
  ]
}

export function peakBlock({ options, codes }: PreparedCross, peaks: Peak[]): Block {
  const level = formatLevel(options.level)
  const rows = peaks.map(({ chromosome, probability, position, from, to, effect, share }) => ({
    ...{ chromosome: chromosome.name, probability, position, from, to },
    ...{ effect: effect.mean, lower: effect.lower, upper: effect.upper, share },
  }))
  return {
    id: 'peaks',
    title: 'Peaks',
    caption:
      `Position, ${level} region and effect ("${codes[1]}" against "${codes[0]}", with its ${level} interval) hold if the locus exists. ` +
      "A chromosome's second row is for a second locus on it.",
    kind: 'table',
    headings: {
      ...{ chromosome: CHROMOSOME, probability: PROBABILITY, position: { label: 'Peak (cM)' } },
      ...{ from: { label: 'From' }, to: { label: 'To' }, effect: { label: 'Effect' } },
      ...{ lower: { label: 'Lower' }, upper: { label: 'Upper' } },
      share: { label: 'Variance explained', format: 'percent' },
    },
    columns: columnsFrom(rows),
  }
}

export function chromosomeBlock({ problem }: PreparedCross, searched: Searched[]): Block {
  return {
    id: 'chromosomes',
    title: 'Which chromosomes carry a locus',
    caption: 'Before seeing the data, a longer chromosome is likelier to carry one.',
    kind: 'bars',
    placement: 'detail',
    axes: { x: CHROMOSOME, y: { label: 'Probability of at least one locus', format: 'probability' } },
    columns: posteriorAndPrior(
      searched.map((chromosome) => ({
        x: chromosome.name,
        probability: chromosome.drawn.length / chromosome.draws,
        prior: priorOfAtLeast(problem, spanOf(chromosome), 1),
      })),
    ),
  }
}

export function intervalBlock({ problem }: PreparedCross, searched: Searched[]): Block {
  const rows = searched.flatMap(({ name, markers, positions, drawn, draws }) => {
    const occupied = new Array<number>(markers.length - 1).fill(0)
    for (const loci of drawn) {
      const intervals = loci.map(({ position }) => countUpTo(positions, position, occupied.length) - 1)
      for (const interval of new Set(intervals)) occupied[interval]++
    }
    return occupied.map((times, k) => ({
      ...{ chromosome: name, left: markers[k], right: markers[k + 1], from: positions[k], to: positions[k + 1] },
      probability: times / draws,
      prior: priorOfAtLeast(problem, positions[k + 1] - positions[k], 1),
    }))
  })
  return {
    id: 'intervals',
    title: 'Between neighbouring markers',
    caption: 'The probability of at least one locus in each interval.',
    kind: 'table',
    placement: 'detail',
    headings: {
      ...{ chromosome: CHROMOSOME, left: { label: 'From marker' }, right: { label: 'To marker' } },
      ...{ from: { label: 'From (cM)' }, to: { label: 'To (cM)' }, probability: PROBABILITY, prior: PRIOR },
    },
    columns: columnsFrom(rows),
  }
}

export function fittedBlock({ trait, rows, options }: PreparedCross, residuals: Float64Array[]): Block {
  const fitted = Array.from(trait.values, (observed, i) => {
    const values = residuals.map((drawn) => observed - trait.scale * drawn[i])
    const { mean, lower, upper } = summarise(values, options.level)
    return { row: rows[i], observed, mean, lower, upper }
  })
  return {
    id: 'fitted',
    title: 'Genetic value of each individual',
    caption: `The mean of "${trait.name}" that its genotypes at the loci would give, with a ${formatLevel(options.level)} interval.`,
    kind: 'table',
    placement: 'detail',
    headings: {
      ...{ row: { label: 'Row', format: 'integer' }, observed: { label: trait.name } },
      ...{ mean: { label: 'Genetic value' }, lower: { label: 'Lower' }, upper: { label: 'Upper' } },
    },
    columns: columnsFrom(fitted),
  }
}
