<!-- One message that must be seen, with what can be done about it. -->
<script lang="ts">
  import type { Snippet } from 'svelte'
  import Icon from './Icon.svelte'

  interface Props {
    level: 'info' | 'warning' | 'error'
    children: Snippet
    action?: Snippet
  }
  let { level, children, action }: Props = $props()
</script>

<div class={level} role={level === 'error' ? 'alert' : 'status'}>
  <span><Icon name={level} /></span>
  <p>{@render children()}</p>
  {@render action?.()}
</div>

<style>
  div {
    display: flex;
    flex: none;
    align-items: flex-start;
    gap: var(--space-2);
    padding: var(--space-2) var(--space-3) var(--space-2) var(--space-2);
    border-radius: var(--radius);
    background: var(--accent-wash);
    --tone: var(--accent);
  }
  .warning {
    background: var(--warning-wash);
    --tone: var(--warning);
  }
  .error {
    background: var(--danger-wash);
    --tone: var(--danger);
  }
  span {
    display: flex;
    padding-top: 1px;
    color: var(--tone);
  }
  p {
    flex: 1;
    min-width: 0;
    overflow-wrap: anywhere;
  }
</style>
