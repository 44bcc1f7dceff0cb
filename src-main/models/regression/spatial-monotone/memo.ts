/**
 * What a click on the map shows. The memo is UTF-8 JSON, padded with spaces to whole numbers of eight bytes: a list with
 * each region's outline, findings and blocks.
 */
import { z } from 'zod'
import { InputError } from '../../../contract/errors.ts'
import { multiPolygonSchema } from '../../../contract/reading.ts'
import { blockSchema, type Probed } from '../../../contract/result.ts'
import { isInRing } from '../../../geometry/rings.ts'

const memoSchema = z.array(
  z.object({ polygons: multiPolygonSchema, findings: z.array(z.string()), blocks: z.array(blockSchema) }),
)

export function memoOf(regions: z.output<typeof memoSchema>): Float64Array {
  const text = new TextEncoder().encode(JSON.stringify(regions))
  const memo = new Float64Array(Math.ceil(text.length / 8))
  new Uint8Array(memo.buffer).fill(' '.charCodeAt(0)).set(text)
  return memo
}

function regionsOf(memo: Float64Array): z.output<typeof memoSchema> {
  try {
    return memoSchema.parse(JSON.parse(new TextDecoder().decode(new Uint8Array(memo.slice().buffer))))
  } catch {
    throw new InputError('The curves saved with this result cannot be read. Run the analysis again.')
  }
}

export function probeRegion(memo: Float64Array, x: number, y: number): Probed {
  const region = regionsOf(memo).find(({ polygons }) =>
    polygons.some(([outer, ...holes]) => isInRing(outer, x, y) && !holes.some((hole) => isInRing(hole, x, y))),
  )
  if (!region) return { findings: ['That place lies in no region. Click inside one.'], blocks: [] }
  return { findings: region.findings, blocks: region.blocks }
}
