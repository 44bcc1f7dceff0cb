<!-- The small picture that stands for a mark in a legend. -->
<script lang="ts">
  import type { LegendItem } from '../../src-figures/figure.ts'

  let { item }: { item: LegendItem } = $props()

  const circle = (radius: number): string =>
    `M${8 - radius} 6a${radius} ${radius} 0 1 0 ${2 * radius} 0a${radius} ${radius} 0 1 0 ${-2 * radius} 0`
  const SHAPES: Record<LegendItem['mark'], { path: string; filled?: boolean; dash?: string }> = {
    line: { path: 'M0 6h16' },
    dashed: { path: 'M0 6h16', dash: '4 2' },
    area: { path: 'M1 1h14v10H1z', filled: true },
    hatched: { path: 'M1 6l5-5M2 11L12 1M8 11l7-7' },
    outline: { path: 'M2 1.5h12v9H2z' },
    ellipse: { path: 'M1 6a7 4 0 1 0 14 0a7 4 0 1 0-14 0' },
    dot: { path: circle(3), filled: true },
    'large-dot': { path: circle(5.5), filled: true },
    ring: { path: circle(3) },
    cross: { path: 'M5 3l6 6m0-6l-6 6' },
    tick: { path: 'M8 2v8' },
    whisker: { path: 'M8 0v12' },
  }
  const { path, filled, dash } = $derived(SHAPES[item.mark])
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
