<!-- The column, or columns, that play one role. -->
<script lang="ts">
  import type { ColumnInfo } from '../../src-main/contract/preview.ts'
  import { LIST_ROLES, type Role, ROLE_TITLES } from '../../src-main/contract/reading.ts'
  import Checklist from './Checklist.svelte'
  import Field from './Field.svelte'

  interface Props {
    role: Role
    title?: string
    hint?: string
    columns: ColumnInfo[]
    chosen: string[]
    problem?: string
    layout?: 'above' | 'beside'
    onChange: (chosen: string[]) => void
  }
  let { role, title, hint, columns, chosen, problem, layout, onChange }: Props = $props()
  const isList = $derived(LIST_ROLES.includes(role))
  /** A chosen column that the file no longer has stays in view, so that it can be put right. */
  const names = $derived([...new Set([...columns.map(({ name }) => name), ...chosen])])
</script>

<Field label={title ?? ROLE_TITLES[role]} {hint} {problem} {layout} isGroup={isList}>
  {#snippet children(control)}
    {#if isList}
      <Checklist choices={names.map((name) => ({ value: name, label: name }))} {chosen} {onChange} />
    {:else}
      <select
        {...control}
        class:soft={chosen.length === 0}
        value={chosen[0] ?? ''}
        onchange={({ currentTarget: { value } }) => onChange(value ? [value] : [])}
      >
        <option value="">None</option>
        {#each names as name (name)}<option value={name}>{name}</option>{/each}
      </select>
    {/if}
  {/snippet}
</Field>
