<script lang="ts">
  import Icon from '../common/Icon.svelte'
  import { showModal } from '../common/modal.ts'
  import Article from './Article.svelte'
  import Contents from './Contents.svelte'
  import { help } from './help.svelte.ts'
  import { search } from './search.ts'
  import SearchResults from './SearchResults.svelte'

  let query = $state('')
  let searchBox: HTMLInputElement | undefined = $state()
  const hits = $derived(search(query))

  function onKey(event: KeyboardEvent): void {
    const { key, altKey, ctrlKey, metaKey, target } = event
    const isTyping = target === searchBox
    if ((key === '/' && !isTyping) || (key === 'f' && (ctrlKey || metaKey))) searchBox?.select()
    else if (key === 'ArrowLeft' && altKey && !isTyping) help.back()
    else if (key === 'Enter' && isTyping && hits.length > 0) help.go({ path: hits[0].path, anchor: hits[0].anchor })
    else return
    event.preventDefault()
  }
</script>

<dialog {@attach showModal} aria-label="Help" onclose={() => (help.isOpen = false)} onkeydown={onKey}>
  <div class="bar">
    <h2>Help</h2>
    <button class="quiet" title="Back (Alt+←)" disabled={help.visits.length === 1} onclick={() => help.back()}>
      <Icon name="undo" />Back
    </button>
    <button class="quiet square" aria-label="Close the help" title="Close (Esc)" onclick={() => (help.isOpen = false)}>
      <Icon name="close" />
    </button>
  </div>
  <div class="panes">
    <div class="side">
      <input
        bind:this={searchBox}
        bind:value={query}
        type="search"
        aria-label="Search the manual"
        placeholder="Search the manual ( / )"
        spellcheck="false"
      />
      <div class="links">
        {#if query.trim()}<SearchResults {hits} />{:else}<Contents />{/if}
      </div>
    </div>
    {#key help.current}<Article />{/key}
  </div>
</dialog>

<style>
  dialog {
    width: min(1240px, 100vw - var(--space-6));
    max-width: none;
    height: calc(100vh - var(--space-6));
    max-height: none;
    padding: 0;
    overflow: hidden;
    border: 1px solid var(--line);
    border-radius: calc(2 * var(--radius));
    background: var(--surface);
    color: inherit;
    box-shadow: var(--shadow);
    white-space: normal;
  }
  dialog[open] {
    display: flex;
    flex-direction: column;
  }
  dialog::backdrop {
    background: color-mix(in srgb, black 40%, transparent);
  }
  .bar {
    display: flex;
    align-items: center;
    gap: var(--space-2);
    padding: var(--space-2) var(--space-2) var(--space-2) var(--space-4);
    border-bottom: 1px solid var(--line);
  }
  h2 {
    flex: 1;
  }
  .panes {
    display: flex;
    flex: 1;
    min-height: 0;
  }
  .side {
    display: flex;
    flex: none;
    flex-direction: column;
    width: 290px;
    border-right: 1px solid var(--line);
    background: var(--page);
  }
  input {
    flex: none;
    margin: var(--space-3) var(--space-3) var(--space-1);
  }
  .links {
    padding: var(--space-1) var(--space-2) var(--space-4);
    overflow-y: auto;
  }
  .links :global {
    ul {
      margin: 0;
      list-style: none;
    }
    nav > ul {
      padding: 0;
    }
    a {
      display: block;
      padding: var(--space-1) var(--space-2);
      border-radius: var(--radius);
      color: inherit;
      text-decoration: none;
    }
    a:hover {
      background: var(--surface-hover);
    }
    a[aria-current] {
      background: var(--accent-wash);
      color: var(--accent);
      font-weight: 550;
    }
  }
</style>
