<!-- A section that folds away, leaving a word on what it holds. -->
<script lang="ts">
  import type { Snippet } from 'svelte'
  import Icon from './Icon.svelte'

  interface Props {
    title: string
    summary?: string
    open?: boolean
    /** It lies in a page of results, not a side panel. Its content is not made until it is opened. */
    inPage?: boolean
    children: Snippet
  }
  let { title, summary, open = $bindable(false), inPage = false, children }: Props = $props()
  let details: HTMLElement | undefined = $state()
</script>

<details bind:this={details} bind:open class:inPage>
  <summary onclick={() => open || requestAnimationFrame(() => details?.scrollIntoView({ block: 'nearest' }))}>
    <Icon name={open ? 'down' : 'right'} size={12} />{title}
    {#if summary && !open}<span class="hint truncate">{summary}</span>{/if}
  </summary>
  {#if open || !inPage}<div>{@render children()}</div>{/if}
</details>

<style>
  details {
    border-top: 1px solid var(--line);
  }
  summary {
    display: flex;
    align-items: center;
    gap: 6px;
    padding: 10px var(--space-4);
    font-weight: 600;
    outline-offset: -2px;
    white-space: nowrap;
  }
  summary:hover {
    background: var(--surface-hover);
  }
  span {
    margin-left: auto;
    padding-left: var(--space-2);
    font-weight: 400;
  }
  div {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: var(--field-gap, var(--space-3));
    padding: 2px var(--space-4) var(--space-4);
  }

  .inPage:last-child {
    border-bottom: 1px solid var(--line);
  }

  .inPage > summary {
    padding: var(--space-2) 250px var(--space-2) 0;
    background: none;
    white-space: normal;
  }

  .inPage > div {
    padding: 0 0 var(--space-4);
  }

  /* The summary already gives the figure's title, and the rest of its header joins that line. */
  .inPage > div > :global(div > figure > header) {
    justify-self: end;
    margin-top: -26px;
    margin-bottom: var(--space-1);
  }

  .inPage > div > :global(div > figure > header > h3) {
    display: none;
  }
</style>
