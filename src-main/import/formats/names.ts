import type { Notice } from '../../contract/notice.ts'
import { listOf } from '../../contract/wording.ts'

/** Gives an empty name its position, and a repeated one a number: "Column 1", "note (2)". */
export function uniqueNames(written: readonly string[]): { names: string[]; notices: Notice[] } {
  const tidy = written.map((name) => name.replace(/\s+/g, ' ').trim())
  const taken = new Set(tidy)
  const lastCopy = new Map<string, number>()
  const renamed: string[] = []
  const names = tidy.map((name, column) => {
    if (name !== '' && !lastCopy.has(name)) {
      lastCopy.set(name, 1)
      return name
    }
    const stem = name || `Column ${column + 1}`
    let copy = lastCopy.get(stem) ?? 1
    let unique = stem
    while (taken.has(unique)) unique = `${stem} (${++copy})`
    taken.add(unique)
    if (name !== '') {
      lastCopy.set(name, copy)
      renamed.push(`"${unique}"`)
    }
    return unique
  })
  const text = `Some columns share a name. All were kept, the later ones as ${listOf(renamed)}.`
  return { names, notices: renamed.length > 0 ? [{ level: 'info', text }] : [] }
}
