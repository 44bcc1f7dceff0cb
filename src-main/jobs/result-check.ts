/** The last guard on a model's output: a NaN or a ragged block is our fault, and must never be shown or saved. */
import { z } from 'zod'
import { type Block, resultSchema } from '../contract/result.ts'
import type { ResultBody } from './fit-session.ts'

const bodySchema = resultSchema.omit({ model: true, version: true, seed: true, convergence: true, seconds: true })

function faultOf(block: Block, blocks: Block[]): string | undefined {
  if (new Set(Object.values(block.columns).map((column) => column.length)).size > 1)
    return 'has columns of unequal length'
  if (blocks.filter(({ id }) => id === block.id).length > 1) return 'is there twice'
  if (block.over?.some((layer) => !blocks.some(({ id }) => id === layer)))
    return 'is drawn over a block that is not there'
  return undefined
}

export function checkResultBody(body: ResultBody): ResultBody {
  const parsed = bodySchema.safeParse(body)
  if (!parsed.success)
    throw new Error(`The model gave an invalid result: ${z.prettifyError(parsed.error).slice(0, 300)}`)
  for (const block of body.blocks) {
    const fault = faultOf(block, body.blocks)
    if (fault) throw new Error(`The model gave an invalid result: the block "${block.id}" ${fault}.`)
  }
  const broken = body.findings.find((finding) => /\bNaN\b|\bundefined\b/.test(finding.replace(/"[^"]*"/g, '')))
  if (broken) throw new Error(`The model gave an invalid finding: ${broken}`)
  return body
}
