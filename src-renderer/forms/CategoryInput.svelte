<!-- One of the values of a role's column, or all of them in an order. -->
<script lang="ts">
  import { ROLE_TITLES } from '../../src-main/contract/reading.ts'
  import type { ControlAttributes } from '../common/Field.svelte'
  import { categoriesOf } from './categories.ts'
  import { formData } from './form-data.ts'
  import OrderList from './OrderList.svelte'
  import type { Schema } from './schema.ts'

  interface Props {
    schema: Schema
    value: unknown
    control: ControlAttributes
    onChange: (value: unknown) => void
  }
  let { schema, value, control, onChange }: Props = $props()

  /** More than this are measurements, which are in order already. */
  const MAX_ORDERED = 40
  const data = formData()
  const role = $derived(schema.of ?? 'group')
  const source = $derived(data.entry?.source ?? '')
  const column = $derived(data.columnsOf(role).at(0))
  let categories: string[] = $state.raw([])
  let failure: string | undefined = $state()

  $effect(() => {
    let isCurrent = true
    categories = []
    failure = undefined
    if (column === undefined) return
    categoriesOf(data, source, column).then(
      (found) => {
        if (!isCurrent) return
        categories = found
        // What was chosen for another column cannot be seen, so it must not be sent.
        if (found.length > 0 && [value ?? []].flat().every((each) => !found.includes(String(each)))) onChange(undefined)
      },
      (error: Error) => (failure = isCurrent ? error.message : failure),
    )
    return () => (isCurrent = false)
  })

  const given = $derived(Array.isArray(value) ? value.map(String) : [])
  const order = $derived([...given, ...categories.filter((category) => !given.includes(category))])
  const areNumbers = $derived(categories.every((category) => Number.isFinite(Number(category))))
</script>

{#if failure}
  <p class="hint">{failure}</p>
{:else if schema.input === 'category'}
  <select {...control} value={value ?? ''} onchange={(event) => onChange(event.currentTarget.value || undefined)}>
    <option value="">{schema.placeholder ?? 'None'}</option>
    {#each categories as category (category)}<option>{category}</option>{/each}
  </select>
{:else if column === undefined}
  <p class="hint">Choose the column for “{ROLE_TITLES[role]}” first.</p>
{:else if order.length > MAX_ORDERED}
  <p class="hint">
    {areNumbers ? 'From the least number to the greatest.' : `“${column}” has too many values to put in order here.`}
  </p>
{:else}
  <OrderList items={order} {onChange} />
  {#if value === undefined && !areNumbers}
    <p class="hint">Words have no order of their own. Move them into theirs, or confirm this one.</p>
    <div><button type="button" onclick={() => onChange(order)}>This order is right</button></div>
  {/if}
{/if}
