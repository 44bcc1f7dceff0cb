<!-- Draws one region after another on a dataset's map. -->
<script lang="ts">
  import type { DatasetEntry } from '../../src-main/contract/api.ts'
  import type { MultiPolygon, SourceFile, WindowChoice } from '../../src-main/contract/reading.ts'
  import { countOf } from '../../src-main/contract/wording.ts'
  import MapView from '../map/MapView.svelte'
  import { regionsFile, withOutlines } from './drawn-regions.ts'
  import MapDialog from './MapDialog.svelte'

  interface Props {
    entry: DatasetEntry
    title: string
    /** Given nothing when the drawing is cancelled. */
    onDone: (file?: SourceFile) => void
  }
  let { entry, title, onDone }: Props = $props()
  let regions = $state.raw<MultiPolygon[]>([])

  function add(drawn: WindowChoice | null): void {
    if (drawn?.kind === 'polygon') regions = [...regions, drawn.polygons]
    else if (regions.length === 0) onDone()
    // A new list starts a fresh sketch.
    else regions = [...regions]
  }
</script>

<MapDialog
  {entry}
  {title}
  hint="Click the corners of region {regions.length + 1}. When it is finished you can draw another."
  action="Use {countOf(regions.length, 'region')}"
  canSubmit={regions.length > 0}
  onSubmit={() => onDone(regionsFile(regions))}
  onClose={() => onDone()}
>
  {#snippet map(dataset)}
    <MapView dataset={withOutlines(dataset, regions)} drawing onDrawn={add} />
  {/snippet}
</MapDialog>
