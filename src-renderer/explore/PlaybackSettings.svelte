<script lang="ts">
  import type { AnalysisEntry } from '../../src-main/contract/api.ts'
  import { countOf } from '../../src-main/contract/wording.ts'
  import type { Playback } from './exploration.svelte.ts'

  interface Props {
    playback: Playback
    /** The fits that can give the weights, and the one that does. */
    fits: AnalysisEntry[]
    fit?: AnalysisEntry
    hasDates: boolean
  }
  let { playback = $bindable(), fits, fit, hasDates }: Props = $props()

  const HOURS = [1, 2, 3, 4, 6, 8]
  const SMOOTHINGS = { 'Very fine': 0.25, Fine: 0.5, Usual: 1, Broad: 2 }
</script>

<div role="group" aria-label="Settings of the hot spots">
  {#if hasDates}
    <select aria-label="Play through" bind:value={playback.cycle}>
      <option value="day">Hours of the day</option>
      <option value="week">Hours of the week</option>
    </select>
  {/if}
  <select aria-label="Hours at a time" bind:value={playback.hours}>
    {#each HOURS as hours (hours)}<option value={hours}>{countOf(hours, 'hour')} at a time</option>{/each}
  </select>
  <select aria-label="Smoothing" bind:value={playback.smoothing}>
    {#each Object.entries(SMOOTHINGS) as [name, value] (name)}<option {value}>{name} smoothing</option>{/each}
  </select>
  {#if fits.length > 0}
    <select aria-label="Weights" bind:value={() => fit?.id ?? 'classical', (weights) => (playback.weights = weights)}>
      {#each fits as { id, name } (id)}<option value={id}>Posterior: {name}</option>{/each}
      <option value="classical">Classical weights</option>
    </select>
  {/if}
  <label><input type="checkbox" bind:checked={playback.showsEvents} />Events</label>
</div>

<style>
  div {
    --control: 24px;
    display: flex;
    flex: none;
    align-items: center;
    gap: var(--space-2);
    padding: 5px var(--space-4);
    border-bottom: 1px solid var(--line);
    font-size: var(--text-sm);
  }
  [aria-label='Weights'] {
    flex: 1 1 90px;
    width: 0;
    max-width: 320px;
  }
  label {
    display: flex;
    align-items: center;
    gap: 6px;
    margin-left: auto;
  }
</style>
