<!-- A panel for each analysis, under its name, as many abreast as fit. -->
<script lang="ts">
  import type { Snippet } from 'svelte'
  import type { Compared } from '../../src-main/contract/comparison.ts'

  let { owners, panel }: { owners: Compared[]; panel: Snippet<[number]> } = $props()
</script>

<div class="panels">
  {#each owners as { analysis, label }, i (analysis)}
    <div>
      <h4>{label}</h4>
      {@render panel(i)}
    </div>
  {/each}
</div>

<style>
  .panels {
    display: grid;
    grid-template-columns: repeat(auto-fit, minmax(290px, 1fr));
    gap: var(--space-3);
  }
  .panels > div {
    min-width: 0;
  }
  h4 {
    margin: var(--space-1) 0;
    font-weight: 500;
  }
</style>
