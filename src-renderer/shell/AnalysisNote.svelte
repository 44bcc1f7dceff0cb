<!-- The analyst's note on an analysis. It is saved when the field is left, or with Ctrl+Enter; Escape abandons it. -->
<script lang="ts">
  import { onMount, tick } from 'svelte'
  import type { AnalysisEntry } from '../../src-main/contract/api.ts'
  import { MAX_NOTE_LENGTH } from '../../src-main/contract/calls/keeping.ts'
  import Icon from '../common/Icon.svelte'
  import { annotate } from './actions.ts'
  import { workspace } from './workspace.svelte.ts'

  let { analysis }: { analysis: AnalysisEntry } = $props()
  /** Absent unless the note is being edited. */
  let draft = $state<string>()
  let opener: HTMLButtonElement | undefined = $state()

  /** A note that could not be saved stays in its field. */
  async function save(): Promise<void> {
    if (draft !== undefined && (await annotate(analysis, draft))) draft = undefined
  }

  // A result that is replaced while its note is being written takes this field with it.
  onMount(() => {
    const [entry, key] = [analysis, workspace.project?.key]
    return () => {
      if (draft !== undefined && workspace.project?.key === key) void annotate(entry, draft)
    }
  })

  async function onKey(event: KeyboardEvent): Promise<void> {
    if (event.key === 'Escape') draft = undefined
    else if (event.key === 'Enter' && (event.ctrlKey || event.metaKey)) await save()
    else return
    await tick()
    opener?.focus()
  }
</script>

<div class="note">
  {#if draft !== undefined}
    <textarea
      aria-label="Note"
      rows="3"
      maxlength={MAX_NOTE_LENGTH}
      placeholder="Why you ran this, or what you make of it"
      bind:value={draft}
      onblur={save}
      onkeydown={onKey}
      {@attach (field) => field.focus()}></textarea>
  {:else}
    {#if analysis.note}
      <!-- svelte-ignore a11y_no_noninteractive_tabindex (a long note scrolls) -->
      <p role="note" tabindex="0">{analysis.note}</p>
    {/if}
    <button bind:this={opener} class="link" onclick={() => (draft = analysis.note ?? '')}>
      <Icon name="pencil" size={13} />{analysis.note ? 'Edit note' : 'Add a note'}
    </button>
  {/if}
</div>

<style>
  .note {
    display: flex;
    flex: none;
    align-items: flex-start;
    gap: var(--space-3);
  }
  textarea {
    flex: 1;
    resize: vertical;
  }
  p {
    max-height: 4lh;
    padding-left: var(--space-2);
    overflow-y: auto;
    border-left: 2px solid var(--line-strong);
    overflow-wrap: anywhere;
    white-space: pre-wrap;
  }
  button {
    flex: none;
    gap: var(--space-1);
    font-size: var(--text-sm);
    line-height: calc(1.45 * var(--text-md));
  }
</style>
