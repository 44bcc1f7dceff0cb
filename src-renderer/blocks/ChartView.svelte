<script lang="ts">
  import * as Plot from '@observablehq/plot'
  import type { Canvas, Chart, Probe } from '../../src-figures/chart.ts'
  import { currentPalette } from './current-palette.ts'
  import Legend from './Legend.svelte'
  import ReadoutBox from './ReadoutBox.svelte'

  interface Props {
    name: string
    height: number
    make: (canvas: Canvas) => Chart
    /** Tells which series has been singled out. */
    onFocus?: (series?: string) => void
  }
  let { name, height, make, onFocus }: Props = $props()

  let width = $state(0)
  let chosen = $state<string>()
  const whole = $derived(width > 0 ? make({ width, height, palette: currentPalette() }) : undefined)
  const focus = $derived(whole?.legend.some(({ series }) => series === chosen) ? chosen : undefined)
  const chart = $derived(focus !== undefined ? make({ width, height, palette: currentPalette(), focus }) : whole)
  $effect(() => onFocus?.(focus))
  const svg = $derived(chart && Plot.plot({ ...chart.plot, ariaLabel: name }))
  const [x, y] = $derived([svg?.scale('x'), svg?.scale('y')])

  /** In pixels. */
  let pointer = $state<{ x: number; y: number }>()
  let stop = { x: -1, y: 0 }

  function spanOf(scale: Plot.Scale | undefined, values?: [number, number]): [number, number] {
    const [a, b] = values?.map((value) => scale?.apply(value)) ?? scale?.range ?? []
    return [Math.min(a, b), Math.max(a, b)]
  }

  const probe: Probe | undefined = $derived.by(() => {
    const [[left, right], [top, bottom]] = [spanOf(x), spanOf(y)]
    if (
      !pointer ||
      !(pointer.x >= left - 1 && pointer.x <= right + 1 && pointer.y >= top - 1 && pointer.y <= bottom + 1)
    )
      return
    return chart?.probe(x?.invert?.(pointer.x), y?.invert?.(pointer.y))
  })

  function follow(event: PointerEvent & { currentTarget: HTMLElement }): void {
    const box = event.currentTarget.getBoundingClientRect()
    pointer = { x: event.clientX - box.left, y: event.clientY - box.top }
  }

  function step(event: KeyboardEvent): void {
    if (event.key === 'Escape') pointer = undefined
    const move = {
      ArrowLeft: [-1, 0],
      ArrowRight: [1, 0],
      ArrowUp: [0, -1],
      ArrowDown: [0, 1],
      Home: [-Infinity, 0],
      End: [Infinity, 0],
    }[event.key]
    if (!chart || !move || (move[1] !== 0 && chart.stops.y.length < 2)) return
    event.preventDefault()
    const { stops } = chart
    const within = (index: number, { length }: unknown[]): number => Math.max(0, Math.min(length - 1, index))
    stop = { x: within(stop.x + move[0], stops.dots ?? stops.x), y: within(stop.y + move[1], stops.y) }
    const [atX, atY] = stops.dots?.[stop.x] ?? [stops.x[stop.x], stops.y[stop.y]]
    pointer = { x: x?.apply(atX), y: y?.apply(atY) }
  }
</script>

<Legend
  items={chart?.legend ?? []}
  scale={chart?.colourScale}
  note={chart?.hidesBands ? 'Choose a name to see its interval.' : undefined}
  {focus}
  onFocus={(series) => (chosen = series)}
/>
<!-- svelte-ignore a11y_no_noninteractive_tabindex, a11y_no_noninteractive_element_interactions -->
<div
  class="chart"
  role="application"
  aria-roledescription="chart"
  aria-label="{name}. The arrow keys read its values."
  tabindex="0"
  style:height="{chart?.plot.height ?? height}px"
  bind:clientWidth={width}
  onpointermove={follow}
  onpointerleave={() => (pointer = undefined)}
  onblur={() => (pointer = undefined)}
  onkeydown={step}
>
  <div class="plot" aria-hidden="true" {@attach (holder) => holder.replaceChildren(svg ?? '')}></div>
  {#if probe}
    {@const [left, right] = spanOf(x, probe.x)}
    {@const [top, bottom] = spanOf(y, probe.y)}
    <div
      class="marker"
      class:cell={probe.y}
      class:thin={right - left < 3}
      class:dot={probe.y && left === right && top === bottom}
      style:left="{left}px"
      style:top="{top}px"
      style:width="{Math.max(1, right - left)}px"
      style:height="{bottom - top}px"
    ></div>
  {/if}
  <ReadoutBox readout={probe} at={pointer} />
</div>

<style>
  .chart {
    position: relative;
    border-radius: var(--radius);
  }
  .plot,
  .marker {
    position: absolute;
  }
  .plot {
    inset: 0;
  }
  .marker {
    background: var(--ink);
    opacity: 0.1;
    pointer-events: none;
  }
  .thin {
    opacity: 0.45;
  }
  .cell {
    background: none;
    opacity: 1;
    box-shadow:
      0 0 0 1px var(--surface) inset,
      0 0 0 1.5px var(--ink);
  }
  .dot {
    min-width: 12px;
    min-height: 12px;
    border-radius: 50%;
    translate: -50% -50%;
  }
</style>
