<!-- The dataset's map, with the tools that select an area: a rectangle, a polygon, or regions of another dataset. -->
<script lang="ts">
  import { containmentOf } from '../../src-figures/map/containment.ts'
  import { type Position, ringsOf } from '../../src-figures/map/frame.ts'
  import type { Layer } from '../../src-figures/map/layer.ts'
  import type { Scene } from '../../src-figures/map/scene.ts'
  import { regionLayer } from '../../src-figures/map/shape-layers.ts'
  import type { DatasetEntry } from '../../src-main/contract/api.ts'
  import type { Dataset } from '../../src-main/contract/dataset.ts'
  import { settled } from '../../src-main/contract/preview.ts'
  import Menu from '../common/Menu.svelte'
  import MapView from '../map/MapView.svelte'
  import { call } from '../service/client.svelte.ts'
  import { Request } from '../service/request.svelte.ts'
  import { workspace } from '../shell/workspace.svelte.ts'
  import { areaLayer, boxArea, drawnArea, polygonsOf, regionsArea } from './area.ts'
  import type { Linked } from './linked.svelte.ts'

  let { linked, scene }: { linked: Linked; scene: Scene } = $props()

  const { brushes, dataset } = $derived(linked)
  const { frame } = $derived(scene)
  /** A number is the dataset whose regions are being clicked. */
  let tool = $state<'Rectangle' | 'Polygon' | number>()
  const request = new Request<{ id: number; data: Dataset }>()

  const regionSets = $derived(
    (workspace.project?.datasets ?? []).filter(
      ({ facts, resultsOnly }) =>
        dataset.places && facts?.kind === 'regions' && facts.onGlobe === frame.isGlobe && !resultsOnly,
    ),
  )
  const regions = $derived(request.value?.id === tool ? request.value : undefined)
  const shapes = $derived(regions?.data.regions?.shapes.map((shape) => ringsOf(polygonsOf(shape), frame)))
  const shown = $derived.by((): Scene => {
    if (!shapes) return scene
    const layer = regionLayer(shapes, (record) => ({ title: regions?.data.regions?.ids[record] ?? '', lines: [] }))
    // The selection is of this dataset's records, and says nothing of the regions.
    const draw: Layer['draw'] = (painter) => layer.draw({ ...painter, selection: undefined })
    return { ...scene, layers: [{ draw, probe: layer.probe, legend: layer.legend }, ...scene.layers] }
  })

  function chooseRegions({ id, source, reading }: DatasetEntry): void {
    tool = tool === id ? undefined : id
    if (tool === undefined || request.value?.id === id) return
    void request.run(async () => ({ id, data: settled(await call('read', { source, reading })).dataset }))
  }

  function toggleRegion([x, y]: Position): void {
    const record = shapes?.findLastIndex((rings) => containmentOf(rings)(frame.u(x), frame.v(y))) ?? -1
    if (!regions || record < 0) return
    const before = brushes.area?.regions?.dataset === regions.id ? brushes.area.regions.records : []
    const records = before.includes(record) ? before.filter((each) => each !== record) : [...before, record]
    brushes.area = regionsArea(regions.data, { dataset: regions.id, records }, frame)
  }

  function finishPolygon(corners?: Position[]): void {
    if (corners) brushes.area = drawnArea(corners, frame)
    tool = undefined
  }

  function clear(): void {
    brushes.area = undefined
    brushes.picked = []
  }
</script>

<MapView
  {dataset}
  scene={shown}
  selection={linked.selection}
  selectedRows={brushes.picked}
  onSelectRows={(rows) => (brushes.picked = rows)}
  onClear={clear}
  overlay={brushes.area && areaLayer(brushes.area)}
  boxing={tool === 'Rectangle'}
  box={brushes.area?.box}
  onBox={(box) => (brushes.area = boxArea(box, frame))}
  drawing={tool === 'Polygon'}
  drawingOf="area"
  onDrawn={(_, corners) => finishPolygon(corners)}
  picking={regions !== undefined}
  onPicked={toggleRegion}
>
  {#snippet tools()}
    <div class="tools" role="group" aria-label="Select an area">
      {#each ['Rectangle', 'Polygon'] as const as name (name)}
        <button aria-pressed={tool === name} onclick={() => (tool = tool === name ? undefined : name)}>
          <svg width="14" height="14" aria-hidden="true">
            <path d={name === 'Rectangle' ? 'M1.5 2.5h11v9h-11z' : 'M1.5 4 8 1.5l4.5 4-2 7L3 11z'} />
          </svg>
          {name}
        </button>
      {/each}
      {#if regionSets.length === 1}
        {@const [only] = regionSets}
        <button
          aria-pressed={tool === only.id}
          title="Click the regions of {only.name}"
          onclick={() => chooseRegions(only)}
        >
          Regions
        </button>
      {:else if regionSets.length > 1}
        <Menu
          label="Regions to click"
          items={regionSets.map((entry) => ({
            label: entry.name,
            isChecked: tool === entry.id,
            choose: () => chooseRegions(entry),
          }))}
        >
          Regions
        </Menu>
      {/if}
      {#if request.failure && typeof tool === 'number'}<p role="alert">{request.failure.message}</p>{/if}
    </div>
  {/snippet}
</MapView>

<style>
  .tools {
    --control: 24px;
    display: flex;
    gap: 2px;
    color: var(--ink-soft);
    font-size: var(--text-sm);
  }
  button {
    gap: var(--space-1);
    padding: 0 var(--space-2);
  }
  [aria-pressed='true'] {
    border-color: var(--accent);
    background: var(--accent-wash);
    color: var(--accent);
  }
  path {
    fill: none;
    stroke: currentColor;
    stroke-width: 1.3;
    stroke-linejoin: round;
  }
  .tools :global(.menu > button) {
    border-color: var(--line-control);
    background: var(--surface);
  }
  p {
    position: absolute;
    top: 28px;
    width: 280px;
    padding: var(--space-2);
    border-radius: var(--radius);
    background: var(--danger-wash);
    color: var(--ink);
  }
</style>
