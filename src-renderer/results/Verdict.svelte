<script lang="ts">
  import type { Convergence } from '../../src-main/contract/result.ts'
  import Icon from '../common/Icon.svelte'

  let { convergence, onRunLonger }: { convergence: Convergence; onRunLonger?: () => void } = $props()

  const failed = $derived(convergence.status === 'unconverged')
</script>

<div class:failed role="status">
  <span><Icon name={failed ? 'warning' : 'check'} /></span>
  <p>{convergence.verdict ?? (failed ? 'Not converged. Run longer before relying on this result.' : 'Converged.')}</p>
  {#if onRunLonger}<button onclick={() => onRunLonger()}>Run longer</button>{/if}
</div>

<style>
  div {
    display: flex;
    align-items: center;
    gap: var(--space-2);
    padding: var(--space-2);
    border-radius: var(--radius);
    background: var(--good-wash);
  }
  span {
    display: flex;
    color: var(--good);
  }
  .failed {
    background: var(--warning-wash);
  }
  .failed span {
    color: var(--warning);
  }
  p {
    flex: 1;
  }
  button {
    flex: none;
  }
</style>
