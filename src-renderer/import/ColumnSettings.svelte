<!-- The roles of the columns. Those without a column wait behind a link, unless one is needed. -->
<script lang="ts">
  import type { DatasetFacts } from '../../src-main/contract/preview.ts'
  import { type Role, ROLES_OF_KIND } from '../../src-main/contract/reading.ts'
  import { countOf } from '../../src-main/contract/wording.ts'
  import Disclosure from '../common/Disclosure.svelte'
  import RolePicker from '../common/RolePicker.svelte'
  import type { ImportSession } from './session.svelte.ts'

  let { session, facts }: { session: ImportSession; facts: DatasetFacts } = $props()

  let showsAll = $state(false)
  const roles = $derived(ROLES_OF_KIND[facts.kind])
  const inUse = $derived(roles.filter((role) => columnsOf(role).length > 0))
  const usual = $derived(roles.filter((role) => inUse.includes(role) || session.reading.columns?.[role]))

  function columnsOf(role: Role): string[] {
    return session.reading.columns?.[role] ?? facts.roles[role] ?? []
  }

  $effect(() => {
    if (session.preview?.problem?.setting === 'columns') showsAll = true
  })
</script>

<Disclosure title="Columns" summary={countOf(inUse.length, 'role')} open>
  <div class="roles" data-setting="columns">
    {#each showsAll ? roles : usual as role (role)}
      <RolePicker
        {role}
        layout="beside"
        columns={facts.columns}
        chosen={columnsOf(role)}
        onChange={(chosen) => session.change({ columns: { [role]: chosen } })}
      />
    {:else}
      <p class="hint">None needs a role here. You choose columns when you ask a question.</p>
    {/each}
  </div>
  <div class="links">
    {#if usual.length < roles.length}
      <button class="link" aria-expanded={showsAll} onclick={() => (showsAll = !showsAll)}>
        {showsAll ? 'Fewer roles' : 'More roles'}
      </button>
    {/if}
    {#if session.reading.columns}
      <button class="link" onclick={() => session.change({ columns: undefined })}>Guess again</button>
    {/if}
  </div>
</Disclosure>

<style>
  .roles {
    display: grid;
    gap: var(--field-gap);
  }
  .links {
    display: flex;
    justify-content: space-between;
  }
</style>
