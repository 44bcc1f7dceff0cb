<!-- Values of the chosen covariates: a row for each covariate, and a column for each profile. -->
<script lang="ts">
  import Icon from '../common/Icon.svelte'
  import { categoriesOf } from './categories.ts'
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
  const covariates = $derived(data.columnsOf('covariates'))
  // Project events bring equal copies of the entry, which must not ask for the levels again.
  const source = $derived(data.entry?.source ?? '')

  function isNumeric(covariate: string): boolean {
    return data.entry?.facts?.columns.some(({ name, type }) => name === covariate && type === 'number') ?? true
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
      Object.entries(profile).filter(([name, value]) => covariates.includes(name) && value !== undefined),
    )
  }

  $effect(() => {
    const isStale = profiles.some((profile) => Object.keys(profile).some((name) => !covariates.includes(name)))
    if (isStale) onChange(profiles.map(only))
  })
</script>

{#if profiles.length > 0 && covariates.length > 0}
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
        {#each covariates as covariate (covariate)}
          {@const levels = isNumeric(covariate) ? undefined : categoriesOf(data, source, covariate)}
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
    disabled={covariates.length === 0 || profiles.length >= (schema.maxItems ?? Infinity)}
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
