/** The figures along the genome, and along single chromosomes. */
import type { Block } from '../../../contract/result.ts'
import { formatLevel } from '../../../contract/wording.ts'
import { summarise } from '../../../inference/draws.ts'
import { extent, sum } from '../../../numerics/statistics.ts'
import { columnsFrom, type Row } from '../../columns.ts'
import type { Peak, Searched } from './peaks.ts'
import { type PreparedCross, spanOf } from './prepare.ts'

/** The page has colours for this many shaded stretches. */
const MAX_NAMED = 4
const LEAST_DRAWS_FOR_EFFECT = 40
const INTENSITY_AXIS = { label: 'Expected loci per cM' }
const HEADINGS = { chromosome: { label: 'Chromosome' }, position: { label: 'Position (cM)' } }

interface Bin {
  from: number
  to: number
  intensity: number
  effects: number[]
}

/** Equal bins of about 1 cM. */
function binsOf(chromosome: Searched): Bin[] {
  const [first, span] = [chromosome.positions[0], spanOf(chromosome)]
  const count = Math.ceil(span)
  const width = span / count
  const effects = Array.from({ length: count }, (): number[] => [])
  for (const { position, effect } of chromosome.drawn.flat()) {
    effects[Math.min(count - 1, Math.floor((position - first) / width))].push(effect)
  }
  return effects.map((found, bin) => ({
    from: first + bin * width,
    to: first + (bin + 1) * width,
    intensity: found.length / chromosome.draws / width,
    effects: found,
  }))
}

/** `named` are the chromosomes to point out. */
export function genomeFigures(prepared: PreparedCross, searched: Searched[], named: Searched[]): Block[] {
  const { trait, codes, options } = prepared
  const isSingle = searched.length === 1
  // What is added to a position to lay the chromosomes end to end.
  const shifts = searched.map(({ positions }, index) =>
    isSingle ? 0 : sum(searched.slice(0, index).map(spanOf)) - positions[0],
  )
  const ticks = searched.map((chromosome, index) => {
    const [origin] = chromosome.positions
    const from = origin + shifts[index]
    return { label: chromosome.name, from, to: from + spanOf(chromosome), origin }
  })
  const x = isSingle ? HEADINGS.position : { ...HEADINGS.chromosome, ticks }
  const shading = ticks
    .filter((_, index) => !isSingle && named.slice(0, MAX_NAMED).includes(searched[index]))
    .map(({ label, from, to }) => ({ axis: 'x' as const, from, to, label: `Chromosome ${label}` }))
  const bins = searched.flatMap((chromosome, index) =>
    binsOf(chromosome).map(({ from, to, ...found }) => ({
      ...found,
      place: {
        chromosome: chromosome.name,
        position: (from + to) / 2,
        x: from + shifts[index],
        xEnd: to + shifts[index],
      },
    })),
  )
  const lodRows = searched.flatMap(({ name, scan }, index): Row[] => {
    const rows = Array.from(scan.positions, (position, k) => ({
      chromosome: name,
      position,
      x: position + shifts[index],
      lod: scan.lods[k],
    }))
    // A row with no score breaks the line between chromosomes.
    return index === 0 ? rows : [{ x: rows[0].x }, ...rows]
  })
  const effectRows = bins.map(({ place, effects }): Row => {
    if (effects.length < LEAST_DRAWS_FOR_EFFECT) return { ...place, mean: null, lower: null, upper: null }
    const { mean, lower, upper } = summarise(effects, options.level)
    return { ...place, mean: trait.scale * mean, lower: trait.scale * lower, upper: trait.scale * upper }
  })
  const headings = isSingle ? HEADINGS : { ...HEADINGS, x: { label: 'Position with the chromosomes end to end (cM)' } }
  const shared = { kind: 'curve', headings, guides: shading } as const
  return [
    {
      ...shared,
      id: 'intensity',
      title: 'Where the loci lie',
      caption:
        'The area under a stretch of the curve is the expected number of loci (places that affect the trait) in it.',
      legend: 'Posterior',
      placement: isSingle ? 'detail' : 'main',
      axes: { x, y: INTENSITY_AXIS },
      columns: columnsFrom(bins.map(({ place, intensity }) => ({ ...place, mean: intensity }))),
    },
    {
      ...shared,
      id: 'lod',
      title: 'Classical scan for one locus',
      caption:
        'Interval mapping tries one locus at a time against none. A LOD score near 3 is the customary threshold for a whole genome.',
      channels: { mean: 'lod' },
      axes: { x, y: { label: 'LOD score' } },
      columns: columnsFrom(lodRows),
    },
    {
      ...shared,
      id: 'effect',
      title: 'Effect of a locus, if one lies there',
      caption: `The difference that "${codes[1]}" makes against "${codes[0]}". It is left out where loci were seldom found.`,
      legend: 'Posterior mean',
      // Along a whole genome, a few bins are too narrow to see as a curve.
      shape: isSingle ? 'step' : 'dots',
      placement: 'detail',
      axes: { x, y: { label: `Effect on ${trait.name}` } },
      columns: columnsFrom(effectRows),
    },
  ]
}

/** 10 to the power of the LOD score, scaled to an area of 1. */
function scanDensity({ scan: { positions, lods } }: Searched): number[] {
  const highest = extent(lods)[1]
  const heights = Array.from(lods, (lod) => 10 ** (lod - highest))
  const area = sum(heights.slice(1).map((height, k) => ((height + heights[k]) * (positions[k + 1] - positions[k])) / 2))
  return heights.map((height) => height / area)
}

/** The posterior on one chromosome, over the classical scan and the markers. */
export function closeUp(
  { problem, options }: PreparedCross,
  chromosome: Searched,
  peaks: Peak[],
  isMain: boolean,
): Block[] {
  const { name, positions, markers, scan } = chromosome
  const axes = { x: HEADINGS.position, y: INTENSITY_AXIS }
  const bins = binsOf(chromosome)
  const regions = peaks
    .filter((peak) => peak.chromosome === chromosome)
    .map(({ from, to }) => ({ axis: 'x' as const, from, to, label: `${formatLevel(options.level)} region` }))
  const layer = { kind: 'curve', placement: 'layer', axes } as const
  return [
    {
      id: `chromosome[${name}]`,
      title: `Chromosome ${name}`,
      caption:
        'The classical scan is drawn as 10 to the power of its LOD score, scaled to hold exactly one locus. ' +
        'The posterior also allows for none, for several, and for loci on other chromosomes.',
      legend: 'Posterior',
      kind: 'curve',
      placement: isMain ? 'main' : 'detail',
      axes,
      over: [`scan[${name}]`, `markers[${name}]`],
      guides: [...regions, { axis: 'y', from: problem.expectedLoci / problem.length, label: 'Prior' }],
      columns: columnsFrom(bins.map(({ from, to, intensity }) => ({ x: from, xEnd: to, mean: intensity }))),
    },
    {
      ...layer,
      id: `scan[${name}]`,
      title: 'Classical scan',
      columns: { x: [...scan.positions], mean: scanDensity(chromosome), lod: [...scan.lods] },
    },
    {
      ...layer,
      id: `markers[${name}]`,
      title: 'Markers',
      shape: 'dots',
      columns: { x: [...positions], mean: markers.map(() => 0), marker: markers },
    },
  ]
}
