<!-- The reasons not to rely on a result. -->
<script lang="ts">
  import type { AnalysisEntry } from '../../src-main/contract/api.ts'

  let { status, outOfDate }: Pick<AnalysisEntry, 'status' | 'outOfDate'> = $props()
</script>

{#if status === 'unconverged'}<span class="badge warning">Not converged</span>{/if}
{#if outOfDate}<span class="badge warning">Out of date</span>{/if}
