<!-- What the analyst should know about the project's file before changing anything. -->
<script lang="ts">
  import type { ProjectView } from '../../src-main/contract/api.ts'
  import Callout from '../common/Callout.svelte'
  import { saveProjectAs } from './actions.ts'

  let { condition }: { condition: NonNullable<ProjectView['condition']> } = $props()

  const TEXTS = {
    'read-only': 'This project is read-only. You can look at it; to make changes, save it under another name.',
    moved: 'This project’s file has been moved, replaced or deleted. Save it under another name to keep what you see.',
    'open-elsewhere':
      'This project is also open in another Whenabouts. Changes made in either are kept, and show in both.',
  }
  const isObstacle = $derived(condition !== 'open-elsewhere')
</script>

<div>
  <Callout level={isObstacle ? 'warning' : 'info'}>
    {TEXTS[condition]}
    {#snippet action()}
      {#if isObstacle}<button class="link" onclick={saveProjectAs}>Save a copy…</button>{/if}
    {/snippet}
  </Callout>
</div>

<style>
  div {
    flex: none;
    padding: var(--space-1) var(--space-2);
    border-bottom: 1px solid var(--line);
    background: var(--surface);
  }
</style>
