/** The blocks of a stored result, each with all that it is drawn from. */
import { estimatesBlock } from '../../src-figures/estimates.ts'
import { layersOf, levelOf } from '../../src-figures/figure.ts'
import { monitorsBlock } from '../../src-figures/monitors.ts'
import { seriesColoursOf } from '../../src-figures/series-colours.ts'
import type { Figure } from '../contract/calls/export.ts'
import type { Result } from '../contract/result.ts'

export function figuresOf(result: Result, outOfDate: boolean, blocks: Result['blocks'] = result.blocks): Figure[] {
  const shared = {
    level: levelOf(result),
    geography: result.geography,
    colours: [...seriesColoursOf(result.blocks)],
    unconverged: result.convergence.status === 'unconverged',
    outOfDate,
  }
  return blocks.map((block) => ({ block, layers: layersOf(block, result.blocks), ...shared }))
}

/** The result's own blocks, and its estimates and diagnostics as two more. */
export function exportableBlocks({ blocks, estimates, convergence }: Result): Result['blocks'] {
  const tables = [estimatesBlock(estimates), monitorsBlock(convergence.monitors ?? [])]
  return [
    ...blocks,
    ...tables.filter(({ id, columns }) => columns.name.length > 0 && !blocks.some((own) => own.id === id)),
  ]
}
