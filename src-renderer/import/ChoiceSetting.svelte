<!-- A setting chosen from a list. Until the analyst chooses, it shows what was decided from the data. -->
<script lang="ts">
  import Field from '../common/Field.svelte'
  import { CHOICES, type ChoiceSetting } from './choices.ts'
  import type { ImportSession } from './session.svelte.ts'

  interface Props {
    session: ImportSession
    setting: ChoiceSetting | 'sheet' | 'layer'
    label: string
    /** What holds when nothing is chosen, for a setting that is not decided from the data. */
    usual?: string
  }
  let { session, setting, label, usual }: Props = $props()

  const value = $derived(session.effective[setting] ?? usual)
  const listed: readonly (readonly [string, string])[] = $derived(
    setting === 'sheet' || setting === 'layer'
      ? (session.preview?.[`${setting}s`] ?? []).map((name) => [name, name] as const)
      : CHOICES[setting],
  )
  const choices = $derived(
    value === undefined || listed.some(([each]) => each === value) ? listed : [[value, value], ...listed],
  )
  /** While it is being asked, the preview's value is a stand-in, and choosing the same one must count as an answer. */
  const isAsked = $derived(session.preview?.questions.some((question) => question.setting === setting))
</script>

<div data-setting={setting}>
  <Field {label} layout="beside">
    {#snippet children(control)}
      <select
        {...control}
        value={(isAsked ? session.reading[setting] : value) ?? ''}
        onchange={(event) => session.change({ [setting]: event.currentTarget.value || undefined })}
      >
        {#if !usual}<option value="">{isAsked ? 'Choose…' : 'From the data'}</option>{/if}
        {#each choices as [each, words] (each)}<option value={each}>{words}</option>{/each}
      </select>
    {/snippet}
  </Field>
</div>
