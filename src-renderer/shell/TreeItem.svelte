<!-- One line of the project's list: a dataset, an analysis or a job, with what can be done to it. -->
<script lang="ts">
  import type { Snippet } from 'svelte'
  import Icon from '../common/Icon.svelte'
  import type { IconName } from '../common/icons.ts'

  interface Props {
    name: string
    icon: IconName
    isSelected: boolean
    onSelect: () => void
    /** One with a `key` is also done by that key, and shows only when the line is pointed at or has the focus. */
    actions?: { verb: string; icon: IconName; key?: string; run: () => void }[]
    children: Snippet
  }
  let { name, icon, isSelected, onSelect, actions = [], children }: Props = $props()

  function onKey(event: KeyboardEvent): void {
    const action = actions.find(({ key }) => key === event.key)
    if (!action) return
    event.preventDefault()
    action.run()
  }
</script>

<div class:isSelected>
  <button class="item" aria-current={isSelected} title={name} onclick={onSelect} onkeydown={onKey}>
    <span class="icon" class:danger={icon === 'error'}><Icon name={icon} /></span>
    <span class="words">
      <span class="name">{name}</span>
      <span class="details hint">{@render children()}</span>
    </span>
  </button>
  <span class="actions">
    {#each actions as { verb, icon, key, run } (verb)}
      <button
        class="quiet square"
        class:rare={key}
        aria-label="{verb} {name}"
        title={key ? `${verb} (${key})` : verb}
        onclick={run}
      >
        <Icon name={icon} size={14} />
      </button>
    {/each}
  </span>
</div>

<style>
  div {
    position: relative;
    border-radius: var(--radius);
  }
  div:where(:hover, :has(:focus-visible)) {
    background: var(--surface-hover);
  }
  div.isSelected {
    background: var(--accent-wash);
  }
  .item {
    display: flex;
    align-items: flex-start;
    gap: var(--space-2);
    width: 100%;
    padding: 6px var(--space-2);
    border: 0;
    background: none;
    text-align: left;
    outline-offset: -2px;
  }
  /* A job's button is always there. */
  div:has(.square:not(.rare)) .item {
    padding-right: 28px;
  }

  .icon {
    display: flex;
    padding-top: 1px;
    color: var(--ink-soft);
  }
  .isSelected .icon {
    color: var(--accent);
  }
  .icon.danger {
    color: var(--danger);
  }
  .words {
    flex: 1;
    min-width: 0;
  }
  .name {
    display: -webkit-box;
    overflow: hidden;
    overflow-wrap: anywhere;
    -webkit-box-orient: vertical;
    -webkit-line-clamp: 5;
    line-clamp: 5;
  }
  .details {
    display: flex;
    flex-wrap: wrap;
    gap: var(--space-1);
    font-weight: 400;
  }
  .actions {
    position: absolute;
    top: var(--space-1);
    right: 2px;
    display: flex;
    border-radius: var(--radius);
    background: inherit;
    --control: 24px;
  }
  div:not(:hover, :has(:focus-visible)) .actions:has(.rare) {
    opacity: 0;
  }
</style>
