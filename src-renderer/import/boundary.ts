/** Events and their boundary are often opened together, as two layers. */
import { outcomeOf } from '../../src-main/contract/errors.ts'
import type { Question } from '../../src-main/contract/reading.ts'
import { call } from '../service/client.svelte.ts'

/** The answer that reads one layer inside the other, where one holds points and the other polygons. */
export async function boundaryChoice(
  source: string,
  layers: string[],
): Promise<Question['choices'][number] | undefined> {
  if (layers.length !== 2) return undefined
  // A layer that cannot be read says why when it is chosen.
  const outcome = await outcomeOf(async () => {
    const views = await Promise.all(layers.map((layer) => call('read', { source, reading: { layer } })))
    const boundary = layers.find((_, i) => views[i].preview.facts.kind === 'regions')
    const layer = layers.find((_, i) => views[i].dataset?.places)
    if (boundary === undefined || layer === undefined) return undefined
    const window = await call('readWindow', { source, reading: { layer: boundary } })
    return {
      label: `${layer}, with ${boundary} as its study window`,
      answer: { layer, window: window.kind === 'polygon' ? { ...window, name: boundary } : window },
    }
  })
  return outcome.ok ? outcome.value : undefined
}
