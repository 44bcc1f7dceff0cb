/** Puts the panels of a set on one colour scale, which they keep when exported. */
import { rangeOf } from '../../src-figures/colour-scale.ts'
import { axisOf, own, positionsOf, requiredCells } from '../../src-figures/figure.ts'
import type { PanelSet } from '../../src-main/contract/comparison.ts'
import type { Block } from '../../src-main/contract/result.ts'

type Panel = PanelSet['panels'][number]
type Layer = NonNullable<Block['layers']>[number]

function heatmapAmong(block: Block, blocks: Block[]): Block {
  const axis = axisOf(block, 'value')
  const range = rangeOf(positionsOf(blocks.flatMap((each) => requiredCells(each, 'value'))), axis)
  return { ...block, axes: { ...block.axes, value: { ...axis, range } } }
}

function mapAmong(block: Block, blocks: Block[]): Block {
  const scaleOf = ({ group, column }: Layer): string => group ?? column
  const layers = block.layers?.map((layer) => {
    const cells = blocks.flatMap(({ layers = [], columns }) =>
      layers.flatMap((other) => (scaleOf(other) === scaleOf(layer) ? (own(columns, other.column) ?? []) : [])),
    )
    return { ...layer, range: rangeOf(positionsOf(cells), { ...layer, robust: true }) }
  })
  return { ...block, layers }
}

export function onOneScale(panels: Panel[]): Panel[] {
  const blocks = panels.map(({ block }) => block)
  return panels.map((panel) => ({
    ...panel,
    block: (panel.block.kind === 'heatmap' ? heatmapAmong : mapAmong)(panel.block, blocks),
  }))
}
