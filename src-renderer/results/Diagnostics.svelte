<script lang="ts">
  import { MAX_RHAT, MIN_ESS, type Result, type Trace } from '../../src-main/contract/result.ts'
  import { countOf, formatNumber } from '../../src-main/contract/wording.ts'
  import BlockFigure from '../blocks/BlockFigure.svelte'
  import Unavailable from '../blocks/Unavailable.svelte'
  import { describeRun, sortMonitors } from '../../src-figures/monitors.ts'
  import HelpLink from '../help/HelpLink.svelte'
  import MonitorTable from './MonitorTable.svelte'
  import { rankBlock, traceBlock } from './trace-blocks.ts'
  import Verdict from './Verdict.svelte'

  interface Props {
    result: Result
    loadTrace: (quantity: string) => Promise<Trace>
    onRunLonger?: () => void
  }
  let { result, loadTrace, onRunLonger }: Props = $props()

  const { convergence, seed, seconds } = $derived(result)
  const monitors = $derived(convergence.monitors ?? [])
  let chosen = $derived(sortMonitors(monitors, 'worst', false).at(0))
</script>

{#if convergence.status === 'exact'}
  <section>
    <h2>No chains to check</h2>
    <p class="soft">
      Diagnostics show whether a chain of random draws has run long enough. This result was calculated directly or from
      independent draws, so there are no traces, and running longer is not needed.
    </p>
  </section>
{:else}
  <section>
    <Verdict {convergence} {onRunLonger} />
    <p class="hint">
      {convergence.run ? describeRun(convergence.run) : ''}
      Seed {seed}. Sampling took {formatNumber(seconds.sampling, 2)} s.
    </p>
  </section>
  {#if chosen}
    {@const label = chosen.label}
    <section>
      <MonitorTable {monitors} {chosen} onChoose={(monitor) => (chosen = monitor)} />
      <p class="hint">
        {countOf(monitors.length, 'quantity', 'quantities')}. Each needs an R-hat of at most {MAX_RHAT} and an effective sample
        size (ESS) of at least {MIN_ESS}. Choose one to see its chains.
      </p>
      <HelpLink page="convergence">How to read these checks</HelpLink>
    </section>
    <div class="traces">
      {#await loadTrace(chosen.name)}
        <Unavailable text="Loading the draws…" />
      {:then trace}
        {#each [traceBlock(trace, label), rankBlock(trace, label)] as block (block.id)}
          <BlockFigure {block} layers={[]} level={0.95} height={180} unconverged={false} />
        {/each}
      {:catch error}
        <Unavailable text="The draws could not be loaded." {error} />
      {/await}
    </div>
  {/if}
{/if}

<style>
  section,
  .traces {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: var(--space-2);
  }
  /* As tall while loading as when drawn, so that choosing a quantity does not move the page. */
  .traces {
    gap: var(--space-4);
    min-height: 500px;
  }
</style>
