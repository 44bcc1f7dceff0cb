/** Reads the genetic map: a list of markers, or the top of a cross in R/qtl's csv layout. */
import type { Dataset, Variable } from '../../../contract/dataset.ts'
import { InputError } from '../../../contract/errors.ts'
import type { Notice } from '../../../contract/notice.ts'
import { listOfNames } from '../../../contract/wording.ts'
import { numberAt, textAt } from './cells.ts'

export interface MapEntry {
  marker: string
  chromosome?: string
  /** In cM. NaN where the file gives none. */
  position: number
}

export interface MapFile {
  entries: MapEntry[]
  notices: Notice[]
}

const CHROMOSOME_NAME = /^(?:chr|lg$|linkage|group$)/i
const CENTIMORGAN_NAME = /(?:^|[^a-z])cm(?:$|[^a-z])|centimorgan/i
const POSITION_NAME = /^(?:pos|dist|location)/i
const PHYSICAL_NAME = /(?:^|[^a-z])(?:[km]?bp|[km]b)(?:$|[^a-z])/i
const RENAME = 'Name its columns "marker", "chr" and "cM".'

function textsOf(column: Variable, { rowNumbers }: Dataset): (string | undefined)[] {
  return Array.from(rowNumbers, (_, record) => textAt(column, record))
}

/** R/qtl puts the traits first, and leaves their cells blank in the rows of chromosomes and positions. */
function fromTopRows(file: Dataset, columns: Variable[]): MapFile {
  const isBlank = (column: Variable): boolean => textAt(column, 0) === undefined && textAt(column, 1) === undefined
  if (file.rowNumbers.length < 2 || !isBlank(columns[0])) {
    throw new InputError(
      "The map file looks like a cross with no map in it. In R/qtl's layout the two rows under the names give each " +
        'marker\'s chromosome and position, and are blank under the traits. Add them, or attach a table of "marker", "chr" and "cM".',
    )
  }
  const entries = columns
    .filter((column) => !isBlank(column))
    .map((column) => ({ marker: column.name, chromosome: textAt(column, 0), position: numberAt(column, 1) }))
  return { entries, notices: [] }
}

/** By their names, or else by content: of two columns, the chromosome is the one with fewer different values. */
function chromosomeAndPosition(file: Dataset, columns: Variable[]): [Variable, Variable] {
  const named = (pattern: RegExp): Variable[] => columns.filter(({ name }) => pattern.test(name))
  const variety = (column: Variable): number => new Set(textsOf(column, file)).size
  const positions = [named(CENTIMORGAN_NAME), named(POSITION_NAME)].find((found) => found.length > 0) ?? []
  const unnamed = columns.filter((column) => !positions.includes(column)).sort((a, b) => variety(a) - variety(b))
  const chromosome = named(CHROMOSOME_NAME).find((column) => unnamed.includes(column)) ?? unnamed.at(0)
  const candidates =
    positions.length > 0 ? positions : columns.filter((column) => column !== chromosome && column.type === 'number')
  if (!chromosome || candidates.length !== 1) {
    const names = listOfNames((file.variables.covariates ?? []).map(({ name }) => name))
    throw new InputError(`The map needs one column of chromosomes and one of positions, and has ${names}. ${RENAME}`)
  }
  const [position] = candidates
  if (PHYSICAL_NAME.test(position.name)) {
    throw new InputError(
      `"${position.name}" in the map holds physical positions, which do not tell how often markers recombine. Give a genetic map, in cM.`,
    )
  }
  return [chromosome, position]
}

/** `crossColumns` are the names among which the map's markers are looked for. */
export function readMap(file: Dataset, crossColumns: Set<string>): MapFile {
  const columns = file.variables.covariates ?? []
  const matches = columns.map((column) => textsOf(column, file).filter((text) => text && crossColumns.has(text)).length)
  const most = matches.reduce((a, b) => Math.max(a, b), 0)
  const sharedNames = columns.filter(({ name }) => crossColumns.has(name)).length
  if (sharedNames >= 2 && 2 * sharedNames >= crossColumns.size) return fromTopRows(file, columns)
  if (most === 0) {
    throw new InputError(
      `The map names none of the marker columns, such as ${listOfNames([...crossColumns].slice(0, 3))}. The data need ` +
        'a row for each individual and a column for each marker, spelt as in the map.',
    )
  }
  const marker = columns[matches.indexOf(most)]
  const [chromosome, position] = chromosomeAndPosition(
    file,
    columns.filter((column) => column !== marker),
  )
  const entries = textsOf(marker, file).flatMap((name, record) =>
    name ? [{ marker: name, chromosome: textAt(chromosome, record), position: numberAt(position, record) }] : [],
  )
  const isPlain = CHROMOSOME_NAME.test(chromosome.name) && CENTIMORGAN_NAME.test(position.name)
  const text = `In the map, "${chromosome.name}" was read as the chromosome and "${position.name}" as the position in cM.`
  return { entries, notices: isPlain ? [] : [{ level: 'info', text }] }
}
