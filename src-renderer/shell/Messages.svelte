<!-- What concerns the whole window: a lost connection, a failure, or work in hand. -->
<script lang="ts">
  import Callout from '../common/Callout.svelte'
  import Icon from '../common/Icon.svelte'
  import Spinner from '../common/Spinner.svelte'
  import { connection } from '../service/client.svelte.ts'
  import { workspace } from './workspace.svelte.ts'

  const INFO_SHOWN_MS = 5000
  const { message, activity } = $derived(workspace)

  $effect(() => {
    if (message?.level !== 'info') return
    const timer = setTimeout(() => (workspace.message = undefined), INFO_SHOWN_MS)
    return () => clearTimeout(timer)
  })
</script>

<div class="messages">
  {#if connection.isLost}
    <Callout level="error">
      <strong>The connection to Whenabouts is lost.</strong>
      Your finished work is saved. If the program has stopped, start it again and open the new address that it prints.
    </Callout>
  {/if}
  {#if message}
    <Callout level={message.level}>
      {message.text}
      {#snippet action()}
        <button class="link" aria-label="Dismiss" onclick={() => (workspace.message = undefined)}>
          <Icon name="close" />
        </button>
      {/snippet}
    </Callout>
  {/if}
  {#if activity}<p role="status"><Spinner />{activity}…</p>{/if}
</div>

<style>
  .messages {
    position: fixed;
    top: 56px;
    left: 50%;
    z-index: 2500;
    display: grid;
    gap: var(--space-2);
    width: max-content;
    max-width: 560px;
    translate: -50%;
  }
  .messages > :global(*) {
    outline: 1px solid var(--line);
    box-shadow: var(--shadow);
  }
  p {
    display: flex;
    align-items: center;
    gap: var(--space-2);
    padding: var(--space-2) var(--space-3);
    border-radius: var(--radius);
    background: var(--surface);
  }
  button {
    color: var(--ink-soft);
  }
</style>
