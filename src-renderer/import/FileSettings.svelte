<!-- How the bytes become a table. With no preview the format is unknown, so all that could mend it is offered. -->
<script lang="ts">
  import type { Preview } from '../../src-main/contract/preview.ts'
  import type { ReadingSetting } from '../../src-main/contract/reading.ts'
  import Disclosure from '../common/Disclosure.svelte'
  import { wordsFor } from './choices.ts'
  import ChoiceSetting from './ChoiceSetting.svelte'
  import type { ImportSession } from './session.svelte.ts'
  import TextSetting from './TextSetting.svelte'

  let { session }: { session: ImportSession } = $props()

  const FORMATS: Record<Preview['format'], { name: string; settings: ReadingSetting[] }> = {
    delimited: { name: 'Text', settings: ['encoding', 'delimiter', 'headerRow', 'decimal'] },
    xlsx: { name: 'Excel', settings: ['headerRow', 'decimal'] },
    shapefile: { name: 'Shapefile', settings: ['encoding', 'decimal'] },
    geojson: { name: 'GeoJSON', settings: ['encoding', 'decimal'] },
    wkt: { name: 'WKT', settings: ['encoding'] },
  }

  const { preview, effective } = $derived(session)
  const format = $derived(preview && FORMATS[preview.format])
  const summary = $derived(
    [
      format?.name,
      effective.sheet,
      effective.layer,
      wordsFor('delimiter', effective.delimiter),
      wordsFor('encoding', effective.encoding),
    ]
      .filter(Boolean)
      .join(' · '),
  )
  let open = $state(false)

  function shows(setting: ReadingSetting): boolean {
    return !format || format.settings.includes(setting) || session.concerns(setting)
  }

  $effect(() => {
    const hasParts = preview && preview.sheets.length + preview.layers.length > 1
    if (session.failure?.code === 'input' || hasParts) open = true
  })
</script>

<Disclosure title="File" {summary} bind:open>
  {#each [['sheet', 'Sheet'], ['layer', 'Layer']] as const as [setting, label] (setting)}
    {#if preview?.[`${setting}s`].length}
      <ChoiceSetting {session} {setting} {label} />
    {:else if shows(setting)}
      <TextSetting {session} {setting} {label} placeholder="Its name, if any" />
    {/if}
  {/each}
  {#if shows('encoding')}<ChoiceSetting {session} setting="encoding" label="Encoding" />{/if}
  {#if shows('delimiter')}<ChoiceSetting {session} setting="delimiter" label="Separator" />{/if}
  {#if shows('headerRow')}<TextSetting
      {session}
      setting="headerRow"
      label="Headings in row"
      placeholder="From the data"
    />{/if}
  {#if shows('decimal')}<ChoiceSetting {session} setting="decimal" label="Decimal mark" />{/if}
  <TextSetting {session} setting="missing" label="Also missing" placeholder="Such as -999; none" />
</Disclosure>
