<script lang="ts">
  import { untrack } from 'svelte'
  import { extentOf } from '../../src-figures/format.ts'
  import type { Range } from '../../src-figures/timeline/layout.ts'
  import Dialog from '../common/Dialog.svelte'
  import Field from '../common/Field.svelte'
  import { periodTexts, readPeriod } from './period-text.ts'
  import type { EventTimes } from './time-brush.ts'

  let { times, period = $bindable(), onClose }: { times: EventTimes; period?: Range; onClose: () => void } = $props()

  const HINTS: Record<string, string | undefined> = {
    'date-time': 'A last date with no time of day includes the whole of that day.',
    year: 'Both years are included.',
    'hour-of-day': 'The period may run through midnight.',
  }
  const texts = $state(untrack(() => periodTexts(period ?? extentOf(times.from, times.to), times.format)))
  let problem = $state<string>()

  function submit(): void {
    const read = readPeriod(texts, times.format)
    if (typeof read === 'string') return void (problem = read)
    period = read
    onClose()
  }
</script>

<Dialog title="Select a period" action="Select" width={380} onSubmit={submit} {onClose}>
  <Field label="From">
    {#snippet children(control)}<input {...control} type="text" data-first-focus bind:value={texts[0]} />{/snippet}
  </Field>
  <Field label="To" hint={HINTS[times.format ?? ''] ?? 'Both ends are included.'} {problem}>
    {#snippet children(control)}<input {...control} type="text" bind:value={texts[1]} />{/snippet}
  </Field>
</Dialog>
