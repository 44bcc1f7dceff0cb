<!-- What can be taken from one figure or table. It is sent as it is shown, so it need not be stored anywhere. -->
<script lang="ts">
  import { type BlockFormat, type Figure, formatsOf, type Size } from '../../src-main/contract/calls/export.ts'
  import type { Block } from '../../src-main/contract/result.ts'
  import { call } from '../service/client.svelte.ts'
  import { Request } from '../service/request.svelte.ts'
  import { workspace } from '../shell/workspace.svelte.ts'
  import { deliver, type Delivered } from './deliver.ts'
  import ExportMenu from './ExportMenu.svelte'
  import FigureDialog from './FigureDialog.svelte'

  let { figure }: { figure: Figure } = $props()

  const request = new Request<Delivered>()
  let asked = $state<'svg' | 'png'>()
  const formatsFor = (block: Block): BlockFormat[] => formatsOf(block, Boolean(figure.geography?.window))

  function send(format: BlockFormat, change: Partial<Figure>, size?: Size): void {
    const sent = { ...figure, outOfDate: workspace.analysis?.outOfDate, ...change }
    void request.run(async () => deliver(await call('exportBlock', { figure: sent, format, size })))
  }

  /** A block that is drawn beneath the figure's own is named. */
  function dataItems(block: Block) {
    const isOwn = block === figure.block
    const labels: Partial<Record<BlockFormat, string>> = {
      csv: 'Numbers as CSV',
      geotiff: 'Surface as GeoTIFF',
      geojson: `${{ surface: 'Contours', points: 'Points', segments: 'Lines', regions: 'Regions' }[block.kind as string]} as GeoJSON`,
    }
    return formatsFor(block).flatMap((format) => {
      // Contours are at the levels of the map, whose scale the blocks beneath may share.
      const change = isOwn && format === 'geojson' ? {} : { block, layers: [], looks: undefined }
      const label = labels[format]
      return label ? [{ label, detail: isOwn ? undefined : block.title, choose: () => send(format, change) }] : []
    })
  }

  const items = $derived([
    ...(['png', 'svg'] as const)
      .filter((format) => formatsFor(figure.block).includes(format))
      .map((format) => ({
        label: `Figure as ${format.toUpperCase()}…`,
        // After the menu has given the focus back to its button, to which the dialog returns it.
        choose: () => queueMicrotask(() => (asked = format)),
      })),
    ...[figure.block, ...figure.layers].flatMap(dataItems),
  ])
</script>

<ExportMenu label="Export {figure.block.title}" {items} {request} isLink />
{#if asked}
  {@const format = asked}
  <FigureDialog
    {figure}
    {format}
    onExport={(size, layer) => send(format, { layer }, size)}
    onClose={() => (asked = undefined)}
  />
{/if}
