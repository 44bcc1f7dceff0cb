<!-- The preview's questions, answered in place. -->
<script lang="ts">
  import { boundaryChoice } from './boundary.ts'
  import CrsPicker from './CrsPicker.svelte'
  import QuestionCard from './QuestionCard.svelte'
  import type { ImportSession } from './session.svelte.ts'
  import ZonePicker from './ZonePicker.svelte'
  import { ownZone } from './zones.ts'

  let { session }: { session: ImportSession } = $props()

  const zone = ownZone()
</script>

{#each session.preview?.questions ?? [] as question, index (index)}
  <QuestionCard {question} onAnswer={(answer) => session.change(answer)}>
    {#if question.setting === 'crs'}
      <div class="picker"><CrsPicker {session} control={{ 'aria-label': 'Search for a coordinate system' }} /></div>
    {:else if question.setting === 'zone'}
      <div class="picker"><ZonePicker {session} control={{ 'aria-label': 'Search for a time zone' }} /></div>
      {#if zone}<button onclick={() => session.change({ zone: zone.value })}>
          {zone.label}, as on this computer
        </button>{/if}
    {:else if question.setting === 'layer'}
      {#await boundaryChoice(session.source, session.preview?.layers ?? []) then choice}
        {#if choice}<button class="primary" onclick={() => session.change(choice.answer)}>{choice.label}</button>{/if}
      {/await}
    {:else if question.choices.length === 0}
      <button onclick={() => session.pointAt(question.setting)}>Go to the setting</button>
    {/if}
  </QuestionCard>
{/each}

<style>
  .picker {
    display: grid;
    flex: 1 1 100%;
    grid-template-columns: minmax(0, 1fr);
  }
</style>
