<!-- A label, its control, and beneath them help or what is wrong. The control spreads the attributes it is given. -->
<script lang="ts" module>
  export interface ControlAttributes {
    id?: string
    'aria-label'?: string
    'aria-describedby'?: string
    'aria-invalid'?: boolean
  }
</script>

<script lang="ts">
  import type { Snippet } from 'svelte'

  interface Props {
    label: string
    hint?: string
    problem?: string
    /** `beside` puts the label to the left, and `checkbox` to the right. */
    layout?: 'above' | 'beside' | 'checkbox'
    /** It holds several controls, each with a label of its own. */
    isGroup?: boolean
    children: Snippet<[ControlAttributes]>
  }
  let { label, hint, problem, layout = 'above', isGroup = false, children }: Props = $props()
  const id = $props.id()
  const note = $derived(problem ?? hint)
</script>

<div class="field {layout}" role={isGroup ? 'group' : undefined} aria-labelledby={isGroup ? `${id}-label` : undefined}>
  {#if isGroup}<span class="label" id="{id}-label">{label}</span>{:else}<label class="label" for={id}>
      {label}
    </label>{/if}
  <div class="control">
    {@render children({ id, 'aria-describedby': note && `${id}-note`, 'aria-invalid': problem !== undefined })}
  </div>
  {#if note}<p id="{id}-note" class="hint" class:problem aria-live="polite">{note}</p>{/if}
</div>

<style>
  .field {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    align-content: start;
    align-items: start;
    gap: var(--space-1) var(--space-2);
  }
  .label {
    font-weight: 500;
    overflow-wrap: anywhere;
  }
  .control {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: var(--space-1);
  }
  .beside {
    grid-template-columns: 122px minmax(0, 1fr);
  }
  .beside > .label {
    display: flex;
    align-items: center;
    min-height: var(--control);
    font-weight: 400;
    line-height: 1.15;
  }
  .checkbox {
    grid-template-columns: 15px minmax(0, 1fr);
  }
  .checkbox > .label {
    font-weight: 400;
  }
  .checkbox > .control {
    order: -1;
    padding-top: 2px;
  }
  p {
    grid-column: -2;
    overflow-wrap: anywhere;
  }
  .problem {
    color: var(--danger);
  }
</style>
