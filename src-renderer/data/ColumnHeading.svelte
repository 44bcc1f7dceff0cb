<!-- The inside of a column's heading: its role, and its name as the button that sorts by it. -->
<script lang="ts">
  import Icon from '../common/Icon.svelte'
  import type { TableColumn } from './table-columns.ts'

  interface Props {
    column: TableColumn
    direction?: 'ascending' | 'descending'
    isFiltered: boolean
    onSort?: () => void
    onFilter?: () => void
  }
  let { column, direction, isFiltered, onSort, onFilter }: Props = $props()
</script>

<span class="role truncate">{column.role}</span>
<span class="line" class:isNumber={column.type === 'number'}>
  {#if onSort}
    <button class="link sort" title="Sort by {column.name}" onclick={onSort}>
      <span class="truncate">{column.name}</span>
      {#if direction}<Icon name={direction === 'ascending' ? 'up' : 'lower'} size={12} />{/if}
    </button>
  {:else}
    <span class="truncate">{column.name}</span>
  {/if}
  {#if onFilter}
    <button
      class="quiet square"
      class:isFiltered
      aria-label="Filter by {column.name}"
      title="Filter"
      aria-haspopup="dialog"
      onclick={onFilter}
    >
      <Icon name="filter" size={12} />
    </button>
  {/if}
</span>

<style>
  .role {
    color: var(--accent);
    font-size: var(--text-xs);
    font-weight: 500;
  }
  .line {
    --control: 18px;
    display: flex;
    align-items: center;
    gap: 2px;
    min-height: var(--control);
  }
  .isNumber {
    flex-direction: row-reverse;
  }
  button.sort {
    gap: 2px;
    min-width: 0;
    color: inherit;
    font-weight: inherit;
  }
  button.isFiltered {
    background: var(--accent);
    color: var(--on-accent);
  }
</style>
