<!-- Its content is not made until it is opened. -->
<script lang="ts">
  import type { Snippet } from 'svelte'

  let { title, children }: { title: string; children: Snippet } = $props()
  let open = $state(false)
</script>

<details bind:open>
  <summary>{title}</summary>
  {#if open}<div>{@render children()}</div>{/if}
</details>

<style>
  details {
    border-top: 1px solid var(--line);
  }
  details:last-child {
    border-bottom: 1px solid var(--line);
  }
  summary {
    padding: var(--space-2) 240px var(--space-2) 0;
    font-weight: 600;
  }
  div {
    padding-bottom: var(--space-4);
  }
  /* The summary already gives the figure's title, and the rest of its header joins that line. */
  div > :global(div > figure > header) {
    justify-self: end;
    margin-top: -28px;
    margin-bottom: var(--space-1);
  }
  div > :global(div > figure > header > h3) {
    display: none;
  }
</style>
