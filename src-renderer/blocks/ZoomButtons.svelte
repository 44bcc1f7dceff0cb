<script lang="ts">
  interface Props {
    /** What is zoomed, such as "map". */
    subject: string
    onZoom: (steps: number) => void
    onFit: () => void
  }
  let { subject, onZoom, onFit }: Props = $props()

  const buttons = $derived([
    { label: `Zoom in on the ${subject}`, path: 'M8 3.5v9M3.5 8h9', act: () => onZoom(1) },
    { label: `Zoom out of the ${subject}`, path: 'M3.5 8h9', act: () => onZoom(-1) },
    { label: `Fit the ${subject} to the data`, path: 'M3 6V3h3M10 3h3v3M13 10v3h-3M6 13H3v-3', act: onFit },
  ])
</script>

<div>
  {#each buttons as { label, path, act } (path)}
    <button type="button" class="square" aria-label={label} title={label} onclick={act}>
      <svg width="16" height="16" aria-hidden="true"><path d={path} /></svg>
    </button>
  {/each}
</div>

<style>
  div {
    --control: 24px;
    display: flex;
    flex: none;
    gap: 2px;
  }
  path {
    fill: none;
    stroke: currentColor;
    stroke-width: 1.4;
    stroke-linecap: round;
  }
  @media print {
    div {
      display: none;
    }
  }
</style>
