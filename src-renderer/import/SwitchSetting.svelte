<script lang="ts">
  import Field from '../common/Field.svelte'
  import type { ImportSession } from './session.svelte.ts'

  interface Props {
    session: ImportSession
    setting: 'ignoreOffset' | 'keepFarDates' | 'swapAxes'
    label: string
    hint?: string
  }
  let { session, setting, label, hint }: Props = $props()
</script>

<div data-setting={setting}>
  <Field {label} {hint} layout="checkbox">
    {#snippet children(control)}
      <input
        {...control}
        type="checkbox"
        checked={session.effective[setting] ?? false}
        onchange={(event) => session.change({ [setting]: event.currentTarget.checked })}
      />
    {/snippet}
  </Field>
</div>
