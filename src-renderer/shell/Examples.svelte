<!-- A card for each kind of data, and on request every other example under its heading. -->
<script lang="ts">
  import Icon from '../common/Icon.svelte'
  import { KINDS } from '../data/kinds.ts'
  import { byTopic, FIRST_EXAMPLES } from '../forms/topics.ts'
  import { runExample } from './actions.ts'
  import { workspace } from './workspace.svelte.ts'

  let showsAll = $state(false)

  const { models } = $derived(workspace)
  const leading = $derived(models.filter(({ id }) => FIRST_EXAMPLES.includes(id)))
  const others = $derived(models.filter((model) => !leading.includes(model)))
  const disabled = $derived(workspace.activity !== undefined)
</script>

<section aria-labelledby="examples-title">
  <header>
    <h2 id="examples-title" class="eyebrow">Or run an example</h2>
    <button class="link" aria-expanded={showsAll} onclick={() => (showsAll = !showsAll)}>
      {showsAll ? 'Show fewer' : `Show all ${models.length}`}
    </button>
  </header>
  <div class="cards">
    {#each leading as { id, data, example } (id)}
      <button class="card" title="{example.description} {example.credit}" {disabled} onclick={() => runExample(id)}>
        <span class="kind hint"><Icon name={KINDS[data].icon} />{KINDS[data].title}</span>
        <strong>{example.title}</strong>
        <span class="description hint">{example.description}</span>
        <span class="question"><Icon name="play" size={12} />{example.question}</span>
      </button>
    {/each}
  </div>
  {#if showsAll}
    <div class="topics" {@attach (topics) => topics.parentElement?.scrollIntoView()}>
      {#each byTopic(others, ({ id }) => id) as [topic, ofTopic] (topic)}
        <div class="topic">
          <h3>{topic}</h3>
          {#each ofTopic as { id, example } (id)}
            <button
              class="quiet"
              title="{example.description} {example.credit}"
              {disabled}
              onclick={() => runExample(id)}
            >
              <span class="question"><Icon name="play" size={12} />{example.question}</span>
              <span class="source hint">
                {example.title}{example.simulated && !/simulated/i.test(example.title) ? ' (simulated)' : ''}
              </span>
            </button>
          {/each}
        </div>
      {/each}
    </div>
  {/if}
</section>

<style>
  section {
    scroll-margin-top: var(--space-4);
  }

  header {
    display: flex;
    align-items: baseline;
    justify-content: space-between;
    margin-bottom: var(--space-2);
  }

  .cards {
    display: grid;
    grid-template-columns: repeat(4, minmax(0, 1fr));
    gap: var(--space-3);
  }

  .card,
  .topic button {
    flex-direction: column;
    align-items: stretch;
    justify-content: flex-start;
    font-weight: 400;
    text-align: left;
  }

  .card {
    gap: var(--space-1);
    padding: var(--space-4);
    border-color: var(--line);
    border-radius: calc(1.5 * var(--radius));
  }

  .kind {
    display: flex;
    align-items: center;
    gap: 6px;
    margin-bottom: var(--space-1);
  }

  strong {
    font-weight: 600;
  }

  .description {
    display: -webkit-box;
    margin-bottom: var(--space-2);
    overflow: hidden;
    -webkit-box-orient: vertical;
    -webkit-line-clamp: 3;
    line-clamp: 3;
  }

  .question {
    display: flex;
    align-items: baseline;
    gap: var(--space-2);
    margin-top: auto;
    color: var(--accent);
    font-weight: 500;
  }

  .question :global(svg) {
    translate: 0 1px;
  }

  .topics {
    margin-top: var(--space-5);
    columns: 3 260px;
    column-gap: var(--space-5);
  }

  .topic {
    display: grid;
    padding-bottom: var(--space-4);
    break-inside: avoid;
  }

  h3 {
    margin-bottom: var(--space-1);
    padding: 0 var(--space-2) var(--space-1);
    border-bottom: 1px solid var(--line);
  }

  .topic button {
    gap: 0;
    padding-block: var(--space-1);
  }

  .source {
    padding-left: 20px;
  }
</style>
