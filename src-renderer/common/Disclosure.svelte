<!-- A section of a side panel that folds away, leaving a word on what it holds. -->
<script lang="ts">
  import type { Snippet } from 'svelte'
  import Icon from './Icon.svelte'

  interface Props {
    title: string
    summary?: string
    open?: boolean
    children: Snippet
  }
  let { title, summary, open = $bindable(false), children }: Props = $props()
  let details: HTMLElement | undefined = $state()
</script>

<details bind:this={details} bind:open>
  <summary onclick={() => open || requestAnimationFrame(() => details?.scrollIntoView({ block: 'nearest' }))}>
    <Icon name={open ? 'down' : 'right'} size={12} />{title}
    {#if summary && !open}<span class="hint truncate">{summary}</span>{/if}
  </summary>
  <div>{@render children()}</div>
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
</style>
