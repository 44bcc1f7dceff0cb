<!-- The columns of an analysis. Where several are optional, all but the first few wait behind a link. -->
<script lang="ts">
  import type { RoleInfo } from '../../src-main/contract/analysis.ts'
  import type { ColumnInfo } from '../../src-main/contract/preview.ts'
  import { LIST_ROLES, type Role, ROLE_TITLES, type RoleColumns } from '../../src-main/contract/reading.ts'
  import { listOf } from '../../src-main/contract/wording.ts'
  import RolePicker from '../common/RolePicker.svelte'
  import { formData } from './form-data.ts'

  interface Props {
    roles: RoleInfo[]
    columns: ColumnInfo[]
    guessed: RoleColumns
    /** Those that need a column and have none. */
    missing: RoleInfo[]
    onChange: (role: Role, columns: string[]) => void
  }

  let { roles, columns, guessed, missing, onChange }: Props = $props()

  const HINTS = {
    guessed: 'Guessed from the file. Change it if it is wrong.',
    all: 'If none is ticked: all other columns.',
    numbers: 'If none is ticked: all other columns of numbers.',
  }
  const MOST_OPTIONAL = 2

  const { columnsOf } = formData()
  let showsAll = $state(false)

  const optional = $derived(roles.filter(({ required }) => !required))
  const rare = $derived(optional.length > MOST_OPTIONAL ? optional.filter(({ role }) => role !== 'covariates') : [])
  const folded = $derived(showsAll || rare.some(({ role }) => columnsOf(role).length > 0) ? [] : rare)

  /** A column cannot predict itself. */
  function columnsFor({ role }: RoleInfo): ColumnInfo[] {
    const isPredictor = LIST_ROLES.includes(role) && roles.some((other) => other.role === 'response')
    return isPredictor ? columns.filter(({ name }) => !columnsOf('response').includes(name)) : columns
  }

  function change(info: RoleInfo, chosen: string[]): void {
    showsAll ||= rare.includes(info)
    onChange(info.role, chosen)
  }
</script>

{#each roles.filter((info) => !folded.includes(info)) as info (info.role)}
  {@const { role, title, takesRest, required } = info}
  <RolePicker
    {role}
    {title}
    hint={guessed[role] ? HINTS.guessed : required && takesRest ? HINTS[takesRest] : undefined}
    columns={columnsFor(info)}
    chosen={columnsOf(role)}
    problem={missing.includes(info) ? 'This question needs a column here.' : undefined}
    onChange={(chosen) => change(info, chosen)}
  />
{/each}
{#if folded.length > 0}
  <div>
    <button type="button" class="link" onclick={() => (showsAll = true)}>More columns</button>
    <p class="hint">Optional: {listOf(folded.map(({ role, title = ROLE_TITLES[role] }) => title.toLowerCase()))}.</p>
  </div>
{/if}
