<!-- Opens one page of the manual. -->
<script lang="ts">
  import type { Snippet } from 'svelte'
  import Icon from '../common/Icon.svelte'
  import { openHelp } from './help.svelte.ts'

  interface Props {
    /** As `openHelp` takes it, such as "models/step-hazard". */
    page: string
    /** In place of the usual words. */
    children?: Snippet
  }
  let { page, children }: Props = $props()
</script>

<button type="button" class="link" aria-haspopup="dialog" onclick={() => openHelp(page)}>
  <Icon name="question" size={14} />
  {#if children}{@render children()}{:else}Read more in the manual{/if}
</button>

<style>
  button {
    gap: var(--space-1);
    width: fit-content;
  }
</style>
