/** Turns the two genotype codes of a backcross into signs. */
import { InputError } from '../../../contract/errors.ts'
import { compareLevels } from '../../../contract/levels.ts'
import type { Notice } from '../../../contract/notice.ts'
import { countOf, formatCount, listOf, listOfNames } from '../../../contract/wording.ts'
import { textAt } from './cells.ts'
import type { Linkage } from './linkage.ts'

/** Each takes 16 bytes in every worker. */
const MAX_GENOTYPES = 5_000_000
const X_NAME = /^(?:chr)?x$/i
const HOMOZYGOTE = /^(.+)[/|]?\1$/

export interface Chromosome {
  name: string
  markers: string[]
  /** In cM, strictly ascending. */
  positions: Float64Array
  /** Marker by marker, for each individual: -1 for the baseline genotype, 1 for the other, and 0 if not typed. */
  signs: Int8Array
}

export interface Genotypes {
  chromosomes: Chromosome[]
  /** The baseline first. */
  codes: string[]
  notices: Notice[]
}

function countCodes(groups: Linkage[], records: Int32Array): Map<string, number> {
  const counts = new Map<string, number>()
  for (const { column } of groups.flatMap(({ markers }) => markers)) {
    for (const record of records) {
      const code = textAt(column, record)
      if (code !== undefined) counts.set(code, (counts.get(code) ?? 0) + 1)
    }
  }
  return counts
}

/** The baseline is the homozygote where the codes show it, as "BB" does beside "BA", and otherwise the first. */
function twoCodes(counts: Map<string, number>): string[] {
  const codes = [...counts.keys()].sort(compareLevels)
  if (codes.length === 2) return codes.sort((a, b) => Number(HOMOZYGOTE.test(b)) - Number(HOMOZYGOTE.test(a)))
  if (codes.length === 1) {
    throw new InputError(`Every genotype is "${codes[0]}", so no marker tells individuals apart. Check the markers.`)
  }
  const found = listOf(codes.map((code) => `"${code}" (${countOf(counts.get(code) ?? 0, 'time')})`))
  throw new InputError(
    `The markers hold ${formatCount(codes.length)} genotypes: ${found}. This model is for a backcross, which has the same two at every ` +
      'marker; it cannot analyse a cross with three genotypes, such as an F2. If a code means "not typed", add it to the missing values.',
    'missing',
  )
}

function chromosomeOf({ name, markers }: Linkage, records: Int32Array, baseline: string): Chromosome {
  const signs = new Int8Array(markers.length * records.length)
  markers.forEach(({ column }, marker) => {
    records.forEach((record, i) => {
      const code = textAt(column, record)
      if (code !== undefined) signs[marker * records.length + i] = code === baseline ? -1 : 1
    })
  })
  return {
    name,
    markers: markers.map(({ column }) => column.name),
    positions: Float64Array.from(markers, ({ position }) => position),
    signs,
  }
}

export function readGenotypes(groups: Linkage[], records: Int32Array): Genotypes {
  const markers = groups.reduce((total, group) => total + group.markers.length, 0)
  if (markers * records.length > MAX_GENOTYPES) {
    throw new InputError(
      `${countOf(markers, 'marker')} in ${countOf(records.length, 'individual')} exceed the limit of ${formatCount(MAX_GENOTYPES)} genotypes. ` +
        'Search fewer chromosomes, or thin the markers: those under 1 cM apart add little in a backcross.',
    )
  }
  // Males have one X, so its genotypes often have codes of their own.
  const autosomes = groups.filter(({ name }) => !X_NAME.test(name))
  const codes = twoCodes(countCodes(autosomes.length > 0 ? autosomes : groups, records))
  const notices: Notice[] = []
  const kept = groups.filter((group) => {
    const own = autosomes.includes(group) ? [] : [...countCodes([group], records).keys()].sort(compareLevels)
    if (own.every((code) => codes.includes(code))) return true
    const text = `Set aside chromosome "${group.name}", whose genotypes (${listOfNames(own)}) are not those of the others. Search it alone, in one sex at a time.`
    notices.push({ level: 'warning', text })
    return false
  })
  return { chromosomes: kept.map((group) => chromosomeOf(group, records, codes[0])), codes, notices }
}
