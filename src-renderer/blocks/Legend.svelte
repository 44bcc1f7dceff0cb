<script lang="ts">
  import type { ColourScale } from '../../src-figures/colour-scale.ts'
  import type { LegendItem } from '../../src-figures/figure.ts'
  import ColourRamp from './ColourRamp.svelte'
  import LegendKey from './LegendKey.svelte'

  interface Props {
    items: LegendItem[]
    scale?: ColourScale
    note?: string
    /** The series that is singled out, and the way to choose another. */
    focus?: string
    onFocus?: (series?: string) => void
  }
  let { items, scale, note, focus, onFocus }: Props = $props()
</script>

<ul class="legend" aria-label="Legend">
  {#if scale}<li class="scale">{scale.label}<span><ColourRamp {scale} /></span></li>{/if}
  {#each items as item, i (i)}
    {@const { series, label } = item}
    <li>
      {#if onFocus && series !== undefined}
        <button
          class="link"
          title="Single out this series"
          aria-pressed={series === focus}
          onclick={() => onFocus(series === focus ? undefined : series)}
        >
          <LegendKey {item} />{label}
        </button>
      {:else}
        <LegendKey {item} />{label}
      {/if}
    </li>
  {/each}
  {#if note}<li class="note">{note}</li>{/if}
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
  button.link {
    gap: 5px;
    color: inherit;
    font: inherit;
    text-align: left;
    white-space: normal;
  }
  button.link[aria-pressed='true'] {
    color: var(--ink);
    text-decoration: underline;
  }
  .note {
    font-style: italic;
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
