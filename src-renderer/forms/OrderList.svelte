<!-- Texts in an order that buttons change. -->
<script lang="ts">
  import { tick } from 'svelte'
  import Icon from '../common/Icon.svelte'

  let { items, onChange }: { items: string[]; onChange: (items: string[]) => void } = $props()

  async function move(button: HTMLButtonElement, from: number, to: number): Promise<void> {
    if (to < 0 || to >= items.length) return
    onChange(items.with(from, items[to]).with(to, items[from]))
    // Moving an element takes the focus from it.
    await tick()
    button.focus()
  }
</script>

<ol>
  {#each items as item, position (item)}
    <li>
      <span class="hint">{position + 1}</span>
      <span class="truncate" title={item}>{item}</span>
      {#each [-1, 1] as step (step)}
        <button
          type="button"
          class="quiet square"
          aria-label="Move {item} {step < 0 ? 'earlier' : 'later'}"
          aria-disabled={items[position + step] === undefined}
          onclick={(event) => move(event.currentTarget, position, position + step)}
        >
          <Icon name={step < 0 ? 'up' : 'lower'} size={12} />
        </button>
      {/each}
    </li>
  {/each}
</ol>

<style>
  ol {
    max-height: 176px;
    margin: 0;
    padding: 0;
    overflow-y: auto;
    border: 1px solid var(--line);
    border-radius: var(--radius);
    background: var(--surface);
  }
  li {
    display: flex;
    align-items: center;
    gap: var(--space-1);
    padding-left: var(--space-2);
  }
  .truncate {
    flex: 1;
    padding-left: var(--space-1);
  }
  [aria-disabled='true'] {
    opacity: 0.35;
  }
</style>
