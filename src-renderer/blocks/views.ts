import type { Component } from 'svelte'
import type { BlockProps } from '../../src-figures/figure.ts'
import type { Block } from '../../src-main/contract/result.ts'
import ChartBlock from './ChartBlock.svelte'
import MapBlock from './MapBlock.svelte'
import TimelineBlock from './TimelineBlock.svelte'

/** How each kind of block is drawn. A kind that is not listed is shown as its table. */
export const VIEWS: Partial<Record<Block['kind'], Component<BlockProps>>> = {
  curve: ChartBlock,
  bars: ChartBlock,
  heatmap: ChartBlock,
  timeline: TimelineBlock,
  points: MapBlock,
  segments: MapBlock,
  surface: MapBlock,
  regions: MapBlock,
}
