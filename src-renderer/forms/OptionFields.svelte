<!-- A field for each property of an object's schema. -->
<script lang="ts">
  import type { TimeScale } from '../../src-main/contract/dataset.ts'
  import Field from '../common/Field.svelte'
  import { propertyProblem } from './problems.ts'
  import { isTyped, type Options, type Schema, shapeOf, shownProperties } from './schema.ts'
  import ValueInput from './ValueInput.svelte'

  interface Props {
    schema: Schema
    values: Options
    scale?: TimeScale
    /** Only the advanced properties, or only the rest. Left out, all are shown. */
    advanced?: boolean
    onChange: (values: Options) => void
  }
  let { schema, values, scale, advanced, onChange }: Props = $props()
  const properties = $derived(
    shownProperties(schema, values).filter(
      (each) => advanced === undefined || advanced === Boolean(each.schema.advanced),
    ),
  )

  function hintOf(field: Schema): string {
    const { kind } = shapeOf(field)
    const commas = kind === 'list' && isTyped(field) && 'Separate values with commas.'
    const empty =
      (kind === 'tuple' || (kind === 'list' && !isTyped(field))) &&
      field.input !== 'order' &&
      field.placeholder &&
      `If empty: ${field.placeholder.replace(/^[A-Z](?![A-Z])/, (first) => first.toLowerCase())}.`
    return [field.description, commas, empty].filter(Boolean).join(' ')
  }
</script>

{#each properties as property (property.name)}
  {@const { name, schema: field } = property}
  {@const { kind } = shapeOf(field)}
  <Field
    label={field.title ?? name}
    hint={hintOf(field) || undefined}
    problem={propertyProblem(property, values, scale)}
    layout={kind === 'boolean' ? 'checkbox' : 'above'}
    isGroup={!isTyped(field) && kind !== 'boolean' && kind !== 'choice'}
  >
    {#snippet children(control)}
      <ValueInput
        schema={field}
        value={values[name]}
        {scale}
        {control}
        onChange={(value) => onChange({ ...values, [name]: value })}
      />
    {/snippet}
  </Field>
{/each}
