<script lang="ts">
  import { countOf } from '../../src-main/contract/wording.ts'
  import PageLink from './PageLink.svelte'
  import type { Hit } from './search.ts'

  const MOST_SHOWN = 40

  let { hits }: { hits: Hit[] } = $props()
</script>

<nav aria-label="Search results">
  <p class="hint" role="status">
    {#if hits.length === 0}
      Nothing found. Try fewer words, or the start of a word.
    {:else}
      {countOf(hits.length, 'section')} found{hits.length > MOST_SHOWN ? `; these are the best ${MOST_SHOWN}` : ''}
    {/if}
  </p>
  <ul>
    {#each hits.slice(0, MOST_SHOWN) as hit (`${hit.path}#${hit.anchor}`)}
      {@const [before, match, after] = hit.excerpt}
      <li>
        <PageLink to={hit}>
          <strong>{hit.title}{hit.heading ? ` › ${hit.heading}` : ''}</strong>
          <span class="hint">{before}<mark>{match}</mark>{after}</span>
        </PageLink>
      </li>
    {/each}
  </ul>
</nav>

<style>
  p {
    padding: var(--space-1) var(--space-2);
  }
  li {
    margin-bottom: var(--space-1);
    overflow-wrap: anywhere;
  }
  strong {
    display: block;
    font-weight: 600;
  }
  mark {
    background: var(--warning-wash);
    color: var(--ink);
    font-weight: 600;
  }
</style>
