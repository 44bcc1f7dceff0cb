<script lang="ts">
  import { innerHeight } from 'svelte/reactivity/window'
  import { countOf } from '../../src-main/contract/wording.ts'
  import type { Offer } from './questions.ts'

  let { offers, chosen, onChoose }: { offers: Offer[]; chosen?: Offer; onChoose: (offer: Offer) => void } = $props()
  const name = $props.id()

  /** Of the window's height for each question listed at first sight, which leaves room for the options. */
  const HEIGHT_PER_QUESTION = 150
  let showsAll = $state(false)
  const few = $derived(Math.max(3, Math.floor((innerHeight.current ?? 0) / HEIGHT_PER_QUESTION)))
  const canFold = $derived(offers.length > few + 1)
  const listed = $derived(
    offers.filter(({ question }, index) => showsAll || !canFold || index < few || question === chosen?.question),
  )
  const groups = $derived([...Map.groupBy(listed, ({ model }) => model)])
</script>

<div class="questions" role="radiogroup" aria-label="Question">
  {#each groups as [model, ofModel] (model.id)}
    <h3 class="hint truncate" id="{name}-{model.id}">{model.title}</h3>
    {#each ofModel as offer (offer.question)}
      {@const isChosen = offer.question === chosen?.question}
      <!-- A click folds a long list, to bring the options up. The arrow keys must not, since they choose as they go. -->
      <label class:isChosen title={model.summary} onpointerup={() => setTimeout(() => (showsAll = false))}>
        <input
          type="radio"
          {name}
          checked={isChosen}
          aria-describedby="{name}-{model.id}"
          onchange={() => onChoose(offer)}
        />
        {offer.question.text}
      </label>
    {/each}
  {/each}
</div>
{#if canFold}
  <button type="button" class="link" aria-expanded={showsAll} onclick={() => (showsAll = !showsAll)}>
    {showsAll ? 'Fewer questions' : countOf(offers.length - listed.length, 'more question')}
  </button>
{/if}

<style>
  .questions {
    padding: 0 var(--space-2) var(--space-2);
  }
  button {
    margin: 0 var(--space-4) var(--space-3);
  }
  h3 {
    padding: var(--space-2) var(--space-2) 2px;
    font-size: var(--text-xs);
    font-weight: 500;
  }
  h3:first-child {
    padding-top: 0;
  }
  label {
    display: flex;
    gap: var(--space-2);
    padding: 5px var(--space-2);
    border-radius: var(--radius);
    cursor: pointer;
  }
  label:hover {
    background: var(--surface-hover);
  }
  label.isChosen {
    background: var(--accent-wash);
  }
  label input {
    margin-top: 2px;
  }
</style>
