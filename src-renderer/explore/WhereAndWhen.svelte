<!-- The hot-spot map of the selected events, hour by hour. -->
<script lang="ts">
  import { untrack } from 'svelte'
  import type { Layer } from '../../src-figures/map/layer.ts'
  import { pointLayer, styleFrom } from '../../src-figures/map/point-layer.ts'
  import { type Scene, titleOf } from '../../src-figures/map/scene.ts'
  import { describeTime } from '../../src-figures/timeline/records.ts'
  import type { AnalysisEntry, DatasetEntry } from '../../src-main/contract/api.ts'
  import type { HotSpots, HotSpotSettings } from '../../src-main/contract/hot-spots.ts'
  import { formatHourOfDay, formatHourOfWeek } from '../../src-main/contract/wall-clock.ts'
  import { countOf, formatCount, formatNumber, listOf } from '../../src-main/contract/wording.ts'
  import Placeholder from '../common/Placeholder.svelte'
  import Spinner from '../common/Spinner.svelte'
  import MapCanvas from '../map/MapCanvas.svelte'
  import { call } from '../service/client.svelte.ts'
  import { Request } from '../service/request.svelte.ts'
  import { workspace } from '../shell/workspace.svelte.ts'
  import { areaLayer } from './area.ts'
  import { bestCurve, curvesOf } from './curves.ts'
  import { heatOf } from './heat-layer.ts'
  import type { Linked } from './linked.svelte.ts'
  import PlaybackSettings from './PlaybackSettings.svelte'
  import Player from './Player.svelte'
  import WeightsNote from './WeightsNote.svelte'

  let { entry, linked, scene }: { entry: DatasetEntry; linked: Linked; scene: Scene } = $props()

  /** With fewer expected events than this, the peaks of a map are largely chance. */
  const FEW = 10
  const { brushes, dataset } = $derived(linked)
  const { playback } = $derived(brushes)
  let isPlaying = $state(false)

  const fits = $derived(curvesOf(workspace.project?.analyses ?? [], entry.id))
  const fit = $derived(
    playback.weights === 'classical'
      ? undefined
      : (fits.find(({ id }) => id === playback.weights) ?? bestCurve(fits, playback.cycle)),
  )
  const rows = $derived(linked.rowList())
  const request = new Request<HotSpotSettings & { spots: HotSpots; fit?: AnalysisEntry }>()

  function load(): void {
    const { cycle, hours, smoothing } = playback
    const asked = { cycle, hours, smoothing, fit }
    const args = { dataset: entry.id, analysis: fit?.id, cycle, hours, smoothing, rows }
    if (linked.count > 0) void request.run(async () => ({ ...asked, spots: await call('hotSpots', args) }))
  }

  /** Every project event brings new entries, but few change what is to be drawn. */
  const wanted = $derived([playback.cycle, playback.hours, playback.smoothing, fit?.id, fit?.revision].join())
  $effect(() => {
    void [wanted, rows]
    untrack(load)
  })

  const shown = $derived(request.value)
  const heat = $derived(shown && dataset.plane && heatOf(shown.spots, dataset.plane, scene.frame))
  const frame = $derived(playback.frame % (shown?.spots.expected.length ?? 1))
  const words = $derived(
    `${(shown?.cycle === 'week' ? formatHourOfWeek : formatHourOfDay)(frame)} to ${formatHourOfDay(frame + (shown?.hours ?? 1))}`,
  )

  const dots = $derived.by((): Layer[] => {
    const { places, times, rowNumbers } = dataset
    if (!playback.showsEvents || !places || !times) return []
    const { selection } = linked
    const layer = pointLayer({
      u: (places.lon ?? places.x).map((x, i) => (selection?.[i] === 0 ? NaN : scene.frame.u(x))),
      v: (places.lat ?? places.y).map(scene.frame.v),
      styles: [styleFrom('ink-soft')],
      styleOf: new Uint8Array(rowNumbers.length),
      legend: [{ label: 'Event, at any hour', mark: 'dot', colour: 'ink-soft' }],
      small: true,
      overFill: true,
      describe: (records) => ({
        title: titleOf(records, rowNumbers),
        lines: records.length > 1 ? [] : describeTime(times, records[0]),
      }),
    })
    return [layer]
  })
  /** The dataset's own map keeps its extent and its study window, and loses its points. */
  const beneath = $derived.by((): Layer[] => {
    const { bounds, size } = scene.layers[scene.layers.length - 1]
    return [...scene.layers.slice(0, -1), { bounds, size, draw: () => {} }]
  })

  function describeLeftOut({ leftOut }: HotSpots): string {
    const parts = [
      [leftOut.incomplete, 'with no time or location'] as const,
      [leftOut.outsidePeriod, 'outside the period of the fit'] as const,
      [leftOut.farOff, 'far from the rest'] as const,
    ].flatMap(([count, reason]) => (count > 0 ? [`${formatCount(count)} ${reason}`] : []))
    return parts.length > 0 ? `Not on the map: ${listOf(parts)}.` : ''
  }
