<!-- The page that is being visited, scrolled to its anchor or to where the reader left it. -->
<script lang="ts">
  import { help } from './help.svelte.ts'
  import { pageAt, titleAt } from './manual.ts'
  import Markdown from './Markdown.svelte'

  const visit = help.current
  const sections = pageAt(visit.path)

  /** A scroll is reported a frame late, by when a link may have been followed and the page removed. */
  function rememberPlace({ currentTarget: article }: { currentTarget: HTMLElement }): void {
    if (article.isConnected) visit.scrollTop = article.scrollTop
  }

  function arrive(article: HTMLElement): void {
    const { anchor, scrollTop } = visit
    const section =
      article.children[
        Math.max(
          0,
          sections.findIndex((each) => each.anchor === anchor),
        )
      ]
    section.querySelector<HTMLElement>('[tabindex]')?.focus({ preventScroll: true })
    const scroll = (): void => {
      if (scrollTop !== undefined) article.scrollTop = scrollTop
      else if (anchor) section.scrollIntoView()
    }
    scroll()
    // Pictures move the text as they arrive.
    for (const picture of article.querySelectorAll('img')) picture.addEventListener('load', scroll)
  }
</script>

<!-- svelte-ignore a11y_no_noninteractive_tabindex (it scrolls, so the keyboard must reach it) -->
<article
  aria-label={titleAt(visit.path)}
  tabindex="0"
  {@attach (article) => queueMicrotask(() => arrive(article))}
  onscroll={rememberPlace}
  onclickcapture={rememberPlace}
>
  {#each sections as { anchor, tokens } (anchor)}
    <section><Markdown {tokens} path={visit.path} /></section>
  {/each}
</article>

<style>
  article {
    flex: 1;
    min-width: 0;
    padding: var(--space-5) var(--space-6) var(--space-6);
    overflow: auto;
    outline-offset: -2px;
    font-size: var(--text-lg);
    line-height: 1.55;
  }
  section {
    scroll-margin-top: var(--space-4);
  }
  section + section {
    margin-top: var(--space-5);
  }
  section :global {
    > * {
      margin: 0 0 var(--space-3);
    }
    > :is(p, ul, ol):not(:has(img)) {
      max-width: 80ch;
    }
    h1 {
      font-size: var(--text-2xl);
    }
    h2 {
      font-size: var(--text-xl);
    }
    h3 {
      font-size: var(--text-lg);
    }
    [tabindex='-1'] {
      outline: none;
    }
    a {
      color: var(--accent);
    }
  }
</style>
