<!-- The legend of a result's map, which is also where its parts are switched, recoloured and faded. -->
<script lang="ts">
  import type { LegendItem } from '../../src-figures/figure.ts'
  import { levelsOf } from '../../src-figures/map/fields.ts'
  import type { Part } from '../../src-figures/map/parts.ts'
  import { WINDOW_KEY } from '../../src-figures/map/shape-layers.ts'
  import type { Look } from '../../src-main/contract/calls/export.ts'
  import ColourRamp from '../blocks/ColourRamp.svelte'
  import LegendKey from '../blocks/LegendKey.svelte'

  interface Props {
    parts: Part[]
    looks: Look[]
    hasWindow: boolean
    invitation?: string
    onLook: (index: number, change: Partial<Look>) => void
  }
  let { parts, looks, hasWindow, invitation, onLook }: Props = $props()
  const id = $props.id()
</script>

{#snippet entry(item: LegendItem)}
  <p class="row"><LegendKey {item} />{item.label}</p>
{/snippet}

<div class="legend" role="group" aria-label="Legend">
  {#if invitation}<p class="invitation">{invitation}</p>{/if}
  {#each parts as part, i (part)}
    {@const look = looks[i]}
    {@const field = part.fields.at(look.field)}
    {@const items = part.layersOf(look).flatMap(({ legend }) => legend ?? [])}
    {@const key = parts.length > 1 ? items.find(({ label }) => label === part.name) : undefined}
    <div class="part" role="group" aria-label={part.name}>
      {#if parts.length > 1}
        <label class="row name">
          <input type="checkbox" bind:checked={() => look.shown, (shown) => onLook(i, { shown })} />
          {#if key}<LegendKey item={key} />{/if}
          {part.name}
        </label>
      {/if}
      {#if look.shown}
        {#if field}
          {#if part.fields.length > 1}
            <div role="radiogroup" aria-label="Colour by">
              {#each part.fields as { label }, index (index)}
                <label class="row">
                  <input
                    type="radio"
                    name="{id}-{i}"
                    checked={index === look.field}
                    onchange={() => onLook(i, { field: index })}
                  />
                  {label}
                </label>
              {/each}
            </div>
          {:else if parts.length === 1 || field.label !== part.name}<p>{field.label}</p>{/if}
          <div class="ramp"><ColourRamp scale={field.scale} /></div>
          {#if field.scale.overflow}<p class="note">{field.scale.overflow}</p>{/if}
        {/if}
        {#each items.filter((item) => item !== key) as item, index (index)}{@render entry(item)}{/each}
        {#if field && part.fills}
          <div class="row">
            <label class="row opacity">
              Opacity
              <input
                type="range"
                min="0.1"
                max="1"
                step="0.05"
                bind:value={() => look.opacity, (opacity) => onLook(i, { opacity })}
              />
            </label>
            {#if part.hasContours}
              <label class="row whole">
                <input type="checkbox" bind:checked={() => look.contours, (contours) => onLook(i, { contours })} />
                Contours
              </label>
            {/if}
          </div>
          {#if look.contours}
            {@const levels = levelsOf(field).map(({ label }) => label)}
            <p class="note">
              {levels.length > 0 ? `Contours at ${levels.join('; ')}` : 'This layer is too even to have contours.'}
            </p>
          {/if}
        {/if}
      {/if}
    </div>
  {/each}
  {#if hasWindow}{@render entry(WINDOW_KEY)}{/if}
</div>

<style>
  .legend,
  .part {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    align-content: start;
    gap: 2px;
  }
  .legend {
    gap: 6px;
    padding: 0 2px 0 var(--space-1);
    overflow: hidden auto;
    color: var(--ink-soft);
    font-size: var(--text-sm);
    line-height: 16px;
    overflow-wrap: anywhere;
  }
  .invitation {
    padding: var(--space-1) var(--space-2);
    border-radius: var(--radius);
    background: var(--accent-wash);
    color: var(--ink);
  }
  .row {
    display: flex;
    align-items: center;
    gap: 5px;
    min-height: 18px;
  }
  [role='radiogroup'] .row {
    padding-block: 2px;
    line-height: 14px;
  }
  .name {
    color: var(--ink);
    font-weight: 550;
  }
  .row input:not([type='range']) {
    width: 13px;
    height: 13px;
  }
  .ramp {
    padding: var(--space-1) 0 0 var(--space-3);
  }
  .note {
    font-size: var(--text-xs);
    line-height: 14px;
  }
  .opacity,
  .whole {
    white-space: nowrap;
  }
  [type='range'] {
    width: 64px;
    height: 12px;
    margin: 0 var(--space-1) 0 0;
    accent-color: var(--accent);
  }
</style>
