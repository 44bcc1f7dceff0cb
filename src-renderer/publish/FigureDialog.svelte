<!-- The size at which a figure is exported, and a map's layer. -->
<script lang="ts" module>
  /** The figures of one paper share a size, so the last choice is offered again. */
  const last = { unit: 'mm' as 'mm' | 'px', width: 180, height: undefined as number | undefined, dpi: 300 }
</script>

<script lang="ts">
  import { untrack } from 'svelte'
  import type { Figure, Size } from '../../src-main/contract/calls/export.ts'
  import Dialog from '../common/Dialog.svelte'
  import Field from '../common/Field.svelte'

  interface Props {
    figure: Figure
    format: 'svg' | 'png'
    onExport: (size: Size, layer?: string) => void
    onClose: () => void
  }
  let { figure, format, onExport, onClose }: Props = $props()

  const MM_PER_INCH = 25.4
  const UNITS = {
    mm: {
      name: 'mm',
      width: [64, 1500],
      height: [43, 1500],
      hint: 'A journal’s column is about 85 mm, and its page 180.',
    },
    px: {
      name: 'pixels',
      width: [240, 8000],
      height: [160, 8000],
      hint: 'For a slide or a web page. Text grows with the width.',
    },
  }

  const chosen = $state({ ...last })
  const layers = $derived(figure.block.layers ?? [])
  let layer = $state(untrack(() => layers.at(figure.looks?.[0]?.field ?? 0)?.column))
  const unit = $derived(UNITS[chosen.unit])
  const asksResolution = $derived(format === 'png' && chosen.unit === 'mm')

  function convertTo(next: Size['unit']): void {
    const perMillimetre = (chosen.dpi || last.dpi) / MM_PER_INCH
    const converted = (length: number): number =>
      Math.round(next === 'px' ? length * perMillimetre : length / perMillimetre)
    Object.assign(chosen, {
      unit: next,
      width: converted(chosen.width),
      height: chosen.height && converted(chosen.height),
    })
  }

  function submit(): void {
    const { unit, width, height, dpi } = Object.assign(last, chosen)
    onExport({ unit, width, height: height ?? undefined, dpi: asksResolution ? dpi : undefined }, layer)
    onClose()
  }
</script>

<Dialog title="Export the figure as {format.toUpperCase()}" action="Export" onSubmit={submit} {onClose}>
  <p class="soft">{figure.block.title}</p>
  {#if layers.length > 1}
    <Field label="Layer" layout="beside">
      {#snippet children(control)}
        <select {...control} bind:value={layer}>
          {#each layers as { column, label }, i (i)}<option value={column}>{label}</option>{/each}
        </select>
      {/snippet}
    </Field>
  {/if}
  <Field label="Measured in" layout="beside">
    {#snippet children(control)}
      <select {...control} bind:value={() => chosen.unit, convertTo}>
        <option value="mm">Millimetres</option>
        <option value="px">Pixels</option>
      </select>
    {/snippet}
  </Field>
  <Field label="Width ({unit.name})" layout="beside" hint={unit.hint}>
    {#snippet children(control)}
      {@const [min, max] = unit.width}
      <input {...control} type="number" {min} {max} step="any" required data-first-focus bind:value={chosen.width} />
    {/snippet}
  </Field>
  <Field label="Height ({unit.name})" layout="beside">
    {#snippet children(control)}
      {@const [min, max] = unit.height}
      <input
        {...control}
        type="number"
        {min}
        {max}
        step="any"
        placeholder="To suit the figure"
        bind:value={chosen.height}
      />
    {/snippet}
  </Field>
  {#if asksResolution}
    <Field label="Pixels to the inch" layout="beside" hint="Journals usually ask for 300 to 600.">
      {#snippet children(control)}
        <input {...control} type="number" min="48" max="2400" required bind:value={chosen.dpi} />
      {/snippet}
    </Field>
  {/if}
</Dialog>
