<!-- In place of a dataset that came in a copy of results only. -->
<script lang="ts">
  import type { DatasetEntry } from '../../src-main/contract/api.ts'
  import { NEEDS_FULL_PROJECT } from '../../src-main/contract/calls/keeping.ts'
  import PaneHeader from '../common/PaneHeader.svelte'
  import Placeholder from '../common/Placeholder.svelte'
  import { describeCoverage, headlineOf } from '../data/kinds.ts'

  let { entry }: { entry: DatasetEntry } = $props()
</script>

{#if entry.facts}
  <PaneHeader title={headlineOf(entry.facts)} detail={[entry.name, ...describeCoverage(entry.facts)].join(' · ')} />
{/if}
<Placeholder icon="info" title="The data were not shared" text={NEEDS_FULL_PROJECT}>
  <p class="soft">Choose one of its analyses on the left to see the results.</p>
</Placeholder>
