<!-- The likeliest questions, and on request the others under their headings. -->
<script lang="ts">
  import { countOf } from '../../src-main/contract/wording.ts'
  import Icon from '../common/Icon.svelte'
  import type { Offer } from './questions.ts'
  import { byTopic } from './topics.ts'

  interface Props {
    offers: Offer[]
    leading: Offer[]
    chosen?: Offer
    onChoose: (offer: Offer) => void
  }

  let { offers, leading, chosen, onChoose }: Props = $props()

  const name = $props.id()
  let showsAll = $state(false)

  const others = $derived(offers.filter((offer) => !leading.includes(offer)))
  const listed = $derived(others.filter(({ question }) => showsAll || question === chosen?.question))
</script>

{#snippet choice(offer: Offer)}
  {@const isChosen = offer.question === chosen?.question}
  <!-- A click folds a long list, to bring the options up. The arrow keys must not, since they choose as they go. -->
  <label
    class:isChosen
    title="{offer.model.title}. {offer.model.summary}"
    onpointerup={() => setTimeout(() => (showsAll = false))}
  >
    <input type="radio" {name} checked={isChosen} onchange={() => onChoose(offer)} />
    {offer.question.text}
  </label>
{/snippet}

<div class="questions" role="radiogroup" aria-label="Question">
  {#each leading as offer (offer.question)}{@render choice(offer)}{/each}
  {#each byTopic(listed, ({ model }) => model.id) as [topic, ofTopic] (topic)}
    {#if showsAll}<h3>{topic}</h3>{/if}
    {#each ofTopic as offer (offer.question)}{@render choice(offer)}{/each}
  {/each}
</div>
{#if showsAll || others.length > listed.length}
  <button type="button" class="link" aria-expanded={showsAll} onclick={() => (showsAll = !showsAll)}>
    <Icon name={showsAll ? 'up' : 'plus'} size={13} />
    {showsAll ? 'Fewer questions' : countOf(others.length - listed.length, 'more question')}
  </button>
{/if}

<style>
  .questions {
    padding: 0 var(--space-2) var(--space-2);
  }

  button.link {
    gap: 9px;
    margin: 0 var(--space-4) var(--space-3) 17px;
  }

  h3 {
    margin: var(--space-2) var(--space-2) 2px;
    padding-top: var(--space-2);
    border-top: 1px solid var(--line);
    color: var(--ink-soft);
    font-size: var(--text-sm);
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
