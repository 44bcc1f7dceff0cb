<!-- The small picture that stands for a mark in a legend. -->
<script lang="ts">
  import type { LegendItem } from '../../src-figures/figure.ts'
  import { KEY_SHAPES } from '../../src-figures/legend-keys.ts'

  let { item }: { item: LegendItem } = $props()

  const { path, filled, dash } = $derived(KEY_SHAPES[item.mark])
</script>

<svg width="16" height="12" aria-hidden="true" style:color="var(--{item.colour})" opacity={item.opacity}>
  <path
    d={path}
    fill={filled ? 'currentColor' : 'none'}
    stroke={filled ? 'none' : 'currentColor'}
    stroke-width={item.mark === 'line' ? 2 : 1.4}
    stroke-dasharray={dash}
  />
</svg>

<style>
  svg {
    flex: none;
  }
</style>