</script>

<PlaybackSettings bind:playback={brushes.playback} {fits} {fit} hasDates={dataset.times?.scale === 'date-time'} />
{#if linked.count === 0}
  <Placeholder icon="info" title="No event is selected" text="Widen the selection, or clear it, to see hot spots." />
{:else if request.failure}
  <Placeholder icon="error" title="The hot spots cannot be shown" text={request.failure.message}>
    <button onclick={load}>Try again</button>
  </Placeholder>
{:else if !shown || !heat}
  <Placeholder title="Weighting the events" isBusy />
{:else}
  {@const { spots } = shown}
  {@const expected = spots.expected[frame]}
  {@const { bandwidth } = spots}
  <WeightsNote
    {entry}
    {spots}
    {fits}
    cycle={shown.cycle}
    fit={shown.fit}
    onFitting={() => (playback.weights = undefined)}
  />
  <div class="map" aria-busy={request.isBusy}>
    <MapCanvas
      name="Hot spots, {words}"
      scene={{ ...scene, layers: [...beneath, heat.layerAt(frame), ...dots], covering: beneath.length + 1 }}
      scale={heat.scale}
      note="Bandwidth {dataset.plane?.unit === 'm' && bandwidth >= 1000
        ? `${formatNumber(bandwidth / 1000)} km`
        : `${formatNumber(bandwidth)} ${dataset.plane?.unit}`}"
      overlay={brushes.area && areaLayer(brushes.area)}
    />
  </div>
  <footer>
    <div class="reading" role="status" aria-live={isPlaying ? 'off' : 'polite'}>
      <h2>{words}</h2>
      <p>
        <strong>{expected < FEW ? formatNumber(expected, 2) : formatCount(Math.round(expected))} expected</strong>
        in these hours. Of {countOf(spots.events, 'event')}, {formatCount(spots.contributing[frame])} could lie in them and
        so contribute.
      </p>
      {#if request.isBusy}<Spinner />{:else if expected < FEW}<span class="badge warning">Few events</span>{/if}
    </div>
    <Player
      hourly={spots.hourly}
      hours={shown.hours}
      {words}
      bind:frame={() => frame, (next) => (playback.frame = next)}
      bind:isPlaying
    />
    {#if describeLeftOut(spots)}<p class="hint">{describeLeftOut(spots)}</p>{/if}
  </footer>
{/if}

<style>
  .map {
    position: relative;
    flex: 1 1 0;
    min-height: 0;
    isolation: isolate;
  }
  footer {
    display: grid;
    flex: none;
    grid-template-columns: minmax(0, 1fr);
    gap: var(--space-1);
    padding: var(--space-2) var(--space-4);
    border-top: 1px solid var(--line);
  }
  .reading {
    display: flex;
    align-items: center;
    gap: var(--space-3);
    font-variant-numeric: tabular-nums;
  }
  h2 {
    flex: none;
  }
  .reading p {
    flex: 1;
    color: var(--ink-soft);
    font-size: var(--text-sm);
  }
  strong {
    color: var(--ink);
    font-weight: 600;
  }
</style>
