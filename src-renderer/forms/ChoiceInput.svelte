<!-- A list of words. In a union such as number-or-word, the last entries open a control for a value. -->
<script lang="ts">
  import type { TimeScale } from '../../src-main/contract/dataset.ts'
  import type { ControlAttributes } from '../common/Field.svelte'
  import { branchOf, labelOf, type Schema, shapeOf, type Word } from './schema.ts'
  import ValueInput from './ValueInput.svelte'

  interface Props {
    schema: Schema
    words: Word[]
    others: Schema[]
    value: unknown
    scale?: TimeScale
    control: ControlAttributes
    onChange: (value: unknown) => void
  }
  let { schema, words, others, value, scale, control, onChange }: Props = $props()

  /** The value of a branch that was chosen and is still empty. It fails every check, so it is never sent. */
  const EMPTY = ''
  const BRANCH_LABELS: Record<string, string> = { number: 'A number…', list: 'A list…', time: 'A time…' }

  let opened = $state(-1)
  const current = $derived(value === undefined ? schema.default : value)
  const word = $derived(words.indexOf(current as Word))
  const branch = $derived(word >= 0 ? -1 : current === EMPTY ? opened : branchOf(current, others))

  function choose(position: number): void {
    opened = position - words.length
    onChange(opened >= 0 ? EMPTY : words[position])
  }
</script>

<select
  {...control}
  aria-invalid={branch < 0 && control['aria-invalid']}
  value={branch >= 0 ? words.length + branch : word}
  onchange={(event) => choose(Number(event.currentTarget.value))}
>
  {#if schema.default === undefined}<option value={-1}>{schema.placeholder ?? 'Not set'}</option>{/if}
  {#each words as each, position (position)}<option value={position}>{labelOf(each, schema)}</option>{/each}
  {#each others as other, position (position)}
    <option value={words.length + position}>{other.title ?? BRANCH_LABELS[shapeOf(other).kind] ?? 'A value…'}</option>
  {/each}
</select>
{#if branch >= 0}
  <ValueInput
    schema={others[branch]}
    value={current === EMPTY ? undefined : current}
    {scale}
    control={{ ...control, id: undefined, 'aria-label': `${schema.title ?? control['aria-label']}: value` }}
    onChange={(next) => {
      opened = branch
      onChange(next ?? EMPTY)
    }}
  />
{/if}
