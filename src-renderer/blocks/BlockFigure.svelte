<script lang="ts">
  import { type BlockProps, isMap } from '../../src-figures/figure.ts'
  import { tableOf } from '../../src-figures/table.ts'
  import type { Figure } from '../../src-main/contract/calls/export.ts'
  import FigureFrame from './FigureFrame.svelte'
  import TableView from './TableView.svelte'
  import { VIEWS } from './views.ts'

  interface Props extends BlockProps {
    unconverged: boolean
    onKeep?: (block: string) => void
  }
  let { block, layers, level, height, unconverged, onKeep, ...forViews }: Props = $props()

  const isEmpty = $derived(Object.values(block.columns).every((cells) => cells.length === 0))
  /** A study window with nothing in it is still a map. */
  const isBlank = $derived(isEmpty && !(isMap(block) && forViews.geography?.window))
  const keepable = $derived(isEmpty ? undefined : [block, ...layers].find(({ keepAs }) => keepAs))
  const View = $derived(isBlank ? undefined : VIEWS[block.kind])

  let choice = $state.raw<Pick<Figure, 'looks' | 'focus'>>()
  const figure: Figure = $derived.by(() => {
    const { geography, colours, probed } = forViews
    const pinned = isMap(block) ? probed : undefined
    return { block, layers, level, unconverged, geography, colours: colours && [...colours], probed: pinned, ...choice }
  })
</script>

{#snippet drawing()}
  <View {block} {layers} {level} {height} {...forViews} onChoice={(made) => (choice = made)} />
{/snippet}

<FigureFrame title={block.title} caption={block.caption} {unconverged} figures={[figure]} drawing={View && drawing}>
  {#snippet actions()}
    {#if onKeep && keepable}<button class="link" onclick={() => onKeep(keepable.id)}>Keep as a dataset</button>{/if}
  {/snippet}
  {#snippet numbers()}
    {#each [block, ...layers] as source, i (i)}
      {#if i > 0}<h4>{source.title}</h4>{/if}
      <TableView name="Numbers of {source.title}" table={tableOf(source, level)} height={height + 40} />
    {/each}
  {/snippet}
</FigureFrame>

<style>
  h4 {
    margin-top: var(--space-3);
  }
</style>
