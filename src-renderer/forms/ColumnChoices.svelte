<!-- One word for each of a role's columns, such as the direction of each predictor. -->
<script lang="ts">
  import { untrack } from 'svelte'
  import { formData } from './form-data.ts'
  import { labelOf, type Schema, type Word } from './schema.ts'

  interface Props {
    schema: Schema
    item: Schema
    chosen: unknown[]
    onChange: (chosen: unknown[]) => void
  }
  let { schema, item, chosen, onChange }: Props = $props()

  const data = formData()
  const columns = $derived(data.columnsOf(schema.of ?? 'covariates'))
  const words: Word[] = $derived(item.enum ?? [])
  const usual = $derived([schema.default].flat()[0] ?? words[0])
  /** A single word stands for every column. */
  const shown = $derived(columns.map((_, position) => chosen[chosen.length === 1 ? 0 : position] ?? usual))

  // The list goes by position, so each word follows its column when another is ticked or unticked.
  let before = untrack(() => ({ columns, chosen }))
  $effect(() => {
    const last = before
    before = { columns, chosen }
    const isSameList = JSON.stringify(last.chosen) === JSON.stringify(chosen)
    if (!isSameList || chosen.length < 2 || chosen.length === columns.length || columns.length === 0) return
    onChange(columns.map((column) => chosen[last.columns.indexOf(column)] ?? usual))
  })
</script>

<div>
  {#each columns as column, position (column)}
    <label>
      <span class="truncate" title={column}>{column}</span>
      <select value={shown[position]} onchange={(event) => onChange(shown.with(position, event.currentTarget.value))}>
        {#each words as word (word)}<option value={word}>{labelOf(word, item)}</option>{/each}
      </select>
    </label>
  {:else}
    <p class="hint">Tick some columns first.</p>
  {/each}
</div>

<style>
  div {
    display: grid;
    gap: var(--space-1);
  }
  label {
    display: grid;
    grid-template-columns: minmax(0, 2fr) minmax(0, 3fr);
    align-items: center;
    gap: var(--space-2);
  }
</style>
