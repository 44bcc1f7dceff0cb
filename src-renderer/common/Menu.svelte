<!-- A button that opens a list of commands, or of choices when its items say whether they are checked. -->
<script lang="ts">
  import type { Snippet } from 'svelte'
  import Icon from './Icon.svelte'

  interface Props {
    label: string
    items: { label: string; detail?: string; isChecked?: boolean; choose: () => void }[]
    children: Snippet
  }
  let { label, items, children }: Props = $props()
  let isOpen = $state(false)
  let opener: HTMLButtonElement | undefined = $state()

  function close(): void {
    opener?.focus()
    isOpen = false
  }

  function move(event: KeyboardEvent & { currentTarget: HTMLElement }): void {
    const buttons = [...event.currentTarget.querySelectorAll('button')]
    const from = buttons.findIndex((button) => button === document.activeElement)
    const to = { ArrowUp: from - 1, ArrowDown: from + 1, Home: 0, End: -1 }[event.key]
    if (event.key === 'Escape') close()
    if (to === undefined) return
    event.preventDefault()
    buttons.at(to % buttons.length)?.focus()
  }
</script>

<div class="menu" onfocusout={(event) => (isOpen &&= event.currentTarget.contains(event.relatedTarget as Node | null))}>
  <button
    bind:this={opener}
    class="quiet"
    aria-label={label}
    title={label}
    aria-haspopup="menu"
    aria-expanded={isOpen}
    disabled={items.length === 0}
    onclick={() => (isOpen = !isOpen)}
  >
    {@render children()}
  </button>
  {#if isOpen}
    <div
      class="popup"
      role="menu"
      aria-label={label}
      tabindex="-1"
      onkeydown={move}
      {@attach (menu) => menu.querySelector('button')?.focus()}
    >
      {#each items as item, index (index)}
        <button
          class="quiet"
          role={item.isChecked === undefined ? 'menuitem' : 'menuitemradio'}
          aria-checked={item.isChecked}
          tabindex="-1"
          title={item.detail}
          onclick={() => {
            item.choose()
            close()
          }}
        >
          <span class="words">
            <span class="truncate">{item.label}</span>
            {#if item.detail}<span class="hint truncate">{item.detail}</span>{/if}
          </span>
          {#if item.isChecked}<Icon name="check" />{/if}
        </button>
      {/each}
    </div>
  {/if}
</div>

<style>
  .menu {
    position: relative;
    display: flex;
  }
  [role='menu'] {
    position: absolute;
    top: calc(100% + var(--space-1));
    right: 0;
    z-index: 2600;
    display: flex;
    flex-direction: column;
    width: max-content;
    min-width: 160px;
    max-width: 380px;
    max-height: 80vh;
    padding: var(--space-1);
    overflow-y: auto;
  }
  [role='menu'] button {
    flex: none;
    padding: var(--space-1) var(--space-2);
    font-weight: 400;
    text-align: left;
    outline-offset: -2px;
  }
  .words {
    display: grid;
    flex: 1;
  }
</style>
