<!-- For each quantity, several estimates with their intervals, in figures and as bars on a scale of its own. -->
<script lang="ts">
  import { figureOffer } from '../blocks/offered-figures.ts'
  import { drawnLines, type IntervalGroup, intervalsBlock } from './intervals.ts'

  interface Props {
    name: string
    groups: IntervalGroup[]
    /** Headings: of what tells the lines apart, of their values, their intervals and their remarks. */
    series: string
    value?: string
    interval?: string
    remark: string
  }
  let { name, groups, series, value = 'Estimate', interval = 'Interval', remark }: Props = $props()

  const FIRST_SHOWN = 12
  let showsAll = $state(false)
  const shown = $derived(showsAll ? groups : groups.slice(0, FIRST_SHOWN))

  const hasIntervals = $derived(
    groups.some(({ lines }) => lines.some(({ lower, upper }) => (lower ?? upper) !== undefined)),
  )

  const offer = figureOffer()
  $effect(() => offer?.({ block: intervalsBlock(name, groups), layers: [], level: 0.95 }))
</script>

<table aria-label={name}>
  <thead>
    <tr>
      <th scope="col">Quantity</th>
      <th scope="col"><span class="visually-hidden">{series}</span></th>
      <th scope="col" class="number">{value}</th>
      <th scope="col" class="number"><span class:visually-hidden={!hasIntervals}>{interval}</span></th>
      <td></td>
      <th scope="col" class="unbroken">{remark}</th>
    </tr>
  </thead>
  {#each shown as group (group)}
    <tbody>
      {#each drawnLines(group) as line, i (i)}
        <tr>
          {#if i === 0}<th scope="rowgroup" rowspan={group.lines.length}>{group.label}</th>{/if}
          <th scope="row" class="unbroken soft">{line.name}</th>
          <td class="number unbroken">{line.valueText}</td>
          <td class="number unbroken">{line.intervalText}</td>
          <td class="drawing">
            <div style:--colour="var(--{line.colour})">
              {#if line.span}
                {@const [from, to] = line.span}
                <span class="bar" style:left="{100 * from}%" style:width="{100 * (to - from)}%"></span>
              {/if}
              <span class="dot" style:left="{100 * line.at}%"></span>
            </div>
          </td>
          <td class="hint unbroken">{line.remark}</td>
        </tr>
      {/each}
    </tbody>
  {/each}
</table>
{#if groups.length > FIRST_SHOWN}
  <button class="link" onclick={() => (showsAll = !showsAll)}>
    {showsAll ? `Show the first ${FIRST_SHOWN}` : `Show all ${groups.length}`}
  </button>
{/if}

<style>
  table {
    width: 100%;
  }
  th,
  td {
    position: relative;
    padding-inline: 6px;
  }
  tbody {
    border-bottom: 1px solid var(--line);
  }
  tbody :is(th, td) {
    padding-block: 2px;
    border: 0;
    font-weight: 400;
  }
  [scope='rowgroup'] {
    font-variant-numeric: normal;
    overflow-wrap: anywhere;
  }
  .unbroken {
    width: 1%;
    white-space: nowrap;
  }
  .drawing {
    width: 20%;
    min-width: 80px;
    padding-inline: var(--space-3);
  }
  div {
    position: relative;
  }
  .bar,
  .dot {
    position: absolute;
    border-radius: 4px;
    background: var(--colour);
  }
  .bar {
    top: -1.5px;
    height: 3px;
  }
  .dot {
    top: -4px;
    width: 8px;
    height: 8px;
    margin-left: -4px;
  }
  button {
    justify-self: start;
    margin-top: var(--space-2);
  }
</style>
