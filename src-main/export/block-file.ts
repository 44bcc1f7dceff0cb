/** One block in one format. */
import { type BlockFormat, type Exported, type Figure, formatsOf, type Size } from '../contract/calls/export.ts'
import { InputError } from '../contract/errors.ts'
import { blockCsv } from './csv.ts'
import { figurePng } from './figure/png.ts'
import { figureSvg } from './figure/svg.ts'
import { blockGeojson } from './geojson.ts'
import { surfaceGeotiff } from './geotiff.ts'

const WRITERS: Record<BlockFormat, (figure: Figure, size: Size) => Exported | Promise<Exported>> = {
  csv: ({ block }) => blockCsv(block),
  svg: figureSvg,
  png: figurePng,
  geotiff: surfaceGeotiff,
  geojson: blockGeojson,
}

export async function blockFile(figure: Figure, format: BlockFormat, size: Size): Promise<Exported> {
  const suitable = formatsOf(figure.block, Boolean(figure.geography?.window))
  if (!suitable.includes(format)) {
    throw new InputError(`"${figure.block.id}" cannot be written as ${format}. Choose from: ${suitable.join(', ')}.`)
  }
  return WRITERS[format](figure, size)
}
