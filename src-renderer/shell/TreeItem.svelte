<!-- One line of the project's list: a dataset, an analysis or a job, with the one thing that can be done to it. -->
<script lang="ts">
  import type { Snippet } from 'svelte'
  import Icon from '../common/Icon.svelte'
  import type { IconName } from '../common/icons.ts'

  interface Props {
    name: string
    icon: IconName
    isSelected: boolean
    onSelect: () => void
    action?: { verb: string; icon: IconName; run: () => void }
    children: Snippet
  }
  let { name, icon, isSelected, onSelect, action, children }: Props = $props()
</script>

<div class:isSelected>
  <button class="item" aria-current={isSelected} title={name} onclick={onSelect}>
    <span class="icon" class:danger={icon === 'error'}><Icon name={icon} /></span>
    <span class="words">
      <span class="name">{name}</span>
      <span class="details hint">{@render children()}</span>
    </span>
  </button>
  {#if action}<button
      class="quiet square action"
      class:rare={action.icon === 'trash'}
      aria-label="{action.verb} {name}"
      title={action.verb}
      onclick={action.run}
    >
      <Icon name={action.icon} size={14} />
    </button>{/if}
</div>

<style>
  div {
    position: relative;
    border-radius: var(--radius);
  }
  div:hover {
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
    padding: 6px 28px 6px var(--space-2);
    border: 0;
    background: none;
    text-align: left;
    outline-offset: -2px;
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
    -webkit-line-clamp: 3;
    line-clamp: 3;
  }
  .details {
    display: flex;
    flex-wrap: wrap;
    gap: var(--space-1);
    font-weight: 400;
  }
  .action {
    position: absolute;
    top: var(--space-1);
    right: 2px;
    --control: 24px;
  }
  div:not(:hover, :focus-within) .rare {
    opacity: 0;
  }
</style>
