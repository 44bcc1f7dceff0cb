<!-- Takes the study window from a polygon file, and asks what that file leaves open. -->
<script lang="ts">
  import { InputError } from '../../src-main/contract/errors.ts'
  import type { WindowChoice } from '../../src-main/contract/reading.ts'
  import Callout from '../common/Callout.svelte'
  import { call } from '../service/client.svelte.ts'
  import { holdsProject, pickFiles, sendFiles } from '../service/files.ts'
  import { Request } from '../service/request.svelte.ts'
  import Questions from './Questions.svelte'
  import { ImportSession } from './session.svelte.ts'

  let { onRead }: { onRead: (window: WindowChoice) => void } = $props()

  const request = new Request<void>()
  /** The polygon file, while it has questions of its own. */
  let pending: ImportSession | undefined = $state.raw()
  const isAsking = $derived(Boolean(pending?.preview?.questions.length))

  async function choose(): Promise<void> {
    const picked = await pickFiles()
    if (picked.length === 0) return
    pending = undefined
    if (holdsProject(picked)) throw new InputError('That is a project. Choose a file of polygons.')
    const received = await sendFiles(picked)
    if (received.kind !== 'data') return
    try {
      onRead(await call('readWindow', { source: received.source, reading: {} }))
    } catch (error) {
      if (error instanceof InputError && error.setting) pending = new ImportSession(received.source, received.name)
      throw error
    }
  }

  $effect(() => {
    const reading = pending?.view?.reading
    if (!pending || !reading || Object.keys(reading).length === 0) return
    const { source } = pending
    void request.run(async () => {
      onRead(await call('readWindow', { source, reading }))
      pending = undefined
    })
  })
</script>

<button onclick={() => request.run(choose)}>{request.isBusy ? 'Reading…' : 'From a file…'}</button>
{#if pending && isAsking}
  <div><Questions session={pending} /></div>
{:else if request.failure}
  <div><Callout level="error">{request.failure.message}</Callout></div>
{/if}

<style>
  div {
    display: grid;
    grid-column: 1 / -1;
    order: 1;
    gap: var(--space-2);
  }
</style>
