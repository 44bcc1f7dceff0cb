<!-- A setting that is typed. The file is read again on Enter, or on leaving the box. -->
<script lang="ts">
  import type { Reading } from '../../src-main/contract/reading.ts'
  import Field from '../common/Field.svelte'
  import type { ImportSession } from './session.svelte.ts'

  interface Props {
    session: ImportSession
    setting: 'sheet' | 'layer' | 'headerRow' | 'missing' | 'from' | 'to' | 'timeUnit'
    label: string
    placeholder?: string
  }
  let { session, setting, label, placeholder }: Props = $props()
  let problem: string | undefined = $state()
  const text = $derived([session.effective[setting] ?? []].flat().join('; '))

  function changeOf(typed: string): Reading {
    if (typed === '') return { [setting]: undefined }
    if (setting === 'missing')
      return {
        missing: typed
          .split(/;|,\s/)
          .map((part) => part.trim())
          .filter(Boolean),
      }
    return { [setting]: setting === 'headerRow' ? Number(typed) : typed }
  }

  function commit(typed: string): void {
    problem = setting === 'headerRow' && !/^\d*$/.test(typed) ? 'Enter a row number, or 0 for no headings.' : undefined
    if (!problem) session.change(changeOf(typed))
  }
</script>

<div data-setting={setting}>
  <Field {label} {problem} layout="beside">
    {#snippet children(control)}
      <input
        {...control}
        type="text"
        autocomplete="off"
        spellcheck="false"
        {placeholder}
        value={text}
        onchange={(event) => commit(event.currentTarget.value.trim())}
      />
    {/snippet}
  </Field>
</div>
