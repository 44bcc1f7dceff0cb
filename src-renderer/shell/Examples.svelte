<!-- A card for each example file. It runs the first model that uses the file, and lists the others. -->
<script lang="ts">
  import Icon from '../common/Icon.svelte'
  import { KINDS } from '../data/kinds.ts'
  import { runExample } from './actions.ts'
  import { workspace } from './workspace.svelte.ts'

  const AT_FIRST_SIGHT = 3
  let showsAll = $state(false)
  const groups = $derived([...Map.groupBy(workspace.models, ({ id, example }) => example.file ?? id).values()])
  /** One of each kind of data comes first, so that the first few show the range. */
  const leading = $derived([...Map.groupBy(groups, ([{ data }]) => data).values()].map(([group]) => group))
  const ordered = $derived([...leading, ...groups.filter((group) => !leading.includes(group))])
</script>

{#if groups.length > 0}
  <section aria-labelledby="examples-title">
    <header>
      <h2 id="examples-title" class="eyebrow">Or run an example</h2>
      {#if workspace.models.length > Math.min(groups.length, AT_FIRST_SIGHT)}
        <button class="link" aria-expanded={showsAll} onclick={() => (showsAll = !showsAll)}>
          {showsAll ? 'Show fewer' : `Show all ${workspace.models.length}`}
        </button>
      {/if}
    </header>
    <ul>
      {#each showsAll ? ordered : ordered.slice(0, AT_FIRST_SIGHT) as [model, ...others] (model.id)}
        {@const { title, description, simulated, credit } = model.example}
        <li>
          <button
            class="card"
            title={credit}
            disabled={workspace.activity !== undefined}
            onclick={() => runExample(model.id)}
          >
            <span class="title">
              <Icon name={KINDS[model.data].icon} /><strong>{title}</strong>
              {#if simulated && !/simulated/i.test(title)}<span class="badge">Simulated</span>{/if}
            </span>
            <span class="hint">{description}</span>
            <span class="question"><Icon name="play" size={12} />{model.example.question}</span>
          </button>
          {#each showsAll ? others : [] as other (other.id)}
            <button class="other question" title={other.example.description} onclick={() => runExample(other.id)}>
              <Icon name="play" size={12} />{other.example.question}
            </button>
          {/each}
        </li>
      {/each}
    </ul>
  </section>
{/if}

<style>
  header {
    display: flex;
    align-items: baseline;
    justify-content: space-between;
    margin-bottom: var(--space-2);
  }
  ul {
    display: grid;
    grid-template-columns: repeat(auto-fit, minmax(250px, 1fr));
    gap: var(--space-3);
    margin: 0;
    padding: 0;
    list-style: none;
  }
  li {
    display: flex;
    flex-direction: column;
    overflow: hidden;
    border: 1px solid var(--line);
    border-radius: calc(1.5 * var(--radius));
    background: var(--surface);
  }
  li button {
    justify-content: flex-start;
    border: 0;
    border-radius: 0;
    text-align: left;
    outline-offset: -2px;
  }
  .card {
    flex: 1;
    flex-direction: column;
    align-items: stretch;
    gap: var(--space-2);
    padding: var(--space-4);
    font-weight: 400;
  }
  .title {
    display: flex;
    align-items: center;
    gap: var(--space-2);
  }
  strong {
    flex: 1;
    font-weight: 600;
  }
  .hint {
    flex: 1;
  }
  .question {
    display: flex;
    align-items: baseline;
    gap: var(--space-2);
    color: var(--accent);
    font-weight: 500;
  }
  .question :global(svg) {
    translate: 0 1px;
  }
  li .other {
    padding: var(--space-2) var(--space-4);
    border-top: 1px solid var(--line);
  }
</style>
