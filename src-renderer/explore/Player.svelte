<!-- Plays through the hours, or is scrubbed along the expected number of events in each. -->
<script lang="ts">
  import { formatHourOfDay, WEEKDAYS } from '../../src-main/contract/wall-clock.ts'
  import Icon from '../common/Icon.svelte'

  interface Props {
    hourly: Float64Array
    /** How many hours a frame shows, and the words for those of this one. */
    hours: number
    words: string
    frame: number
    isPlaying: boolean
  }
  let { hourly, hours, words, frame = $bindable(), isPlaying = $bindable() }: Props = $props()

  const MS_PER_HOUR = { day: 450, week: 200 }
  const count = $derived(hourly.length)
  const most = $derived(Math.max(...hourly) || 1)
  const labels = $derived(count === 24 ? Array.from({ length: 8 }, (_, i) => formatHourOfDay(3 * i)) : WEEKDAYS)

  $effect(() => {
    if (!isPlaying) return
    const timer = setInterval(() => (frame = (frame + 1) % count), MS_PER_HOUR[count === 24 ? 'day' : 'week'])
    return () => clearInterval(timer)
  })

  function pressKey(event: KeyboardEvent): void {
    if (event.key !== ' ') return
    event.preventDefault()
    isPlaying = !isPlaying
  }
</script>

<div class="player">
  <button class="primary" aria-label={isPlaying ? 'Pause' : 'Play'} onclick={() => (isPlaying = !isPlaying)}>
    <Icon name={isPlaying ? 'pause' : 'play'} />
  </button>
  <div class="track" style:--count={count}>
    <div class="bars" class:isDense={count > 24} aria-hidden="true">
      {#each hourly as expected, hour (hour)}
        <span class:isShown={(hour - frame + count) % count < hours} style:--height="{(100 * expected) / most}%"></span>
      {/each}
    </div>
    <input
      type="range"
      min="0"
      max={count - 1}
      aria-label="Hours shown"
      aria-valuetext={words}
      title="Expected events in each hour. Drag to move through them."
      value={frame}
      oninput={({ currentTarget }) => ([frame, isPlaying] = [currentTarget.valueAsNumber, false])}
      onkeydown={pressKey}
    />
    <div class="labels" aria-hidden="true">
      {#each labels as label (label)}<span>{label}</span>{/each}
    </div>
  </div>
</div>

<style>
  .player {
    display: flex;
    align-items: start;
    gap: var(--space-3);
    --bars: clamp(36px, 6vh, 64px);
  }
  button {
    width: 36px;
    height: 36px;
    margin-top: calc(var(--bars) - 36px);
    padding: 0;
    border-radius: 50%;
  }
  .track {
    position: relative;
    flex: 1;
    container-type: inline-size;
  }
  .bars {
    display: flex;
    height: var(--bars);
    border-bottom: 1px solid var(--line-strong);
  }
  .bars span {
    flex: 1;
    background: linear-gradient(var(--bar), var(--bar)) bottom / calc(100% - var(--gap, 2px)) var(--height) no-repeat;
    --bar: var(--familiar);
  }
  .isDense {
    --gap: 0px;
  }
  .bars .isShown {
    background-color: var(--accent-wash);
    --bar: var(--accent);
  }
  /* The bars are its track, and its unseen thumb is as wide as one of them. */
  input {
    position: absolute;
    top: 0;
    width: 100%;
    height: var(--bars);
    margin: 0;
    background: none;
    cursor: ew-resize;
    appearance: none;
  }
  input::-webkit-slider-thumb {
    width: calc(100cqw / var(--count));
    height: var(--bars);
    opacity: 0;
    appearance: none;
  }
  input::-moz-range-thumb {
    width: calc(100cqw / var(--count));
    opacity: 0;
  }
  .labels {
    display: flex;
    color: var(--ink-soft);
    font-size: var(--text-xs);
  }
  .labels span {
    flex: 1;
    padding: 2px 0 0 var(--space-1);
    background: linear-gradient(var(--line-strong), var(--line-strong)) top left / 1px 6px no-repeat;
  }
</style>
