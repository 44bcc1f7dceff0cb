<script lang="ts">
  import type { Progress } from '../../src-main/contract/analysis.ts'
  import { describeProgress } from './progress.ts'

  let { label, progress }: { label: string; progress?: Progress } = $props()
  const percent = $derived(progress?.fraction === undefined ? undefined : Math.round(100 * progress.fraction))
</script>

<span
  class="track"
  role="progressbar"
  aria-label={label}
  aria-valuenow={percent}
  aria-valuetext={describeProgress(progress)}
>
  {#key progress?.stage}
    <span class="fill" class:unknown={percent === undefined} style:width="{percent ?? 30}%"></span>
  {/key}
</span>

<style>
  .track {
    display: block;
    width: 100%;
    max-width: 360px;
    height: 4px;
    overflow: hidden;
    border-radius: 2px;
    background: var(--line);
  }
  .fill {
    display: block;
    height: 100%;
    border-radius: inherit;
    background: var(--accent);
    transition: width 0.2s;
  }
  .unknown {
    animation: slide 1.4s ease-in-out infinite;
  }
  @keyframes slide {
    from {
      translate: -100%;
    }
    to {
      translate: 340%;
    }
  }
</style>
