import type { Component } from 'svelte'
import type { Block } from '../../src-main/contract/result.ts'
import type { BlockProps } from '../../src-figures/figure.ts'
import HeatmapBlock from './HeatmapBlock.svelte'
import MapBlock from './MapBlock.svelte'
import TimelineBlock from './TimelineBlock.svelte'
import XyBlock from './XyBlock.svelte'

/** How each kind of block is drawn. A kind that is not listed is shown as its table. */
export const VIEWS: Partial<Record<Block['kind'], Component<BlockProps>>> = {
  curve: XyBlock,
  bars: XyBlock,
  heatmap: HeatmapBlock,
  timeline: TimelineBlock,
  points: MapBlock,
  segments: MapBlock,
  surface: MapBlock,
  regions: MapBlock,
}
