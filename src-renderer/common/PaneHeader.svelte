<!-- The top of the middle pane: what is shown, a line about it, and its buttons. -->
<script lang="ts">
  import type { Snippet } from 'svelte'

  let { title, detail, children }: { title: string; detail: string; children?: Snippet } = $props()
</script>

<header>
  <div>
    <h1>{title}</h1>
    <p class="soft truncate" title={detail}>{detail}</p>
  </div>
  {@render children?.()}
</header>

<style>
  header {
    display: flex;
    flex: none;
    align-items: center;
    gap: var(--space-2);
    padding: var(--space-3) var(--space-4) var(--space-1);
  }
  div {
    flex: 1;
    min-width: 0;
  }
  h1 {
    overflow-wrap: anywhere;
  }
</style>
