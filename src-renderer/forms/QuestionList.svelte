<script lang="ts">
  import type { Offer } from './questions.ts'

  let { offers, chosen, onChoose }: { offers: Offer[]; chosen?: Offer; onChoose: (offer: Offer) => void } = $props()
  const name = $props.id()
  const groups = $derived([...Map.groupBy(offers, ({ model }) => model)])
</script>

<div class="questions" role="radiogroup" aria-label="Question">
  {#each groups as [model, ofModel] (model.id)}
    <h3 class="hint truncate" id="{name}-{model.id}">{model.title}</h3>
    {#each ofModel as offer (offer.question)}
      {@const isChosen = offer.question === chosen?.question}
      <label class:isChosen {@attach (label) => void (isChosen && label.scrollIntoView({ block: 'nearest' }))}>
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

<style>
  .questions {
    flex: none;
    max-height: 42vh;
    padding: 0 var(--space-2) var(--space-2);
    overflow-y: auto;
    border-bottom: 1px solid var(--line);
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
    scroll-margin: var(--space-5);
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
