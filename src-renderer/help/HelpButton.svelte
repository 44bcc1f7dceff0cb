<!-- The way into the help. The manual itself is fetched when it is first asked for. -->
<script lang="ts">
  import Icon from '../common/Icon.svelte'
  import { workspace } from '../shell/workspace.svelte.ts'
  import { help, openHelp } from './help.svelte.ts'

  // A file dropped on the help, as the tutorials invite, would otherwise open unseen behind it.
  $effect(() => {
    if (workspace.importing) help.isOpen = false
  })

  function onKey(event: KeyboardEvent): void {
    if (event.key !== 'F1') return
    event.preventDefault()
    openHelp()
  }

  function load(): Promise<typeof import('./HelpDialog.svelte') | undefined> {
    return import('./HelpDialog.svelte').catch(() => {
      help.isOpen = false
      workspace.message = { level: 'error', text: 'The help could not be loaded. Start Whenabouts again.' }
      return undefined
    })
  }
</script>

<svelte:window onkeydown={onKey} />

<button class="quiet" title="The manual (F1)" aria-haspopup="dialog" onclick={() => openHelp()}>
  <Icon name="question" />Help
</button>
{#if help.isOpen}
  {#await load() then loaded}
    {#if loaded}<loaded.default />{/if}
  {/await}
{/if}
