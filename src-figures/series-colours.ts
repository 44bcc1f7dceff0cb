/** One look for each name of a series, kept across the figures of a result. */
import type { Block } from '../src-main/contract/result.ts'
import { cellsOf, isMap, layersOf } from './figure.ts'
import { byName, MISSING } from './format.ts'
import { SERIES } from './palette.ts'

/** Each name's place in the sequence of looks: the colours in turn, then the same again with other strokes. */
export type SeriesColours = ReadonlyMap<string, number>

/** The name of each point or line of a map. */
export function mapSeriesOf(block: Block): string[] | undefined {
  return cellsOf(block, 'series')?.map((cell) => (cell === null ? 'None' : String(cell)))
}

/** As many as there are colours, in order of name. */
export function commonestOf(names: string[]): string[] {
  const counts = new Map<string, number>()
  for (const name of names) counts.set(name, (counts.get(name) ?? 0) + 1)
  return [...counts]
    .sort(([, a], [, b]) => b - a)
    .slice(0, SERIES.length)
    .map(([name]) => name)
    .sort(byName.compare)
}

/** The series of a block that get a look of their own. */
export function namesIn(block: Block): string[] {
  if (isMap(block)) return commonestOf(mapSeriesOf(block) ?? [])
  return [...new Set(cellsOf(block, 'series'))].map((cell) => String(cell ?? MISSING))
}

/** Blue, the first colour, belongs to a figure's own unnamed curve, and would be lost against a colour ramp. */
function keepsBlue(figure: Block[]): boolean {
  const isFilled = figure.some(
    (block) =>
      block.kind === 'surface' ||
      block.kind === 'heatmap' ||
      (block.kind === 'regions' && Boolean(block.layers ?? cellsOf(block, 'value'))),
  )
  return isFilled || (!isMap(figure[0]) && !cellsOf(figure[0], 'series'))
}

/**
 * Each figure is a block and those drawn with it. A name takes the first look that is free in every figure that holds
 * it, so "Prior" and "Posterior" still get the first two beside a figure of twelve groups.
 */
export function coloursOfFigures(figures: Block[][]): SeriesColours {
  const members = figures.map((figure) => ({
    names: new Set(figure.flatMap(namesIn)),
    taken: new Set(keepsBlue(figure) ? [0] : []),
  }))
  const colours = new Map<string, number>()
  const all = [...new Set(members.flatMap(({ names }) => [...names]))]
  // The posterior is blue in every result, whichever of the two a model lists first.
  for (const name of all.sort((a, b) => Number(b === 'Posterior') - Number(a === 'Posterior'))) {
    const holders = members.filter(({ names }) => names.has(name))
    let look = 0
    while (holders.some(({ taken }) => taken.has(look))) look++
    for (const { taken } of holders) taken.add(look)
    colours.set(name, look)
  }
  return colours
}

export function seriesColoursOf(blocks: Block[]): SeriesColours {
  const shown = blocks.filter(({ kind, placement }) => kind !== 'table' && placement !== 'layer')
  return coloursOfFigures(shown.map((block) => [block, ...layersOf(block, blocks)]))
}
