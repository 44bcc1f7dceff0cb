<!-- Values of the chosen covariates: a row for each covariate, and a column for each profile. -->
<script lang="ts">
  import { untrack } from 'svelte'
  import Icon from '../common/Icon.svelte'
  import { call } from '../service/client.svelte.ts'
  import { formData } from './form-data.ts'
  import type { Options, Schema } from './schema.ts'
  import TypedInput from './TypedInput.svelte'

  interface Props {
    schema: Schema
    profiles: Options[]
    onChange: (profiles: Options[] | undefined) => void
  }
  let { schema, profiles, onChange }: Props = $props()
  const data = formData()
  // Project events bring equal copies of the entry, which must not ask for the levels again.
  const source = $derived(data.entry?.source ?? '')

  function isNumeric(covariate: string): boolean {
    return data.entry?.facts?.columns.some(({ name, type }) => name === covariate && type === 'number') ?? true
  }

  async function levelsOf(from: string, column: string): Promise<string[]> {
    const { values } = await call('columnValues', {
      source: from,
      reading: untrack(() => data.entry?.reading) ?? {},
      column,
    })
    return values
      .map(({ value }) => value)
      .filter(Boolean)
      .sort()
  }

  function valueOf(profile: Options, covariate: string): unknown {
    return Object.hasOwn(profile, covariate) ? profile[covariate] : undefined
  }

  function set(position: number, covariate: string, value: unknown): void {
    onChange(profiles.with(position, only({ ...profiles[position], [covariate]: value })))
  }

  /** Values of covariates that are no longer chosen cannot be seen, so they must not be sent. */
  function only(profile: Options): Options {
    return Object.fromEntries(
      Object.entries(profile).filter(([name, value]) => data.covariates.includes(name) && value !== undefined),
    )
  }

  $effect(() => {
    const isStale = profiles.some((profile) => Object.keys(profile).some((name) => !data.covariates.includes(name)))
    if (isStale) onChange(profiles.map(only))
  })
</script>

{#if profiles.length > 0 && data.covariates.length > 0}
  <div class="scroller">
    <table>
      <thead>
        <tr>
          <td></td>
          {#each profiles.keys() as position (position)}
            <th scope="col">
              <span>
                {position + 1}
                <button
                  type="button"
                  class="quiet square"
                  aria-label="Remove profile {position + 1}"
                  onclick={() => onChange(profiles.length > 1 ? profiles.toSpliced(position, 1) : undefined)}
                >
                  <Icon name="close" size={12} />
                </button>
              </span>
            </th>
          {/each}
        </tr>
      </thead>
      <tbody>
        {#each data.covariates as covariate (covariate)}
          {@const levels = isNumeric(covariate) ? undefined : levelsOf(source, covariate)}
          <tr>
            <th scope="row" class="truncate" title={covariate}>{covariate}</th>
            {#each profiles as profile, position (position)}
              {@const control = { 'aria-label': `${covariate}, profile ${position + 1}` }}
              {@const value = valueOf(profile, covariate)}
              <td>
                {#await levels then choices}
                  {#if choices}
                    <select
                      {...control}
                      value={value ?? ''}
                      onchange={(event) => set(position, covariate, event.currentTarget.value || undefined)}
                    >
                      <option value="">Typical</option>
                      {#each choices as choice (choice)}<option>{choice}</option>{/each}
                    </select>
                  {:else}
                    <TypedInput
                      schema={{ type: 'number' }}
                      {value}
                      placeholder="Typical"
                      {control}
                      onChange={(next) => set(position, covariate, next)}
                    />
                  {/if}
                {:catch}
                  <TypedInput
                    schema={{ type: 'string' }}
                    {value}
                    placeholder="Typical"
                    {control}
                    onChange={(next) => set(position, covariate, next)}
                  />
                {/await}
              </td>
            {/each}
          </tr>
        {/each}
      </tbody>
    </table>
  </div>
{/if}
<div>
  <button
    type="button"
    class="link"
    disabled={data.covariates.length === 0 || profiles.length >= (schema.maxItems ?? Infinity)}
    onclick={() => onChange([...profiles, { ...profiles.at(-1) }])}
  >
    Add a profile
  </button>
</div>

<style>
  .scroller {
    overflow-x: auto;
  }
  th,
  td {
    padding: 2px;
    border: 0;
    background: none;
  }
  th[scope='row'] {
    max-width: 88px;
    padding-right: var(--space-2);
  }
  th span {
    display: flex;
    align-items: center;
    justify-content: space-between;
    padding-left: var(--space-2);
  }
  td :global(:is(input, select)) {
    width: 100%;
    min-width: 76px;
  }
</style>
