<script lang="ts">
  import type { ColourScale } from './colour-scale.ts'
  import { currentPalette } from './current-palette.ts'
  import type { LegendItem } from './figure.ts'

  let { items, scale }: { items: LegendItem[]; scale?: ColourScale } = $props()

  const circle = (radius: number): string =>
    `M${8 - radius} 6a${radius} ${radius} 0 1 0 ${2 * radius} 0a${radius} ${radius} 0 1 0 ${-2 * radius} 0`
  const SHAPES: Record<LegendItem['mark'], { path: string; filled?: boolean; dash?: string }> = {
    line: { path: 'M0 6h16' },
    dashed: { path: 'M0 6h16', dash: '4 2' },
    area: { path: 'M1 1h14v10H1z', filled: true },
    outline: { path: 'M2 1.5h12v9H2z' },
    dot: { path: circle(3), filled: true },
    'large-dot': { path: circle(5.5), filled: true },
    ring: { path: circle(3) },
    cross: { path: 'M5 3l6 6m0-6l-6 6' },
    tick: { path: 'M8 2v8' },
    whisker: { path: 'M8 0v12' },
  }

  const gradient = $derived(
    scale && Array.from({ length: 9 }, (_, i) => scale.colourAt(i / 8, currentPalette().dark)).join(),
  )
</script>

<ul class="legend" aria-label="Legend">
  {#if scale}
    <li class="scale">
      <span>{scale.label}</span>
      <span class="ramp" style:background="linear-gradient(to right, {gradient})">
        {#each scale.ticks as tick (tick.value)}
          <span style:left="{100 * scale.fractionOf(tick.value)}%">{tick.label}</span>
        {/each}
      </span>
    </li>
  {/if}
  {#each items as { label, mark, colour, opacity }, i (i)}
    {@const { path, filled, dash } = SHAPES[mark]}
    <li>
      <svg width="16" height="12" aria-hidden="true" style:color="var(--{colour})" {opacity}>
        <path
          d={path}
          fill={filled ? 'currentColor' : 'none'}
          stroke={filled ? 'none' : 'currentColor'}
          stroke-width={mark === 'line' ? 2 : 1.4}
          stroke-dasharray={dash}
        />
      </svg>
      {label}
    </li>
  {/each}
</ul>

<style>
  .legend {
    display: flex;
    flex-wrap: wrap;
    gap: 2px var(--space-3);
    min-height: 18px;
    margin: 0;
    padding: 0;
    color: var(--ink-soft);
    font-size: var(--text-sm);
    line-height: 18px;
    list-style: none;
  }
  li {
    display: flex;
    align-items: center;
    gap: 5px;
    overflow-wrap: anywhere;
  }
  svg {
    flex: none;
  }
  .scale {
    gap: var(--space-3);
    padding: 0 var(--space-3) 14px 0;
  }
  .ramp {
    position: relative;
    flex: none;
    width: 200px;
    height: 10px;
    border-radius: 2px;
    box-shadow: 0 0 0 1px var(--line);
  }
  .ramp span {
    position: absolute;
    top: 11px;
    font-size: var(--text-xs);
    white-space: nowrap;
    translate: -50%;
  }
</style>
