<script lang="ts">
  import { untrack } from 'svelte'
  import type { Comparison } from '../../src-main/contract/comparison.ts'
  import Icon from '../common/Icon.svelte'
  import PaneHeader from '../common/PaneHeader.svelte'
  import Placeholder from '../common/Placeholder.svelte'
  import { call } from '../service/client.svelte.ts'
  import { Request } from '../service/request.svelte.ts'
  import { workspace } from '../shell/workspace.svelte.ts'
  import ComparisonView from './ComparisonView.svelte'

  interface Props {
    analyses: number[]
    onPick: () => void
    onClose: () => void
  }
  let { analyses, onPick, onClose }: Props = $props()

  const request = new Request<Comparison>()
  const entries = $derived(analyses.flatMap((id) => workspace.project?.analyses.filter((each) => each.id === id) ?? []))
  const datasets = $derived(
    workspace.project?.datasets.filter(({ id }) => entries.some(({ dataset }) => dataset === id)),
  )
  /** Every project event brings new entries, but few change what is compared. */
  const version = $derived(
    JSON.stringify(entries.map(({ id, name, revision, outOfDate }) => [id, name, revision, outOfDate])),
  )
  let room = $state(0)

  $effect(() => {
    if (version) untrack(() => void request.run(() => call('compare', { analyses })))
  })

  function open(analysis: number): void {
    workspace.select({ dataset: entries.find(({ id }) => id === analysis)?.dataset, analysis })
  }

  /** The form or the dialog that led here is no longer what the analyst is reading. */
  function takeFocus(scroller: HTMLElement): void {
    const isTyping = document.activeElement?.matches('input, textarea, select')
    if (!isTyping) requestAnimationFrame(() => scroller.focus({ preventScroll: true }))
  }
</script>

<PaneHeader title="Comparison" detail={datasets?.map(({ name }) => name).join(' · ') || 'Simulations'}>
  <button onclick={onPick}>Choose analyses…</button>
  <button onclick={onClose}><Icon name="close" size={14} />Close comparison</button>
</PaneHeader>
{#if request.failure}
  <Placeholder icon="error" title="These analyses cannot be compared" text={request.failure.message} />
{:else if request.value}
  <!-- svelte-ignore a11y_no_noninteractive_tabindex (it scrolls) -->
  <section aria-label="Comparison" aria-busy={request.isBusy} tabindex="0" bind:clientHeight={room} {@attach takeFocus}>
    {#key request.value}<ComparisonView comparison={request.value} {room} onOpen={open} />{/key}
  </section>
{:else}
  <Placeholder title="Comparing" isBusy />
{/if}

<style>
  section {
    flex: 1;
    min-height: 0;
    margin-top: var(--space-1);
    overflow: hidden auto;
    border-top: 1px solid var(--line);
    outline-offset: -2px;
    scrollbar-gutter: stable;
  }
</style>
