/** Which files a request to export stands for, when parts of it are left out. */
import type { AnalysisEntry } from '../contract/api.ts'
import {
  BLOCK_FORMATS,
  type BlockFormat,
  type ExportFormat,
  type Figure,
  formatsOf,
  type ResultFormat,
} from '../contract/calls/export.ts'
import { InputError } from '../contract/errors.ts'
import type { Result } from '../contract/result.ts'
import { listOf } from '../contract/wording.ts'
import { exportableBlocks, figuresOf } from '../export/result-figures.ts'

export interface Stored {
  analysis: AnalysisEntry
  result: Result
}

export interface Wanted {
  block?: string
  format?: ExportFormat
  layer?: string
}

/** One file, of a block or of a whole result. */
export type Item = Stored &
  ({ figure: Figure; format: BlockFormat | 'json' } | { figure?: undefined; format: ResultFormat })

const PLACEMENTS = ['main', 'detail', 'layer']

export function isBlockFormat(format: ExportFormat): format is BlockFormat {
  return (BLOCK_FORMATS as readonly string[]).includes(format)
}

export function isFigureFormat(format: ExportFormat): boolean {
  return format === 'svg' || format === 'png'
}

function hasLayer({ block }: Figure, layer: string): boolean {
  return block.layers?.some(({ column }) => column === layer) ?? false
}

/** In the order in which the window shows them. */
export function storedFigures({ analysis, result }: Stored): Figure[] {
  const rank = ({ block }: Figure): number => PLACEMENTS.indexOf(block.placement ?? 'main')
  return figuresOf(result, analysis.outOfDate, exportableBlocks(result)).sort((a, b) => rank(a) - rank(b))
}

export function figureFormats({ block, geography }: Figure): BlockFormat[] {
  return formatsOf(block, Boolean(geography?.window))
}

export function resultFormats({ analysis, result }: Stored): ResultFormat[] {
  return result.convergence.run && !analysis.resultsOnly ? ['html', 'draws', 'json'] : ['html', 'json']
}

function itemsOf(stored: Stored, { block, format, layer }: Wanted): Item[] {
  const ofBlocks = storedFigures(stored)
    .filter(
      (figure) => (block ?? figure.block.id) === figure.block.id && (layer === undefined || hasLayer(figure, layer)),
    )
    .flatMap((figure) => {
      const suitable = figureFormats(figure).filter(
        // What is only drawn beneath another block has no figure of its own, unless it is asked for.
        (each) => (format ?? each) === each && (block || figure.block.placement !== 'layer' || !isFigureFormat(each)),
      )
      const formats = block !== undefined && format === 'json' ? [format] : suitable
      return formats.map((each): Item => ({ ...stored, figure: { ...figure, layer }, format: each }))
    })
  const wholes = block === undefined && layer === undefined ? resultFormats(stored) : []
  return [
    ...ofBlocks,
    ...wholes.filter((each) => (format ?? each) === each).map((each) => ({ ...stored, format: each })),
  ]
}

function whyNothing(all: Stored[], { block, format, layer }: Wanted): string {
  const subject = all.length === 1 ? `"${all[0].analysis.name}"` : 'The project'
  const choices = (names: string[]): string => `Choose from: ${[...new Set(names)].join(', ')}.`
  const figures = all.flatMap(storedFigures)
  const named = figures.filter((figure) => (block ?? figure.block.id) === figure.block.id)
  if (named.length === 0 && block !== undefined)
    return `${subject} has no block "${block}". ${choices(figures.map((figure) => figure.block.id))}`
  const holder = block === undefined ? subject : `The block "${block}"`
  if (layer !== undefined && !named.some((figure) => hasLayer(figure, layer))) {
    const layers = named.flatMap((figure) => figure.block.layers ?? []).map(({ column }) => column)
    return `${holder} has no map layer "${layer}". ${layers.length > 0 ? choices(layers) : 'It has none to choose from.'}`
  }
  if (format === 'draws' && block === undefined && layer === undefined) {
    const cause = all.some(({ analysis }) => analysis.resultsOnly)
      ? 'this copy holds results only'
      : 'no chains were run'
    return `${subject} has no draws: ${cause}.`
  }
  const possible = all.flatMap((stored) => itemsOf(stored, { block, layer })).map((item) => item.format)
  return `${holder} cannot be written as ${format}. ${choices(possible)}`
}

/** Never empty. */
export function itemsFor(all: Stored[], wanted: Wanted): Item[] {
  const items = all.flatMap((stored) => itemsOf(stored, wanted))
  if (items.length === 0) throw new InputError(whyNothing(all, wanted))
  return items
}

/** The item for a single file: the first block that suits it, but never a guess between analyses. */
export function onlyItem(items: Item[]): { item: Item; remark?: string } {
  const analyses = [...new Set(items.map(({ analysis }) => analysis))]
  if (analyses.length > 1) {
    const names = analyses.map(({ id, name }) => `${id} ("${name}")`)
    throw new InputError(
      `One file can hold one analysis. Choose among ${listOf(names, 12)} with --analysis, or write to a folder.`,
    )
  }
  const [first, ...others] = items.map(({ figure }) => figure?.block.id)
  const remark = `This is the block "${first}". --block chooses another: ${others.join(', ')}.`
  return { item: items[0], remark: others.length > 0 ? remark : undefined }
}
