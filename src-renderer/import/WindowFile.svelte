<!-- Takes the study window from a polygon file, and asks which part of the file, if it has several. -->
<script lang="ts">
  import type { Question, Reading, WindowChoice } from '../../src-main/contract/reading.ts'
  import Callout from '../common/Callout.svelte'
  import { call } from '../service/client.svelte.ts'
  import { pickData } from '../service/files.ts'
  import { Request } from '../service/request.svelte.ts'
  import QuestionCard from './QuestionCard.svelte'

  let { onRead }: { onRead: (window: WindowChoice) => void } = $props()

  const request = new Request<void>()
  let asking: { source: string; name: string; question: Question } | undefined = $state.raw()

  async function use(source: string, name: string, reading: Reading): Promise<void> {
    const window = await call('readWindow', { source, reading })
    asking = undefined
    onRead(window.kind === 'polygon' ? { ...window, name: reading.layer ?? name } : window)
  }

  async function choose(): Promise<void> {
    const picked = await pickData()
    if (!picked) return
    asking = undefined
    const { source, name } = picked
    const { preview } = await call('read', { source, reading: { as: 'table' } })
    const question = preview.questions.find(({ setting }) => setting === 'layer' || setting === 'sheet')
    if (question) asking = { source, name, question }
    else await use(source, name, {})
  }
</script>

<button type="button" onclick={() => request.run(choose)}>From a file…</button>
{#if asking || request.failure}
  <div {@attach (element) => element.scrollIntoView({ block: 'nearest' })}>
    {#if request.failure}<Callout level="error">{request.failure.message}</Callout>{/if}
    {#if asking}
      {@const { source, name, question } = asking}
      <QuestionCard {question} onAnswer={(reading) => request.run(() => use(source, name, reading))} />
    {/if}
  </div>
{/if}

<style>
  div {
    display: grid;
    grid-column: 1 / -1;
    grid-template-columns: minmax(0, 1fr);
    order: 1;
    gap: var(--space-2);
  }
</style>
