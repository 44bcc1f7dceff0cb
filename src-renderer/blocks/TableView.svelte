<script lang="ts">
  import { blockOfTable, type Table } from '../../src-figures/table.ts'
  import { formatCount } from '../../src-main/contract/wording.ts'
  import { figureOffer } from './offered-figures.ts'

  let { name, table, height }: { name: string; table: Table; height: number } = $props()

  const PAGE = 200
  /** A table this short is shown whole. */
  const FEW = 16
  /** More columns than this are set closer, to fit without scrolling sideways. */
  const MOST_SPACED = 7
  const LONGEST_UNBROKEN = 28
  let wanted = $state(0)
  let scroller: HTMLElement
  const lastPage = $derived(Math.max(0, Math.ceil(table.length / PAGE) - 1))
  const page = $derived(Math.min(wanted, lastPage))
  const indices = $derived(
    Array.from({ length: Math.min(PAGE, table.length - page * PAGE) }, (_, i) => page * PAGE + i),
  )

  const offer = figureOffer()
  $effect(() => offer?.({ block: blockOfTable(table, name), layers: [], level: 0.95 }))

  function turnTo(next: number): void {
    wanted = Math.max(0, Math.min(lastPage, Math.floor(next) || 0))
    scroller.scrollTop = 0
  }
</script>

<!-- svelte-ignore a11y_no_noninteractive_tabindex -->
<div
  class="scroller"
  role="region"
  aria-label={name}
  tabindex="0"
  style:max-height={table.length > FEW ? `${height}px` : undefined}
  bind:this={scroller}
>
  <table class:isWide={table.columns.length > MOST_SPACED}>
    <thead>
      <tr>
        {#each table.columns as { label, numeric }, i (i)}
          <th scope="col" class:number={numeric}>{label}</th>
        {/each}
      </tr>
    </thead>
    <tbody>
      {#each indices as index (index)}
        <tr>
          {#each table.columns as { text, numeric }, i (i)}
            {@const cell = text(index)}
            <td class:number={numeric} class:unbroken={numeric || cell.length <= LONGEST_UNBROKEN}>{cell}</td>
          {/each}
        </tr>
      {:else}
        <tr><td colspan={table.columns.length}>No rows.</td></tr>
      {/each}
    </tbody>
  </table>
</div>
{#if lastPage > 0}
  <div class="pages">
    <span>
      {formatCount(indices[0] + 1)} to {formatCount(indices[0] + indices.length)} of {formatCount(table.length)}
    </span>
    <button disabled={page === 0} onclick={() => turnTo(page - 1)}>Previous</button>
    <label>
      Page
      <input
        type="number"
        min="1"
        max={lastPage + 1}
        value={page + 1}
        onchange={(event) => turnTo(event.currentTarget.valueAsNumber - 1)}
      />
      of {formatCount(lastPage + 1)}
    </label>
    <button disabled={page === lastPage} onclick={() => turnTo(page + 1)}>Next</button>
  </div>
{/if}

<style>
  .scroller {
    overflow: auto;
  }
  table {
    width: 100%;
  }
  th {
    position: sticky;
    top: 0;
    background: var(--surface);
    vertical-align: bottom;
  }
  .isWide :is(th, td) {
    padding-inline: 6px;
  }

  td:not(.number) {
    font-variant-numeric: normal;
  }
  .unbroken {
    white-space: nowrap;
  }
  .pages,
  label {
    display: flex;
    align-items: center;
    gap: var(--space-2);
    color: var(--ink-soft);
    font-size: var(--text-sm);
  }
  .pages {
    margin-top: var(--space-2);
  }
  .pages span {
    margin-right: auto;
  }
  input {
    width: 68px;
  }
</style>
