<script lang="ts">
  import type { ControlAttributes } from '../common/Field.svelte'
  import { call } from '../service/client.svelte.ts'
  import SearchPicker, { type Match } from './SearchPicker.svelte'
  import type { ImportSession } from './session.svelte.ts'

  let { session, control }: { session: ImportSession; control: ControlAttributes } = $props()

  const PLANAR = { value: 'planar', label: 'Plain x and y', detail: 'Not placed on the globe' }
  const ALWAYS: Match[] = [
    { value: 'EPSG:4326', label: 'Longitude and latitude', detail: 'EPSG:4326 · WGS 84' },
    PLANAR,
    { value: undefined, label: 'From the data' },
  ]

  const current = $derived.by(() => {
    const { preview, effective } = session
    if (preview?.questions.some(({ setting }) => setting === 'crs')) return undefined
    if (effective.crs === PLANAR.value) return PLANAR.label
    return preview?.crs ? [preview.crs.code, preview.crs.name].filter(Boolean).join(' · ') : effective.crs
  })

  async function search(query: string): Promise<Match[]> {
    if (query === '') return ALWAYS
    const found = await call('searchCrs', { query })
    return [
      ...found.map(({ code, name, area }) => ({
        value: code,
        label: name,
        detail: [code, area].filter(Boolean).join(' · '),
      })),
      ...ALWAYS.filter(({ label, value }) => `${label} ${value ?? ''}`.toLowerCase().includes(query.toLowerCase())),
    ]
  }
</script>

<SearchPicker
  {current}
  placeholder="Search by name, place or EPSG code"
  {control}
  {search}
  onChoose={(crs) => session.change({ crs })}
/>
