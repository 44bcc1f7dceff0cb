<!-- Fills a pane while a source is read. -->
<script lang="ts">
  import { onDestroy } from 'svelte'
  import Placeholder from '../common/Placeholder.svelte'
  import { describeProgress } from '../common/progress.ts'
  import ProgressBar from '../common/ProgressBar.svelte'
  import { stopReading } from '../shell/actions.ts'
  import { workspace } from '../shell/workspace.svelte.ts'

  onDestroy(() => (workspace.readingProgress = undefined))
  const progress = $derived(workspace.readingProgress ?? { stage: 'Reading the file' })
</script>

<Placeholder title={describeProgress(progress)} isBusy>
  <ProgressBar label="Reading" {progress} />
  <button onclick={stopReading}>Stop reading</button>
</Placeholder>
