<script lang="ts">
  import { help } from './help.svelte.ts'
  import { CONTENTS, titleAt } from './manual.ts'
  import PageLink from './PageLink.svelte'
  import { INDEX } from './place.ts'
</script>

{#snippet pages(paths: string[])}
  <ul>
    {#each paths as path (path)}
      <li><PageLink to={{ path }} isCurrent={path === help.current.path}>{titleAt(path)}</PageLink></li>
    {/each}
  </ul>
{/snippet}

{#snippet guide({ title, paths }: (typeof CONTENTS.guides)[number])}
  <h3 class="eyebrow">{title}</h3>
  {@render pages(paths)}
{/snippet}

<nav aria-label="Contents">
  {@render pages([INDEX])}
  {#each CONTENTS.guides.slice(0, 1) as chapter (chapter)}{@render guide(chapter)}{/each}
  <h3 class="eyebrow">Models</h3>
  {#each CONTENTS.models as { title, paths } (title)}
    <details open={paths.includes(help.current.path)}>
      <summary>{title}</summary>
      {@render pages(paths)}
    </details>
  {/each}
  {#each CONTENTS.guides.slice(1) as chapter (chapter)}{@render guide(chapter)}{/each}
</nav>

<style>
  h3 {
    margin: var(--space-4) var(--space-2) var(--space-1);
  }
  summary {
    padding: var(--space-1) var(--space-2);
    font-weight: inherit;
  }
  details ul {
    padding-left: var(--space-3);
  }
</style>
