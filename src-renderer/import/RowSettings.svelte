<!-- Which rows to use: a stored selection, by the values of columns, and by date. -->
<script lang="ts">
  import type { DatasetFacts } from '../../src-main/contract/preview.ts'
  import { readRowList } from '../../src-main/contract/row-list.ts'
  import { countOf, formatCount } from '../../src-main/contract/wording.ts'
  import Disclosure from '../common/Disclosure.svelte'
  import Field from '../common/Field.svelte'
  import Icon from '../common/Icon.svelte'
  import type { ImportSession } from './session.svelte.ts'
  import TextSetting from './TextSetting.svelte'
  import ValuePicker from './ValuePicker.svelte'

  let { session, facts }: { session: ImportSession; facts: DatasetFacts } = $props()

  /** A column is listed from when it is picked, but limits the rows only once a value is ticked. */
  let picked: string[] = $state([])
  const { where = [], from, to, rows } = $derived(session.reading)
  const names = $derived(facts.columns.map(({ name }) => name))
  const listed = $derived([
    ...new Set([...picked.filter((name) => names.includes(name)), ...where.map(({ column }) => column)]),
  ])
  const summary = $derived(
    [rows && 'a selection', ...where.map(({ column }) => `by ${column}`), from && `from ${from}`, to && `to ${to}`]
      .filter(Boolean)
      .join(', '),
  )
  const selected = $derived(rows ? readRowList(rows, facts.rows).isListed.reduce((count, one) => count + one, 0) : 0)
  const placeholder = $derived(facts.timeScale === 'date-time' ? 'YYYY-MM-DD' : 'No limit')

  function keep(column: string, values: string[]): void {
    picked = listed
    const next = [...where.filter((each) => each.column !== column), ...(values.length > 0 ? [{ column, values }] : [])]
    session.change({ where: next.length > 0 ? next : undefined })
  }

  function remove(column: string): void {
    keep(column, [])
    picked = picked.filter((name) => name !== column)
  }

  function add({ currentTarget: select }: { currentTarget: HTMLSelectElement }): void {
    picked = [...listed, select.value]
    select.value = ''
  }
</script>

<Disclosure title="Rows to use" summary={summary || 'All'}>
  {#if rows}
    <div class="selection" data-setting="rows">
      <span>A selection of {formatCount(selected)} of the {countOf(facts.rows, 'row')}</span>
      <button class="link" onclick={() => session.change({ rows: undefined })}>Remove selection</button>
    </div>
  {/if}
  {#each listed as column (column)}
    <div class="filter">
      <Field label="Keep where {column} is" isGroup>
        <ValuePicker
          {session}
          {column}
          chosen={where.find((each) => each.column === column)?.values ?? []}
          onChange={(values) => keep(column, values)}
        />
      </Field>
      <button class="quiet square" aria-label="Stop choosing by {column}" onclick={() => remove(column)}>
        <Icon name="close" size={12} />
      </button>
    </div>
  {/each}
  <div data-setting="where">
    <Field label="Choose by column" layout="beside">
      {#snippet children(control)}
        <select {...control} onchange={add}>
          <option value="">Choose…</option>
          {#each names.filter((name) => !listed.includes(name)) as name (name)}<option value={name}>
              {name}
            </option>{/each}
        </select>
      {/snippet}
    </Field>
  </div>
  {#if facts.timeScale || session.concerns('from') || session.concerns('to')}
    <TextSetting {session} setting="from" label="Starting from" {placeholder} />
    <TextSetting {session} setting="to" label="Up to" {placeholder} />
  {/if}
</Disclosure>

<style>
  .filter {
    position: relative;
  }
  .filter :global(.label) {
    padding-right: var(--space-5);
  }
  .selection {
    display: flex;
    flex-wrap: wrap;
    justify-content: space-between;
    gap: var(--space-1) var(--space-2);
  }
  .filter button {
    position: absolute;
    top: -1px;
    right: 0;
    --control: 20px;
  }
</style>
