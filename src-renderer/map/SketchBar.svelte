<script lang="ts">
  interface Props {
    /** What is being drawn. */
    subject: string
    corners: number
    fault?: string
    onUndo: () => void
    onFinish: () => void
    onCancel: () => void
  }
  let { subject, corners, fault, onUndo, onFinish, onCancel }: Props = $props()
</script>

<div role="group" aria-label="Drawing the {subject}">
  <p role="status">{fault ?? 'Add more corners, or click the first to finish.'}</p>
  <button type="button" disabled={corners === 0} title="Backspace" onclick={onUndo}>Undo</button>
  <button type="button" title="Escape" onclick={onCancel}>Cancel</button>
  <button type="button" class="primary" disabled={Boolean(fault)} title="Enter" onclick={onFinish}>Finish</button>
</div>

<style>
  div {
    --control: 26px;
    display: flex;
    /* Room for two lines, so that a longer message does not move the map under the pointer. */
    min-height: 44px;
    align-items: center;
    gap: var(--space-1);
    padding: var(--space-1) var(--space-3);
    background: var(--accent-wash);
    font-size: var(--text-sm);
  }
  p {
    flex: 1;
  }
</style>
