/** Time zones found by city, region or common name, such as "new york" or "eastern". */

interface Zone {
  value: string
  label: string
  detail?: string
}

/** Dozens of zones share a name such as Eastern Time. These are the ones usually meant, so they come first. */
const PRINCIPAL = [
  'America/New_York',
  'America/Chicago',
  'America/Denver',
  'America/Los_Angeles',
  'Europe/London',
  'Europe/Berlin',
  'Europe/Athens',
  'Australia/Sydney',
  'UTC',
]

let known: Zone[] | undefined

function describe(timeZone: string): Zone {
  const parts = new Intl.DateTimeFormat('en', { timeZone, timeZoneName: 'longGeneric' }).formatToParts()
  const detail = parts.find(({ type }) => type === 'timeZoneName')?.value
  return { value: timeZone, label: timeZone.replaceAll('_', ' '), detail }
}

/** It is offered, never assumed. A computer that is set to UTC says nothing of where it is. */
export function ownZone(): Zone | undefined {
  const { timeZone } = new Intl.DateTimeFormat().resolvedOptions()
  return /^(UTC$|Etc\/)/.test(timeZone) ? undefined : describe(timeZone)
}

export function searchZones(query: string): Zone[] {
  known ??= [...new Set([...PRINCIPAL, ...Intl.supportedValuesOf('timeZone')])].map(describe)
  const words = query.toLowerCase().split(/[\s_/]+/)
  const found = known.filter(({ label, detail }) => {
    const text = ` ${label.replaceAll('/', ' ')} ${detail}`.toLowerCase()
    return words.every((word) => text.includes(` ${word}`))
  })
  if (found.length > 0) return found
  // The list has one name for each zone, and for some it is the old one: Asia/Kolkata is there as Asia/Calcutta.
  const regions = new Set(known.map(({ value }) => `${value.split('/')[0]}/`))
  return ['', ...regions].flatMap((region) => {
    try {
      const { timeZone } = new Intl.DateTimeFormat('en', {
        timeZone: region + query.replaceAll(' ', '_'),
      }).resolvedOptions()
      return [describe(timeZone)]
    } catch {
      return []
    }
  })
}
