<!-- The control for one value, whatever its schema. -->
<script lang="ts">
  import type { TimeScale } from '../../src-main/contract/dataset.ts'
  import Checklist from '../common/Checklist.svelte'
  import type { ControlAttributes } from '../common/Field.svelte'
  import Icon from '../common/Icon.svelte'
  import CategoryInput from './CategoryInput.svelte'
  import ChoiceInput from './ChoiceInput.svelte'
  import ColumnChoices from './ColumnChoices.svelte'
  import OptionFields from './OptionFields.svelte'
  import PlacePicker from './PlacePicker.svelte'
  import ProfilesTable from './ProfilesTable.svelte'
  import { isTyped, labelOf, type Options, type Schema, shapeOf } from './schema.ts'
  import { textOfValue } from './typed-text.ts'
  import TypedInput from './TypedInput.svelte'
  import ValueInput from './ValueInput.svelte'

  interface Props {
    schema: Schema
    value: unknown
    scale?: TimeScale
    control: ControlAttributes
    onChange: (value: unknown) => void
  }
  let { schema, value, scale, control, onChange }: Props = $props()

  const TIME_PLACEHOLDERS = { 'date-time': 'YYYY-MM-DD', clock: 'Hour, 0 to 24', year: 'Year', number: undefined }
  const shape = $derived(shapeOf(schema))
  const itemShape = $derived(shape.kind === 'list' ? shapeOf(shape.item) : undefined)
  const items = $derived(Array.isArray(value) ? value : [])
  const placeholder = $derived(
    schema.placeholder ??
      (textOfValue(schema.default) || (shape.kind === 'time' ? scale && TIME_PLACEHOLDERS[scale] : undefined)),
  )

  function itemControl(label: string): ControlAttributes {
    return { ...control, id: undefined, 'aria-label': `${schema.title ?? control['aria-label']}: ${label}` }
  }

  /** A value whose every box is cleared is not set. */
  function unlessEmpty(parts: object): object | undefined {
    return Object.values(parts).some((part) => part !== undefined) ? parts : undefined
  }

  function setItem(length: number, position: number, item: unknown): void {
    const next = Array.from({ length }, (_, i) => (i === position ? item : items[i]))
    onChange(shape.kind === 'tuple' ? unlessEmpty(next) : next)
  }
</script>

{#if schema.input === 'profiles'}
  <ProfilesTable {schema} profiles={items} {onChange} />
{:else if schema.input === 'category' || schema.input === 'order'}
  <CategoryInput {schema} {value} {control} {onChange} />
{:else if schema.input === 'eachColumn' && shape.kind === 'list'}
  <ColumnChoices {schema} item={shape.item} chosen={items} {onChange} />
{:else if isTyped(schema)}
  <TypedInput {schema} {value} {placeholder} {control} {onChange} />
{:else if shape.kind === 'boolean'}
  <input
    {...control}
    type="checkbox"
    checked={Boolean(value ?? schema.default)}
    onchange={(event) => onChange(event.currentTarget.checked)}
  />
{:else if shape.kind === 'choice'}
  <ChoiceInput {schema} words={shape.words} others={shape.others} {value} {scale} {control} {onChange} />
{:else if shape.kind === 'tuple'}
  {@const { length } = shape.items}
  <div class="tuple">
    {#each shape.items as item, position (position)}
      {@const isRange = length === 2 && item.input === 'time'}
      {@const label = item.title ?? (isRange ? ['from', 'to'][position] : `value ${position + 1}`)}
      <div class="item">
        {#if item.title || isRange}<span class="hint caption" aria-hidden="true">{label}</span>{/if}
        <ValueInput
          schema={item}
          value={items[position]}
          {scale}
          control={itemControl(label)}
          onChange={(next) => setItem(length, position, next)}
        />
      </div>
    {/each}
  </div>
{:else if shape.kind === 'list' && itemShape?.kind === 'choice' && itemShape.others.length === 0}
  <Checklist
    choices={itemShape.words.map((word) => ({ value: word, label: labelOf(word, shape.item) }))}
    chosen={items}
    {onChange}
  />
{:else if shape.kind === 'list'}
  {#each items as item, position (position)}
    <div class="entry">
      <div class="item">
        <ValueInput
          schema={shape.item}
          value={item}
          {scale}
          control={itemControl(`entry ${position + 1}`)}
          onChange={(next) => setItem(items.length, position, next)}
        />
      </div>
      <button
        type="button"
        class="quiet square"
        aria-label="Remove entry {position + 1}"
        onclick={() => onChange(items.length > 1 ? items.toSpliced(position, 1) : undefined)}
      >
        <Icon name="close" size={14} />
      </button>
    </div>
  {/each}
  <div class="actions">
    <button type="button" class="link" onclick={() => onChange([...items, undefined])}>Add an entry</button>
    {#if schema.input === 'places'}
      <PlacePicker
        title={schema.title ?? 'Places'}
        onPicked={(places) => onChange([...items.filter(Boolean), ...places])}
      />
    {/if}
  </div>
{:else}
  <div class="nested">
    <OptionFields
      schema={value ? schema : { ...schema, required: [] }}
      values={(value ?? {}) as Options}
      {scale}
      onChange={(next) => onChange(unlessEmpty(next))}
    />
  </div>
{/if}

<style>
  .tuple {
    display: grid;
    grid-template-columns: 1fr 1fr;
    gap: var(--space-1) var(--space-2);
  }
  .actions {
    display: flex;
    gap: var(--space-4);
  }
  .entry {
    display: flex;
    gap: var(--space-1);
  }
  .item,
  .nested {
    display: grid;
    flex: 1;
    grid-template-columns: minmax(0, 1fr);
    gap: 2px;
  }
  .caption::first-letter {
    text-transform: uppercase;
  }
  .nested {
    gap: var(--space-3);
    padding-left: var(--space-3);
    border-left: 1px solid var(--line);
  }
</style>
