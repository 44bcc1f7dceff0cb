<!-- What can be taken from the figures or tables of one frame. Each is sent as it is shown, so need not be stored. -->
<script lang="ts">
  import { type BlockFormat, type Figure, formatsOf, type Size } from '../../src-main/contract/calls/export.ts'
  import type { Block } from '../../src-main/contract/result.ts'
  import { call } from '../service/client.svelte.ts'
  import { Request } from '../service/request.svelte.ts'
  import { workspace } from '../shell/workspace.svelte.ts'
  import { deliver, type Delivered } from './deliver.ts'
  import ExportMenu from './ExportMenu.svelte'
  import FigureDialog from './FigureDialog.svelte'

  let { title, figures }: { title: string; figures: Figure[] } = $props()

  const FEATURES: Partial<Record<Block['kind'], string>> = {
    surface: 'Contours',
    points: 'Points',
    segments: 'Lines',
    regions: 'Regions',
  }

  const request = new Request<Delivered>()
  let asked = $state.raw<{ figure: Figure; format: 'svg' | 'png' }>()

  function send(figure: Figure, format: BlockFormat, size?: Size): void {
    const sent = { outOfDate: workspace.analysis?.outOfDate, ...figure }
    void request.run(async () => deliver(await call('exportBlock', { figure: sent, format, size })))
  }

  /** A block that is drawn beneath another has no figure of its own, and is named. */
  function itemsOf(figure: Figure, block: Block) {
    const isOwn = block === figure.block
    const detail = isOwn && figures.length === 1 ? undefined : block.title
    const alone = { ...figure, block, layers: [], looks: undefined }
    const drawn = (format: 'svg' | 'png') => ({
      label: `Figure as ${format.toUpperCase()}…`,
      // After the menu has given the focus back to its button, to which the dialog returns it.
      choose: () => queueMicrotask(() => (asked = { figure, format })),
    })
    const choices = {
      ...(isOwn && { png: drawn('png'), svg: drawn('svg') }),
      csv: { label: 'Numbers as CSV', choose: () => send(alone, 'csv') },
      geotiff: { label: 'Surface as GeoTIFF', choose: () => send(alone, 'geotiff') },
      // Contours are those of the layer in view, at the levels of the whole map.
      geojson: { label: `${FEATURES[block.kind]} as GeoJSON`, choose: () => send(isOwn ? figure : alone, 'geojson') },
    }
    const formats: string[] = formatsOf(block, Boolean(figure.geography?.window))
    return Object.entries(choices).flatMap(([format, item]) => (formats.includes(format) ? [{ ...item, detail }] : []))
  }

  const items = $derived(
    figures.flatMap((figure) => [figure.block, ...figure.layers].flatMap((block) => itemsOf(figure, block))),
  )
</script>

<ExportMenu label="Export {title}" {items} {request} isLink />
{#if asked}
  {@const { figure, format } = asked}
  <FigureDialog
    {figure}
    {format}
    onExport={(size, layer) => send({ ...figure, layer }, format, size)}
    onClose={() => (asked = undefined)}
  />
{/if}
