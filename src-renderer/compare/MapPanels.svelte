<!-- Maps side by side. Where they have the same parts, one legend serves and switches them all. -->
<script lang="ts">
  import { isMap } from '../../src-figures/figure.ts'
  import { groundOf } from '../../src-figures/map/ground.ts'
  import { FIRST_LOOK, partsOf, resultScene } from '../../src-figures/map/parts.ts'
  import type { SeriesColours } from '../../src-figures/series-colours.ts'
  import type { Look } from '../../src-main/contract/calls/export.ts'
  import type { Compared, PanelSet } from '../../src-main/contract/comparison.ts'
  import MapCanvas from '../map/MapCanvas.svelte'
  import MapLegend from '../map/MapLegend.svelte'
  import PanelGrid from './PanelGrid.svelte'

  interface Props {
    title: string
    panels: PanelSet['panels']
    owners: Compared[]
    colours: SeriesColours
    height: number
    /** Tells how each map is shown, so that an export can show the same. */
    onLooks: (looks: Look[][]) => void
  }

  let { title, panels, owners, colours, height, onLooks }: Props = $props()

  const LEAST_HEIGHT = 280

  const maps = $derived(
    panels.map(({ block, layers, geography }) => {
      const blocks = [block, ...layers.filter(isMap)]
      const ground = groundOf(blocks, geography)
      return { ground, parts: partsOf(blocks, ground, colours) }
    }),
  )
  const contents = $derived(
    maps.map(({ parts }) => parts.map(({ name, fields }) => [name, fields.map(({ label }) => label)])),
  )
  // A map of series may hold some that the others lack, and so keeps a legend of its own.
  const areAlike = $derived(
    new Set(contents.map((parts) => JSON.stringify(parts))).size === 1 && Boolean(panels[0].block.layers),
  )
  let looks = $derived(maps.map(({ parts }) => parts.map(() => FIRST_LOOK)))
  $effect(() => onLooks(looks))

  function change(map: number, part: number, look: Partial<Look>): void {
    looks = looks.map((own, i) => (areAlike || i === map ? own.with(part, { ...own[part], ...look }) : own))
  }
</script>

{#snippet legend(i: number)}
  <div class="legend">
    <MapLegend
      parts={maps[i].parts}
      looks={looks[i]}
      hasWindow={Boolean(maps[i].ground.window)}
      onLook={(part, look) => change(i, part, look)}
    />
  </div>
{/snippet}

<PanelGrid {owners}>
  {#snippet panel(i)}
    {@const { parts, ground } = maps[i]}
    <div class="map" style:height="{Math.max(LEAST_HEIGHT, height)}px">
      <MapCanvas name="{title}, {owners[i].label}" scene={resultScene(parts, looks[i], ground)} embedded />
    </div>
    {#if !areAlike}{@render legend(i)}{/if}
  {/snippet}
</PanelGrid>
{#if areAlike}<div class="shared">{@render legend(0)}</div>{/if}

<style>
  .map {
    display: grid;
    grid-template: minmax(0, 1fr) / minmax(0, 1fr);
  }
  .legend {
    margin-top: var(--space-2);
  }
  /* Across the whole width, the legend's tall list becomes a row. */
  .shared :global([role='radiogroup']) {
    display: flex;
    flex-wrap: wrap;
    column-gap: var(--space-3);
  }
</style>
