<!-- Fills a pane that is empty, loading or failed. -->
<script lang="ts">
  import type { Snippet } from 'svelte'
  import Icon from './Icon.svelte'
  import type { IconName } from './icons.ts'
  import Spinner from './Spinner.svelte'

  interface Props {
    title: string
    text?: string
    icon?: IconName
    isBusy?: boolean
    children?: Snippet
  }
  let { title, text, icon, isBusy = false, children }: Props = $props()
</script>

<div class="placeholder" class:isBusy role={icon === 'error' ? 'alert' : undefined}>
  {#if isBusy}<Spinner size={24} />{/if}
  {#if icon}<span class:danger={icon === 'error'}><Icon name={icon} size={28} /></span>{/if}
  <h2>{title}</h2>
  {#if text}<p class="soft">{text}</p>{/if}
  {@render children?.()}
</div>

<style>
  .placeholder {
    display: flex;
    flex: 1;
    flex-direction: column;
    align-items: center;
    justify-content: center;
    gap: var(--space-3);
    padding: var(--space-5);
    text-align: center;
  }
  /* A wait too short to notice should not flash. */
  .isBusy {
    animation: appear 0.2s 0.2s backwards;
  }
  span {
    display: flex;
    color: var(--ink-soft);
  }
  .danger {
    color: var(--danger);
  }
  p {
    max-width: 60ch;
    text-wrap: balance;
    overflow-wrap: anywhere;
  }
  @keyframes appear {
    from {
      opacity: 0;
    }
  }
</style>
