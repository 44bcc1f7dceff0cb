<!-- An Export button, its choices, and beneath it what came of the last one. -->
<script lang="ts">
  import type { ComponentProps } from 'svelte'
  import Callout from '../common/Callout.svelte'
  import Icon from '../common/Icon.svelte'
  import Menu from '../common/Menu.svelte'
  import Spinner from '../common/Spinner.svelte'
  import type { Request } from '../service/request.svelte.ts'
  import type { Delivered } from './deliver.ts'

  interface Props {
    label: string
    items: ComponentProps<typeof Menu>['items']
    request: Request<Delivered>
    /** It stands among the links over a figure. */
    isLink?: boolean
  }
  let { label, items, request, isLink = false }: Props = $props()

  const NEWS_SHOWN_MS = 5000

  let holder: HTMLElement
  const { failure, value, isBusy } = $derived(request)
  const level = $derived(failure ? 'error' : value?.warnings.length ? 'warning' : 'info')
  const text = $derived(
    isBusy ? '' : (failure?.message ?? [value?.text ?? [], value?.warnings ?? []].flat().join('\n')),
  )

  function clear(): void {
    request.value = request.failure = undefined
  }

  function dismiss(): void {
    clear()
    holder.querySelector('button')?.focus()
  }

  $effect(() => {
    if (!text || level !== 'info') return
    const timer = setTimeout(clear, NEWS_SHOWN_MS)
    return () => clearTimeout(timer)
  })
</script>

<div class="export" class:link={isLink} aria-busy={isBusy} bind:this={holder}>
  <Menu {label} {items}>
    {#if isBusy}<Spinner />{:else if !isLink}<Icon name="download" />{/if}Export<Icon name="down" size={12} />
  </Menu>
  {#if text}
    <div class="outcome">
      <Callout {level}>
        {text}
        {#snippet action()}
          <button class="link" aria-label="Dismiss" onclick={dismiss}><Icon name="close" /></button>
        {/snippet}
      </Callout>
    </div>
  {/if}
</div>

<style>
  .export {
    position: relative;
  }
  .export:not(.link) :global(.menu > button) {
    padding: 0 var(--space-2) 0 var(--space-3);
    border-color: var(--line-control);
  }

  .export.link :global(.menu > button) {
    gap: 2px;
    min-height: 0;
    padding: 0;
    border: 0;
    color: var(--accent);
    font-size: inherit;
  }
  .outcome {
    position: absolute;
    top: calc(100% + var(--space-1));
    right: 0;
    z-index: 2500;
    width: max-content;
    max-width: 380px;
    border-radius: var(--radius);
    box-shadow: var(--shadow);
    color: var(--ink);
    font-size: var(--text-sm);
    white-space: pre-line;
  }
  @media print {
    .export {
      display: none;
    }
  }
</style>
