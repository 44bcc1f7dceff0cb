<script lang="ts">
  import type { ColourScale } from '../../src-figures/colour-scale.ts'
  import ColourRamp from './ColourRamp.svelte'
  import type { LegendItem } from '../../src-figures/figure.ts'
  import LegendKey from './LegendKey.svelte'

  let { items, scale }: { items: LegendItem[]; scale?: ColourScale } = $props()
</script>

<ul class="legend" aria-label="Legend">
  {#if scale}<li class="scale">{scale.label}<span><ColourRamp {scale} /></span></li>{/if}
  {#each items as item, i (i)}<li><LegendKey {item} />{item.label}</li>{/each}
</ul>

<style>
  .legend {
    display: flex;
    flex-wrap: wrap;
    align-items: start;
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
  .scale {
    align-items: start;
    gap: var(--space-3);
    padding-right: var(--space-3);
  }
  .scale span {
    padding-top: var(--space-1);
  }
</style>
