<!-- The study window of an analysis that has no data to bring one: a rectangle, or polygons from a file. -->
<script lang="ts">
  import Field from '../common/Field.svelte'
  import WindowFile from '../import/WindowFile.svelte'
  import type { Draft } from './draft.svelte.ts'
  import OptionFields from './OptionFields.svelte'
  import { WINDOW_FORM } from './window-form.ts'

  let { draft }: { draft: Draft } = $props()
</script>

{#if draft.polygon}
  <Field label="Study window" isGroup><span class="truncate">{draft.polygon.name}</span></Field>
{:else}
  <OptionFields schema={WINDOW_FORM} values={draft.rectangle} onChange={(values) => (draft.rectangle = values)} />
{/if}
<div>
  <WindowFile onRead={(window) => draft.setWindow(window)} />
  {#if draft.polygon}<button type="button" onclick={() => (draft.polygon = undefined)}>A rectangle</button>{/if}
</div>

<style>
  div {
    display: grid;
    grid-template-columns: 1fr 1fr;
    gap: var(--space-2);
  }
</style>
