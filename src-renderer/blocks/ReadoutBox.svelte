<!-- Floats beside a point of its positioned parent, and stays inside the window. -->
<script lang="ts">
  import type { Readout } from '../../src-figures/figure.ts'

  let { readout, at }: { readout?: Readout; at?: { x: number; y: number } } = $props()

  const GAP = 14

  function place(box: HTMLElement): void {
    const origin = box.parentElement?.getBoundingClientRect()
    if (!origin || !at || !readout) return
    const [x, y] = [origin.left + at.x, origin.top + at.y]
    const reach = GAP + box.offsetWidth
    const fitsRight = at.x + reach <= origin.width || (at.x < reach && x + reach <= innerWidth)
    box.style.left = `${Math.max(0, fitsRight ? x + GAP : x - GAP - box.offsetWidth)}px`
    box.style.top = `${Math.max(0, y + GAP + box.offsetHeight <= innerHeight ? y + GAP : y - GAP - box.offsetHeight)}px`
  }
</script>

<div class="holder" aria-live="polite">
  {#if readout && at}
    <div class="readout popup" role="tooltip" {@attach place}>
      <strong>{readout.title}</strong>
      {#each readout.lines as line, i (i)}
        <span class="key" style:background={line.colour && `var(--${line.colour})`}></span>
        <span class="label">{line.label}</span>
        <span class="value">{line.value}</span>
      {/each}
    </div>
  {/if}
</div>

<style>
  .holder {
    position: absolute;
    inset: 0;
    pointer-events: none;
  }
  .readout {
    position: fixed;
    z-index: 2000;
    display: grid;
    grid-template-columns: auto 1fr auto;
    align-items: baseline;
    width: max-content;
    max-width: 380px;
    padding: var(--space-2) var(--space-3);

    color: var(--ink);
    font-size: var(--text-sm);
    line-height: 1.5;
    overflow-wrap: anywhere;
  }
  strong {
    grid-column: 1 / -1;
    font-weight: 600;
  }
  .key[style*='background'] {
    width: 8px;
    height: 8px;
    margin-right: 6px;
    border-radius: 2px;
  }
  .label {
    color: var(--ink-soft);
  }
  .value {
    padding-left: var(--space-3);

    text-align: right;
  }
</style>
