<script lang="ts">
  import { type BlockProps, isMap } from '../../src-figures/figure.ts'
  import FigureFrame from './FigureFrame.svelte'
  import { tableOf } from '../../src-figures/table.ts'
  import TableView from './TableView.svelte'
  import { VIEWS } from './views.ts'

  interface Props extends BlockProps {
    unconverged: boolean
    onKeep?: (block: string) => void
  }
  let { block, layers, level, height, unconverged, onKeep, ...forMaps }: Props = $props()

  const isEmpty = $derived(Object.values(block.columns).every((cells) => cells.length === 0))
  /** A study window with nothing in it is still a map. */
  const isBlank = $derived(isEmpty && !(isMap(block) && forMaps.geography?.window))
  const keepable = $derived(isEmpty ? undefined : [block, ...layers].find(({ keepAs }) => keepAs))
  const View = $derived(isBlank ? undefined : VIEWS[block.kind])
</script>

{#snippet drawing()}
  <View {block} {layers} {level} {height} {...forMaps} />
{/snippet}

<FigureFrame title={block.title} caption={block.caption} {unconverged} drawing={View && drawing}>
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
