<!-- The questions that a dataset cannot answer, by what it lacks for them. -->
<script lang="ts">
  import Disclosure from '../common/Disclosure.svelte'
  import type { Offer } from './questions.ts'

  let { offers }: { offers: Offer[] } = $props()
</script>

<Disclosure title="Questions that need other data">
  {#each Map.groupBy(offers, ({ lacks }) => lacks) as [lacks, ofLack] (lacks)}
    <section>
      <h3>{lacks}</h3>
      <ul class="bullets soft">
        {#each ofLack as { question } (question)}<li>{question.text}</li>{/each}
      </ul>
    </section>
  {/each}
</Disclosure>

<style>
  h3 {
    margin-bottom: var(--space-1);
    font-weight: 500;
  }
</style>
