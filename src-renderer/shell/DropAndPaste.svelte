<!-- Takes files dropped, and files or tables pasted, anywhere in the window. -->
<script lang="ts">
  import Icon from '../common/Icon.svelte'
  import { pastedTable } from '../service/files.ts'
  import { receive } from './actions.ts'
  import { workspace } from './workspace.svelte.ts'

  /** Each element that the pointer crosses sends an enter before the last one's leave. */
  let depth = $state(0)

  function carriesFiles(event: DragEvent): boolean {
    return event.dataTransfer?.types.includes('Files') ?? false
  }

  function drop(event: DragEvent): void {
    if (!carriesFiles(event)) return
    event.preventDefault()
    depth = 0
    workspace.dialog = undefined
    receive([...(event.dataTransfer?.files ?? [])])
  }

  function paste({ target, clipboardData }: ClipboardEvent): void {
    const isTyping = target instanceof Element && target.closest('textarea, input:read-write, dialog')
    if (isTyping || !clipboardData) return
    // Spreadsheets put a picture of the cells beside their text.
    const files = [...clipboardData.files].filter(({ type }) => !type.startsWith('image/'))
    const text = clipboardData.getData('text/plain')
    if (files.length > 0) receive(files)
    else if (/[\r\n]/.test(text.trim())) receive(pastedTable(text))
    else workspace.message = { level: 'info', text: 'The clipboard holds no table. Copy the rows with their headings.' }
  }
</script>

<svelte:window
  ondragenter={(event) => carriesFiles(event) && depth++}
  ondragleave={(event) => carriesFiles(event) && (depth = Math.max(0, depth - 1))}
  ondragover={(event) => carriesFiles(event) && event.preventDefault()}
  ondrop={drop}
  onpaste={paste}
/>

{#if depth > 0}
  <div><Icon name="upload" size={32} />Drop to open</div>
{/if}

<style>
  div {
    position: fixed;
    inset: var(--space-2);
    z-index: 3000;
    display: flex;
    flex-direction: column;
    align-items: center;
    justify-content: center;
    gap: var(--space-3);
    border: 2px dashed var(--accent);
    border-radius: calc(2 * var(--radius));
    background: color-mix(in srgb, var(--accent-wash) 92%, transparent);
    color: var(--accent);
    font-size: var(--text-xl);
    font-weight: 600;
    pointer-events: none;
  }
</style>
