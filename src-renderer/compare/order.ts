import { cellsOf } from '../../src-figures/figure.ts'
import { valueChannel } from '../../src-figures/series.ts'
import type { Comparison, PanelSet } from '../../src-main/contract/comparison.ts'
import type { Block } from '../../src-main/contract/result.ts'

function showsNoChange(figure: Block | PanelSet): boolean {
  if ('panels' in figure) return new Set(figure.panels.map(({ block }) => JSON.stringify(block.columns))).size === 1
  const series = cellsOf(figure, 'series') ?? []
  const values = Map.groupBy(cellsOf(figure, valueChannel(figure)) ?? [], (_, row) => series[row])
  return new Set([...values.values()].map(String)).size === 1
}

/** Those in which the analyses differ come first. */
export function figuresOf({ blocks, panels }: Pick<Comparison, 'blocks' | 'panels'>): (Block | PanelSet)[] {
  const figures = [...blocks.filter(({ placement }) => placement !== 'layer'), ...panels]
  const unchanged = figures.filter(showsNoChange)
  return [...figures.filter((figure) => !unchanged.includes(figure)), ...unchanged]
}
