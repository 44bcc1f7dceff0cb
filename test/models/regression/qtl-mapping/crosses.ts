/** Crosses for the tests, and chains on them. */
import { fileURLToPath } from 'node:url'
import type { Dataset } from '../../../../src-main/contract/dataset.ts'
import { settled } from '../../../../src-main/contract/preview.ts'
import { readAttachment } from '../../../../src-main/import/attachment.ts'
import { Importer } from '../../../../src-main/import/importer.ts'
import { diagnose } from '../../../../src-main/inference/diagnostics.ts'
import type { Moves } from '../../../../src-main/models/regression/qtl-mapping/moves.ts'
import { qtlOptions } from '../../../../src-main/models/regression/qtl-mapping/options.ts'
import { prepare, type PreparedCross } from '../../../../src-main/models/regression/qtl-mapping/prepare.ts'
import { chainMaker } from '../../../../src-main/models/regression/qtl-mapping/sampler.ts'
import { scanOf, scanPositions } from '../../../../src-main/models/regression/qtl-mapping/scan.ts'
import type { State } from '../../../../src-main/models/regression/qtl-mapping/state.ts'
import { drawNormal } from '../../../../src-main/numerics/random.ts'
import { type Rng, seededRng } from '../../../../src-main/numerics/rng.ts'
import { mean, sum } from '../../../../src-main/numerics/statistics.ts'
import type { Score } from '../../../support/sampler-kit.ts'
import { tableOf } from '../../../support/tables.ts'

export const hyperPath = (name: string) =>
  fileURLToPath(new URL(`../../../../resources/examples/genetics/hyper-${name}.csv`, import.meta.url))

/** Through the importer, as the product reads them: every column but the trait is offered as a marker. */
export async function readCross(cross: string, map: string, trait = 'y'): Promise<Dataset> {
  const importerOf = (text: string) => new Importer([{ name: 'a.csv', bytes: Buffer.from(text) }])
  const covariates = cross
    .slice(0, cross.indexOf('\n'))
    .split(',')
    .filter((name) => name !== trait)
  const columns = { response: [trait], covariates, id: [] }
  const { dataset } = settled(await importerOf(cross).read({ as: 'table', columns }))
  const attached = await readAttachment(importerOf(map), { as: 'table' }, { title: 'Genetic map' })
  return { ...dataset, attached: { map: attached.dataset } }
}

export interface Cross {
  /** Each marker's chromosome and position. */
  map: [number, number][]
  /** For each individual, a 0, 1 or - for each marker. */
  genotypes: string[]
  trait: number[]
}

export function datasetOf({ map, genotypes, trait }: Cross): Dataset {
  const marker = map.map((_, k) => `m${k}`)
  const cells = (k: number) => genotypes.map((row) => (row[k] === '-' ? null : Number(row[k])))
  const covariates = Object.fromEntries(marker.map((name, k) => [name, cells(k)]))
  const listed = { marker, chr: map.map(([chromosome]) => chromosome), cM: map.map(([, position]) => position) }
  return { ...tableOf({ response: trait, covariates }), attached: { map: tableOf({ covariates: listed }) } }
}

export const haldane = (distance: number) => (1 - Math.exp((-2 * distance) / 100)) / 2

/** Chromosomes of 100 cM with a marker every 10, and errors of variance 1. Loci lie on the first, at multiples of 5 cM. */
export function simulatedCross(size: number, chromosomes: number, loci: [position: number, effect: number][]): Cross {
  const rng = seededRng(1, 'cross')
  const meiosis = () => {
    let allele = Number(rng() < 0.5)
    return Array.from({ length: 21 }, () => (allele ^= Number(rng() < haldane(5))))
  }
  const genomes = Array.from({ length: size }, () => Array.from({ length: chromosomes }, meiosis))
  return {
    map: Array.from({ length: 11 * chromosomes }, (_, k) => [1 + Math.floor(k / 11), 10 * (k % 11)]),
    genotypes: genomes.map((genome) => genome.flatMap((alleles) => alleles.filter((_, k) => k % 2 === 0)).join('')),
    trait: genomes.map(
      ([first]) => drawNormal(rng) + sum(loci.map(([position, effect]) => effect * first[position / 5])),
    ),
  }
}

export const prepareWith = (data: Dataset, options = {}) => prepare(data, qtlOptions.parse(options))

export const SMALL: Cross = {
  map: [0, 20, 50].map((position) => [1, position]),
  genotypes: '000 001 011 111 110 100 111 000'.split(' '),
  trait: [-0.3, 0.2, 1.9, 2.3, 1.4, 0.1, 1.8, -0.6],
}
export const SMALL_PRIOR = { mu: 0, sigma2: 0.5, effectSize: 1, expectedLoci: 1 }
/** Genotypes enumerated, and positions and effects by stratified simulation from the prior, to a standard error of 0.001. */
const SMALL_POSTERIOR = { one: 0.474, two: 0.368, three: 0.124, loci: 1.725, total: 1.71, left: 0.539, right: 0.76 }

export function chainOn({ problem }: PreparedCross, rng: Rng) {
  const scans = problem.chromosomes.map((chromosome) => scanOf(chromosome, problem.trait, scanPositions(chromosome)))
  return chainMaker(problem, scans)(rng)
}

export type Sweep = (moves: Moves, state: State, rng: Rng) => void

/** Within 4 standard errors plus 0.003, which allows for the error and the rounding of the reference. */
export function againstEnumeration(
  options: object,
  sweeps: number,
  maxError: number,
  sweep: Sweep = (moves) => moves.sweep(),
): Score[] {
  const prepared = prepareWith(datasetOf(SMALL), { ...SMALL_PRIOR, ...options })
  const rng = seededRng(1)
  const { state, moves } = chainOn(prepared, rng)
  const BATCHES = 200
  const batches = Object.keys(SMALL_POSTERIOR).map(() => new Float64Array(BATCHES))
  for (let i = -200; i < sweeps; i++) {
    sweep(moves, state, rng)
    if (i < 0) continue
    const { loci } = state
    const total = prepared.trait.scale * sum(loci.map(({ effect }) => effect))
    const [left, right] = [loci.some(({ position }) => position < 20), loci.some(({ position }) => position > 20)]
    const found = [loci.length === 1, loci.length === 2, loci.length === 3, loci.length, total, left, right]
    found.forEach((value, k) => (batches[k][Math.floor((i * BATCHES) / sweeps)] += (Number(value) * BATCHES) / sweeps))
  }
  return Object.entries(SMALL_POSTERIOR).map(([name, expected], k) => {
    const [found, se] = [mean(batches[k]), diagnose(batches[k], 1).mcse]
    const detail = `${name}: found ${found.toFixed(4)}, expected ${expected}, se ${se.toFixed(4)}`
    return { name, ratio: Math.abs(found - expected) / (4 * se + 0.003), vague: !(se <= maxError), detail }
  })
}
