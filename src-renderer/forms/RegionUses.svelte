<!-- Regions answer no question by themselves. These are the ways in which they serve other data. -->
<script lang="ts">
  import type { DatasetEntry } from '../../src-main/contract/api.ts'
  import { useAsWindow } from '../shell/actions.ts'
  import { workspace } from '../shell/workspace.svelte.ts'

  let { entry }: { entry: DatasetEntry } = $props()

  const located = $derived(
    (workspace.project?.datasets ?? []).filter(
      ({ facts, resultsOnly }) => facts?.located && facts.kind !== 'regions' && !resultsOnly,
    ),
  )
</script>

<p class="soft">
  Regions serve other data: as a study window, as areas to select on a map, or as places to predict for.
  {#if located.length === 0}Add a file of events to use them.{/if}
</p>
{#each located as events (events.id)}
  <button type="button" onclick={() => useAsWindow(entry, events)}>
    <span class="truncate">Use as the study window of {events.name}…</span>
  </button>
{/each}
