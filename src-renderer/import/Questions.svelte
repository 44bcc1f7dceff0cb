<!-- The preview's questions, answered in place. -->
<script lang="ts">
  import CrsPicker from './CrsPicker.svelte'
  import QuestionCard from './QuestionCard.svelte'
  import type { ImportSession } from './session.svelte.ts'
  import ZonePicker from './ZonePicker.svelte'

  let { session }: { session: ImportSession } = $props()
</script>

{#each session.preview?.questions ?? [] as question, index (index)}
  <QuestionCard {question} onAnswer={(answer) => session.change(answer)}>
    {#if question.setting === 'crs'}
      <div class="picker"><CrsPicker {session} control={{ 'aria-label': 'Search for a coordinate system' }} /></div>
    {:else if question.setting === 'zone'}
      <div class="picker"><ZonePicker {session} control={{ 'aria-label': 'Search for a time zone' }} /></div>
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
