<!-- Tokens as elements. Raw HTML, which the manual uses only for comments, is left out. -->
<script lang="ts">
  import type { MarkedToken, Token, Tokens } from 'marked'
  import PageLink from './PageLink.svelte'
  import { placeOf } from './place.ts'
  import { DOWNLOADS, PICTURES, TEXTS } from './sources.ts'

  let { tokens, path }: { tokens: Token[]; path: string } = $props()

  const WRAPPERS = { paragraph: 'p', blockquote: 'blockquote', strong: 'strong', em: 'em', del: 'del' }
</script>

{#snippet link({ href, tokens }: Tokens.Link)}
  {@const place = placeOf(href, path)}
  {#if place && TEXTS.has(place.path)}
    <PageLink to={place}>{@render all(tokens)}</PageLink>
  {:else if place && DOWNLOADS.has(place.path)}
    <a href={DOWNLOADS.get(place.path)} download={place.path.split('/').at(-1)}>{@render all(tokens)}</a>
  {:else if href.startsWith('https:')}
    <a {href} target="_blank" rel="noreferrer">{@render all(tokens)}</a>
  {:else}
    {@render all(tokens)}
  {/if}
{/snippet}

{#snippet table({ header, rows }: Tokens.Table)}
  <table>
    <thead>
      <tr>
        {#each header as { tokens, align, text }, column (column)}
          <svelte:element this={text ? 'th' : 'td'} style:text-align={align}>{@render all(tokens)}</svelte:element>
        {/each}
      </tr>
    </thead>
    <tbody>
      {#each rows as cells, row (row)}
        <tr>
          {#each cells as { tokens, align }, column (column)}
            <td style:text-align={align}>{@render all(tokens)}</td>
          {/each}
        </tr>
      {/each}
    </tbody>
  </table>
{/snippet}

{#snippet all(tokens: Token[])}
  {#each tokens as MarkedToken[] as token, index (index)}
    {#if token.type === 'heading'}
      <svelte:element this={`h${token.depth}`} tabindex="-1">{@render all(token.tokens)}</svelte:element>
    {:else if token.type === 'list'}
      <svelte:element this={token.ordered ? 'ol' : 'ul'} start={token.start || undefined}>
        {#each token.items as item, index (index)}<li>{@render all(item.tokens)}</li>{/each}
      </svelte:element>
    {:else if token.type === 'table'}
      {@render table(token)}
    {:else if token.type === 'link'}
      {@render link(token)}
    {:else if token.type === 'image'}
      <img src={PICTURES.get(placeOf(token.href, path)?.path ?? '')} alt={token.text} />
    {:else if token.type === 'code'}
      <pre><code>{token.text}</code></pre>
    {:else if token.type === 'codespan'}
      <code class:short={token.text.length < 26}>{token.text}</code>
    {:else if token.type === 'br' || token.type === 'hr'}
      <svelte:element this={token.type} />
    {:else if token.type in WRAPPERS && 'tokens' in token && token.tokens}
      <svelte:element this={WRAPPERS[token.type as keyof typeof WRAPPERS]}>{@render all(token.tokens)}</svelte:element>
    {:else if token.type === 'text' && token.tokens}
      {@render all(token.tokens)}
    {:else if token.type === 'text' || token.type === 'escape'}
      {token.text}
    {/if}
  {/each}
{/snippet}

{@render all(tokens)}

<style>
  code {
    padding: 1px var(--space-1);
    border-radius: 4px;
    background: var(--surface-hover);
    font:
      0.9em ui-monospace,
      'Cascadia Mono',
      Menlo,
      Consolas,
      monospace;
    overflow-wrap: anywhere;
  }
  /* A flag or an id should not break at its hyphens. */
  .short {
    white-space: nowrap;
  }
  pre {
    padding: var(--space-3) var(--space-4);
    border-radius: var(--radius);
    background: var(--surface-hover);
    white-space: pre-wrap;
  }
  pre code {
    padding: 0;
  }
  table {
    width: 100%;
    font-size: var(--text-md);
    line-height: 1.45;
  }
  td {
    vertical-align: top;
  }
  tr > :first-child {
    padding-left: 0;
  }
  li + li {
    margin-top: var(--space-1);
  }
  img {
    display: block;
    max-width: 100%;
    margin: var(--space-3) 0;
    border: 1px solid var(--line);
    border-radius: var(--radius);
  }
</style>
