<script lang="ts">
  import type { Probed, Result, Trace } from '../../src-main/contract/result.ts'
  import Unavailable from '../blocks/Unavailable.svelte'
  import Tabs from '../common/Tabs.svelte'
  import Diagnostics from './Diagnostics.svelte'
  import Report from './Report.svelte'

  interface Props {
    result: Result
    loadTrace: (quantity: string) => Promise<Trace>
    onRunLonger?: () => void
    onShowRows: (rows: number[]) => void
    /** Asks the model about a place, given in the plane of the result's geography. */
    probe?: (x: number, y: number) => Promise<Probed>
    /** Keeps the block with this id as a dataset. */
    onKeep?: (block: string) => void
  }
  let { result, loadTrace, onRunLonger, onShowRows, probe, onKeep }: Props = $props()

  const TABS = [
    { id: 'result', label: 'Result' },
    { id: 'diagnostics', label: 'Diagnostics' },
  ]
  const BADGES = {
    converged: { text: 'Converged', tone: 'good' },
    unconverged: { text: 'Not converged', tone: 'warning' },
    exact: undefined,
  }

  let tab = $state('result')
  let room = $state(0)
  const badge = $derived(BADGES[result.convergence.status])
</script>

<div class="result">
  <header>
    <Tabs label="Parts of the result" tabs={TABS} bind:selected={tab} />
    {#if badge}<span class="badge {badge.tone}">{badge.text}</span>{/if}
  </header>
  {#key result}
    {#key tab}
      <div
        class="scroller"
        role="tabpanel"
        aria-label={TABS.find(({ id }) => id === tab)?.label}
        tabindex="0"
        bind:clientHeight={room}
      >
        <article>
          <svelte:boundary>
            {#if tab === 'result'}
              <Report {result} {room} {onRunLonger} {onShowRows} {probe} {onKeep} />
            {:else}
              <Diagnostics {result} {loadTrace} {onRunLonger} />
            {/if}
            {#snippet failed(error)}
              <Unavailable text="This part of the result could not be shown." {error} />
            {/snippet}
          </svelte:boundary>
        </article>
      </div>
    {/key}
  {/key}
</div>

<style>
  .result {
    --tabs-inset: var(--space-4);
    display: flex;
    flex-direction: column;
    width: 100%;
    height: 100%;
    min-height: 0;
    background: var(--surface);
  }
  header {
    position: relative;
  }
  .badge {
    position: absolute;
    top: 9px;
    right: var(--space-4);
  }
  .scroller {
    flex: 1;
    min-height: 0;
    overflow: hidden auto;
    outline-offset: -2px;
    scrollbar-gutter: stable;
  }
  article {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: var(--space-5);
    max-width: 1120px;
    padding: var(--space-3) var(--space-2) var(--space-5) var(--space-4);
  }
  article > :global(:first-child) {
    margin-bottom: calc(-1 * var(--space-2));
  }
</style>
