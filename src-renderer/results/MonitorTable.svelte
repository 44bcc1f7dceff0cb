<script lang="ts">
  import type { Monitor } from '../../src-main/contract/result.ts'
  import Icon from '../common/Icon.svelte'
  import { fails, formatMeasure, type Measure, sortMonitors, type SortKey } from '../../src-figures/monitors.ts'

  let { monitors, chosen, onChoose }: { monitors: Monitor[]; chosen: Monitor; onChoose: (monitor: Monitor) => void } =
    $props()

  const MEASURES: { key: Measure; label: string; help: string }[] = [
    { key: 'rhat', label: 'R-hat', help: 'How far the chains disagree. 1 is perfect agreement.' },
    { key: 'essBulk', label: 'Bulk ESS', help: 'Effective draws for the middle of the distribution' },
    { key: 'essTail', label: 'Tail ESS', help: 'Effective draws for the ends of an interval' },
    { key: 'mcse', label: 'MCSE', help: 'The error in the mean that comes from simulation alone' },
  ]

  let key = $state<SortKey>('worst')
  let reversed = $state(false)
  const sorted = $derived(sortMonitors(monitors, key, reversed))

  function sortBy(next: SortKey): void {
    reversed = next === key && !reversed
    key = next
  }
</script>

{#snippet heading(column: SortKey, label: string, help?: string)}
  {@const descends = (column === 'rhat' || column === 'mcse') !== reversed}
  <th
    scope="col"
    class:number={column !== 'label'}
    aria-sort={column !== key ? undefined : descends ? 'descending' : 'ascending'}
  >
    <button class="link" title={help} onclick={() => sortBy(column)}>
      {label}{#if column === key}<span aria-hidden="true">{descends ? '↓' : '↑'}</span>{/if}
    </button>
  </th>
{/snippet}

<div>
  <table aria-label="Monitored quantities">
    <thead>
      <tr>
        {@render heading('label', 'Quantity')}
        {#each MEASURES as { key, label, help } (key)}{@render heading(key, label, help)}{/each}
      </tr>
    </thead>
    <tbody>
      {#each sorted as monitor (monitor)}
        <tr class:chosen={monitor === chosen}>
          <th scope="row">
            <button class="link" aria-pressed={monitor === chosen} onclick={() => onChoose(monitor)}>
              {monitor.label}
            </button>
          </th>
          {#each MEASURES as { key } (key)}
            <td class="number" class:fails={fails(monitor, key)}>
              {#if fails(monitor, key)}<span role="img" aria-label="Fails"><Icon name="warning" size={12} /></span>{/if}
              {formatMeasure(monitor, key)}
            </td>
          {/each}
        </tr>
      {/each}
    </tbody>
  </table>
</div>

<style>
  div {
    max-height: 182px;
    overflow: auto;
    border-bottom: 1px solid var(--line);
  }
  table {
    width: 100%;
  }
  th,
  td {
    padding-block: var(--space-1);
  }
  td,
  thead th {
    white-space: nowrap;
  }
  thead th {
    position: sticky;
    top: 0;
    background: var(--surface);
    box-shadow: inset 0 -1px var(--line);
  }
  thead button {
    color: inherit;
    font-weight: inherit;
  }
  tbody button {
    font-weight: 400;
  }
  .chosen {
    background: var(--accent-wash);
  }
  .fails {
    color: var(--warning);
    font-weight: 600;
  }
</style>
