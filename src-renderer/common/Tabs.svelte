<!-- A row of tabs. The caller shows the panel for `selected`, in an element with the role `tabpanel`. -->
<script lang="ts" generics="Id extends string">
  interface Props {
    /** What the tabs choose between, for screen readers. */
    label: string
    tabs: { id: Id; label: string; count?: number }[]
    selected: Id
  }
  let { label, tabs, selected = $bindable() }: Props = $props()
  const buttons: HTMLButtonElement[] = $state([])

  function move(event: KeyboardEvent, from: number): void {
    const to = { ArrowLeft: from - 1, ArrowRight: from + 1, Home: 0, End: -1 }[event.key]
    if (to === undefined) return
    event.preventDefault()
    const index = (to + tabs.length) % tabs.length
    selected = tabs[index].id
    buttons[index].focus()
  }
</script>

<div role="tablist" aria-label={label}>
  {#each tabs as tab, index (tab.id)}
    <button
      bind:this={buttons[index]}
      type="button"
      role="tab"
      aria-selected={tab.id === selected}
      tabindex={tab.id === selected ? 0 : -1}
      onclick={() => (selected = tab.id)}
      onkeydown={(event) => move(event, index)}
    >
      {tab.label}
      {#if tab.count}<span class="badge">{tab.count}</span>{/if}
    </button>
  {/each}
</div>

<style>
  div {
    display: flex;
    flex: none;
    gap: var(--space-4);
    padding: 0 var(--tabs-inset, 0);
    box-shadow: inset 0 -1px var(--line);
  }
  button {
    min-height: 36px;
    padding: 2px 2px 0;
    border: 0;
    border-bottom: 2px solid transparent;
    border-radius: 0;
    background: none;
    color: var(--ink-soft);
    outline-offset: -2px;
    white-space: nowrap;
  }
  button:hover,
  [aria-selected='true'] {
    color: var(--ink);
  }
  [aria-selected='true'] {
    border-bottom-color: var(--accent);
  }
</style>
