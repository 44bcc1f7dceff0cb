<!-- A box for a number, a time, text or a list of them. It keeps what was typed for as long as that means `value`. -->
<script lang="ts">
  import type { ControlAttributes } from '../common/Field.svelte'
  import type { Schema } from './schema.ts'
  import { textOfValue, valueOfText } from './typed-text.ts'

  interface Props {
    schema: Schema
    value: unknown
    placeholder?: string
    control: ControlAttributes
    onChange: (value: unknown) => void
  }
  let { schema, value, placeholder, control, onChange }: Props = $props()
  let typed = $state('')
  const text = $derived(textOfValue(valueOfText(schema, typed)) === textOfValue(value) ? typed : textOfValue(value))

  function type(next: string): void {
    typed = next
    onChange(valueOfText(schema, next))
  }
</script>

<input
  {...control}
  type="text"
  autocomplete="off"
  spellcheck="false"
  {placeholder}
  value={text}
  oninput={(event) => type(event.currentTarget.value)}
/>
