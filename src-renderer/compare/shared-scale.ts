/** Puts the panels of a set on one colour scale. A scale spans the values that it is given, so each gets them all. */
import { isMap, requiredCells } from '../../src-figures/figure.ts'
import { type Ground, groundOf } from '../../src-figures/map/ground.ts'
import { type Part, partsOf } from '../../src-figures/map/parts.ts'
import type { PanelSet } from '../../src-main/contract/comparison.ts'
import type { Block } from '../../src-main/contract/result.ts'

type Panel = PanelSet['panels'][number]

/** For drawing only: the other panels' values follow its own, with no place in the grid. */
export function heatmapAmong({ block }: Panel, panels: Panel[]): Block {
  const others = panels.flatMap((other) => (other.block === block ? [] : requiredCells(other.block, 'value')))
  const values = [...requiredCells(block, 'value'), ...others]
  return { ...block, columns: { ...block.columns, [block.channels?.value ?? 'value']: values } }
}

/** The parts of one panel's map. The other panels' blocks lend their values to its scales, and are not drawn. */
export function mapAmong({ block, layers, geography }: Panel, panels: Panel[]): { ground: Ground; parts: Part[] } {
  const own = [block, ...layers.filter(isMap)]
  const others = panels.flatMap((other) => (other.block === block ? [] : [other.block]))
  const ground = groundOf(own, geography)
  const parts = partsOf([...own, ...(block.layers ? others : [])], ground)
  return { ground, parts: parts.slice(0, own.length) }
}
