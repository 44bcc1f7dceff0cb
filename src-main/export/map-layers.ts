/** The choice of a map's layer by the name of its column. */
import type { Figure } from '../contract/calls/export.ts'
import { InputError } from '../contract/errors.ts'

/** Its position among the block's layers: that of `layer`, or else the one in view. */
export function fieldIndexOf({ block, layer, looks }: Figure): number {
  const columns = block.layers?.map(({ column }) => column) ?? []
  if (layer === undefined) return Math.min(looks?.[0]?.field ?? 0, Math.max(0, columns.length - 1))
  if (columns.includes(layer)) return columns.indexOf(layer)
  const remedy = columns.length > 0 ? `Choose from: ${columns.join(', ')}.` : 'It has none to choose from.'
  throw new InputError(`"${block.id}" has no layer "${layer}". ${remedy}`)
}
