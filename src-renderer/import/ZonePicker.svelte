<script lang="ts">
  import type { ControlAttributes } from '../common/Field.svelte'
  import SearchPicker from './SearchPicker.svelte'
  import type { ImportSession } from './session.svelte.ts'
  import { searchZones } from './zones.ts'

  let { session, control }: { session: ImportSession; control: ControlAttributes } = $props()
  const isAsked = $derived(session.preview?.questions.some(({ setting }) => setting === 'zone'))
</script>

<SearchPicker
  current={isAsked ? undefined : session.effective.zone?.replaceAll('_', ' ')}
  placeholder={isAsked ? 'Find the time zone by city, such as New York' : 'None: times are taken as written'}
  {control}
  search={async (query) => [...(query || isAsked ? [] : [{ value: undefined, label: 'None' }]), ...searchZones(query)]}
  onChoose={(zone) => session.change({ zone })}
/>
