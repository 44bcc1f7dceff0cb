<!-- What the data cannot decide, answered in place. -->
<script lang="ts">
  import Icon from '../common/Icon.svelte'
  import CrsPicker from './CrsPicker.svelte'
  import type { ImportSession } from './session.svelte.ts'
  import ZonePicker from './ZonePicker.svelte'

  let { session }: { session: ImportSession } = $props()
</script>

{#each session.preview?.questions ?? [] as { setting, text, choices } (`${setting} ${text}`)}
  <div class="question" role="group" aria-label={text}>
    <Icon name="question" />
    <p>{text}</p>
    <div class="answers">
      {#each choices as { label, answer }, index (index)}
        <button onclick={() => session.change(answer)}>{label}</button>
      {/each}
      {#if setting === 'crs'}
        <div class="picker"><CrsPicker {session} control={{ 'aria-label': 'Search for a coordinate system' }} /></div>
      {:else if setting === 'zone'}
        <div class="picker"><ZonePicker {session} control={{ 'aria-label': 'Search for a time zone' }} /></div>
      {:else if choices.length === 0}
        <button onclick={() => session.pointAt(setting)}>Go to the setting</button>
      {/if}
    </div>
  </div>
{/each}

<style>
  .question {
    display: grid;
    flex: none;
    grid-template-columns: auto minmax(0, 1fr);
    gap: var(--space-2);
    padding: var(--space-3) var(--space-3) var(--space-3) var(--space-2);
    border: 1px solid var(--accent);
    border-radius: var(--radius);
    background: var(--accent-wash);
  }
  .question > :global(svg) {
    margin-top: 1px;
    color: var(--accent);
  }
  p {
    font-weight: 550;
    overflow-wrap: anywhere;
  }
  .answers {
    display: flex;
    flex-wrap: wrap;
    grid-column: 2;
    align-items: flex-start;
    gap: var(--space-2);
  }
  button {
    padding-block: var(--space-1);
    text-align: left;
    overflow-wrap: anywhere;
  }
  .picker {
    display: grid;
    flex: 1 1 260px;
    grid-template-columns: minmax(0, 1fr);
    gap: var(--space-1);
    max-width: 480px;
  }
</style>
