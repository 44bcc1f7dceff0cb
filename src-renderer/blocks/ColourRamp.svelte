<script lang="ts">
  import type { ColourScale } from '../../src-figures/colour-scale.ts'
  import { rampTicks } from '../../src-figures/legend-keys.ts'
  import { currentPalette } from './current-palette.ts'

  let { scale }: { scale: ColourScale } = $props()

  const WIDTH = 180

  const gradient = $derived(Array.from({ length: 17 }, (_, i) => scale.colourAt(i / 16, currentPalette().dark)).join())
  const ticks = $derived(rampTicks(scale, WIDTH))
</script>

<span class="ramp" style:width="{WIDTH}px" style:background="linear-gradient(to right, {gradient})">
  {#each ticks as { label, at }, i (i)}<span style:left="{at}px">{label}</span>{/each}
</span>

<style>
  .ramp {
    position: relative;
    display: block;
    flex: none;
    height: 10px;
    margin-bottom: 17px;
    border-radius: 2px;
    box-shadow: 0 0 0 1px var(--line);
  }
  .ramp span {
    position: absolute;
    top: 10px;
    padding-top: 1px;
    background: linear-gradient(var(--line-strong), var(--line-strong)) top / 1px 3px no-repeat;
    font-size: var(--text-xs);
    line-height: 18px;
    white-space: nowrap;
    translate: -50%;
  }
</style>
