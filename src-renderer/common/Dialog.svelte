<!-- A modal form, open for as long as it is mounted. -->
<script lang="ts">
  import type { Snippet } from 'svelte'
  import { showModal } from './modal.ts'

  interface Props {
    title: string
    /** The label of the button that submits. */
    action: string
    isDangerous?: boolean
    canSubmit?: boolean
    width?: number
    onSubmit: () => void
    onClose: () => void
    children: Snippet
  }
  let { title, action, isDangerous, canSubmit = true, width = 440, onSubmit, onClose, children }: Props = $props()

  function submit(event: SubmitEvent): void {
    // A dialog may open from inside a form, and may hold a small form of its own.
    event.stopPropagation()
    if (event.target !== event.currentTarget) return
    event.preventDefault()
    onSubmit()
  }
</script>

<dialog {@attach showModal} aria-label={title} style:width="{width}px" onclose={onClose}>
  <form onsubmit={submit}>
    <h2>{title}</h2>
    {@render children()}
    <footer>
      <button type="button" onclick={onClose}>Cancel</button>
      <button class="primary" class:danger={isDangerous} disabled={!canSubmit}>{action}</button>
    </footer>
  </form>
</dialog>

<style>
  dialog {
    padding: var(--space-5);
    border: 1px solid var(--line);
    border-radius: calc(2 * var(--radius));
    background: var(--surface);
    color: inherit;
    box-shadow: var(--shadow);
    overflow-wrap: anywhere;
  }
  dialog::backdrop {
    background: color-mix(in srgb, black 40%, transparent);
  }
  form {
    display: flex;
    flex-direction: column;
    gap: var(--space-3);
  }
  footer {
    display: flex;
    justify-content: flex-end;
    gap: var(--space-2);
    margin-top: var(--space-2);
  }
</style>
