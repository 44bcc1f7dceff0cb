<!-- One of many values, found by typing.  -->
<script lang="ts" module>
  export interface Match {
    value: string | undefined
    label: string
    detail?: string
  }
</script>

<script lang="ts">
  import { on } from 'svelte/events'
  import type { ControlAttributes } from '../common/Field.svelte'
  import { Request } from '../service/request.svelte.ts'

  interface Props {
    /** The words for the present value. */
    current?: string
    placeholder: string
    control: ControlAttributes
    search: (query: string) => Promise<Match[]>
    onChoose: (value: string | undefined) => void
  }
  let { current, placeholder, control, search, onChoose }: Props = $props()

  const id = $props.id()
  const request = new Request<Match[]>()
  const matches = $derived(request.value ?? [])
  const LIST_HEIGHT = 240
  let box: HTMLInputElement | undefined = $state()
  let isOpen = $state(false)
  let query = $state('')
  let active = $state(0)
  let searching: Promise<void> | undefined

  function find(text: string): void {
    query = text
    isOpen = true
    active = 0
    searching = request.run(() => search(text.trim()))
  }

  /** The list is fixed to the window, so that no panel clips it, and opens upwards where there is no room below. */
  function place(list: HTMLElement): () => void {
    function follow(): void {
      if (!box) return
      const { left, top, bottom, width } = box.getBoundingClientRect()
      const edge = bottom + LIST_HEIGHT > innerHeight ? `bottom: ${innerHeight - top}px` : `top: ${bottom}px`
      list.style.cssText = `${edge}; left: ${left}px; width: ${width}px; max-height: ${LIST_HEIGHT}px`
    }
    follow()
    const stops = ['scroll', 'resize'].map((type) => on(window, type, follow, { capture: true }))
    return () => stops.forEach((stop) => stop())
  }

  function choose(match: Match | undefined): void {
    if (!match) return
    isOpen = false
    onChoose(match.value)
  }

  async function onKey(event: KeyboardEvent): Promise<void> {
    const step = { ArrowUp: -1, ArrowDown: 1 }[event.key]
    if (step) {
      event.preventDefault()
      if (isOpen) active = Math.max(0, Math.min(matches.length - 1, active + step))
      else find('')
    } else if (event.key === 'Escape') isOpen = false
    else if (event.key === 'Enter' && isOpen) {
      event.preventDefault()
      // A quick typist's Enter must not take a match of what was typed before.
      await searching
      choose(matches[active])
    }
  }
</script>

<input
  bind:this={box}
  {...control}
  type="text"
  role="combobox"
  autocomplete="off"
  spellcheck="false"
  maxlength="200"
  aria-autocomplete="list"
  aria-expanded={isOpen}
  aria-controls={id}
  aria-activedescendant={isOpen && matches[active] ? `${id}-${active}` : undefined}
  title={current}
  {placeholder}
  value={isOpen ? query : (current ?? '')}
  onfocus={(event) => event.currentTarget.select()}
  onclick={() => isOpen || find('')}
  oninput={(event) => find(event.currentTarget.value)}
  onkeydown={onKey}
  onblur={() => (isOpen = false)}
/>
{#if isOpen}
  <div
    {id}
    {@attach place}
    class="matches popup"
    role="listbox"
    aria-label="Matches"
    tabindex="-1"
    onmousedown={(event) => event.preventDefault()}
  >
    {#each matches as match, index (index)}
      <button
        id="{id}-{index}"
        type="button"
        role="option"
        class="quiet"
        tabindex="-1"
        aria-selected={index === active}
        title={match.detail}
        onclick={() => choose(match)}
        {@attach (option) => void (index === active && option.scrollIntoView({ block: 'nearest' }))}
      >
        <span>{match.label}</span>
        {#if match.detail}<span class="hint truncate">{match.detail}</span>{/if}
      </button>
    {:else}
      <p class="hint">{request.failure?.message ?? (request.isBusy ? 'Searching…' : 'Nothing matches')}</p>
    {/each}
  </div>
{/if}

<style>
  .matches {
    position: fixed;
    z-index: 2000;
    margin: var(--space-1) 0;

    padding: var(--space-1);
    overflow-y: auto;
  }
  .matches button {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: 0;
    width: 100%;
    min-height: 0;
    padding: var(--space-1) var(--space-2);
    font-weight: 400;
    text-align: left;
    overflow-wrap: anywhere;
  }
  .matches [aria-selected='true'] {
    background: var(--accent-wash);
  }
  p {
    padding: var(--space-1) var(--space-2);
  }
</style>
