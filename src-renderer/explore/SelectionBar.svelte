<!-- How many records are selected, and by what. Its height is fixed, so that no view moves under a brush. -->
<script lang="ts">
  import { countOf, formatCount } from '../../src-main/contract/wording.ts'
  import Icon from '../common/Icon.svelte'
  import Menu from '../common/Menu.svelte'
  import { KINDS } from '../data/kinds.ts'
  import { chipsOf, chipsThatFit } from './chips.ts'
  import type { Linked } from './linked.svelte.ts'
  import { type Reach, REACHES } from './time-brush.ts'

  let { linked, hint }: { linked: Linked; hint: string } = $props()

  const { brushes, dataset } = $derived(linked)
  const all = $derived(countOf(dataset.rowNumbers.length, KINDS[dataset.kind].noun))
  const chips = $derived(chipsOf(linked))
  let count: HTMLElement
  let room = $state(Infinity)
  const shown = $derived(chipsThatFit(chips, room))

  /** The button goes with its brush, and the keyboard must not be left nowhere. */
  function clear(brush: { clear(): void }): void {
    count.focus()
    brush.clear()
  }
</script>

<div class="selection" class:isActive={chips.length > 0} role="group" aria-label="Selection">
  <p role="status" tabindex="-1" bind:this={count}>
    {linked.selection ? `${formatCount(linked.count)} of ${all} selected` : `All ${all}`}
  </p>
  {#if chips.length === 0}
    <span class="hint truncate" title={hint}>{hint}</span>
  {:else}
    <div class="chips" bind:clientWidth={room}>
      <ul>
        {#each chips.slice(0, shown) as chip, index (index)}
          <li title={chip.label}>
            <span class="truncate">{chip.label}</span>
            <button class="quiet square" aria-label="Clear {chip.label}" onclick={() => clear(chip)}>
              <Icon name="close" size={11} />
            </button>
          </li>
        {/each}
      </ul>
      {#if shown < chips.length}
        <Menu
          label="{chips.length - shown} more in the selection"
          items={chips
            .slice(shown)
            .map((chip) => ({ label: chip.label, detail: 'Clear this', choose: () => clear(chip) }))}
        >
          {chips.length - shown} more<Icon name="down" size={12} />
        </Menu>
      {/if}
    </div>
    {#if (brushes.period || brushes.slots) && linked.hasIntervals}
      <select
        aria-label="Intervals that count"
        title="How much of an event's interval must lie in the selected times: any of it, at least half, or all"
        bind:value={brushes.reach}
      >
        {#each Object.keys(REACHES) as Reach[] as reach (reach)}
          <option value={reach}>
            {reach[0].toUpperCase() + reach.slice(1)} inside{reach === brushes.reach
              ? ''
              : ` (${formatCount(linked.countWith(reach))})`}
          </option>
        {/each}
      </select>
    {/if}
    {#if chips.length > 1}<button class="link" onclick={() => clear(brushes)}>Clear all</button>{/if}
  {/if}
</div>

<style>
  .selection {
    --control: 22px;
    display: flex;
    flex: none;
    align-items: center;
    gap: var(--space-2);
    height: 34px;
    padding: 0 var(--space-4);
    border-bottom: 1px solid var(--line);
    font-size: var(--text-sm);
    white-space: nowrap;
  }
  .isActive {
    background: var(--page);
  }
  p {
    margin-right: var(--space-1);
    font-weight: 600;
    font-variant-numeric: tabular-nums;
  }
  .chips,
  ul {
    display: flex;
    align-items: center;
    gap: var(--space-1);
    min-width: 0;
    margin: 0;
    padding: 0;
  }

  .chips {
    flex: 1 1 0;
  }
  li {
    --control: 20px;
    display: flex;
    align-items: center;
    min-width: 64px;
    padding-left: var(--space-2);
    border: 1px solid color-mix(in srgb, var(--series-2) 55%, transparent);
    border-radius: var(--radius);
    background: var(--surface);
  }

  select {
    flex: none;
    width: 112px;
  }
</style>
