/** A figure's SVG, rasterised without a browser. */
import { initWasm, Resvg } from '@resvg/resvg-wasm'
import type { Exported, Figure, Size } from '../../contract/calls/export.ts'
import { InputError } from '../../contract/errors.ts'
import { formatCount, listOf } from '../../contract/wording.ts'
import { RASTERISER } from '../assets.ts'
import { xml } from '../markup.ts'
import { readAsset } from '../read-asset.ts'
import { withResolution } from './png-file.ts'
import { sheetOf, svgElement } from './sheet.ts'
import { measuresOf, PRINT_DPI } from './size.ts'
import { typeset } from './typesetting.ts'

const MOST_PIXELS = 64e6
let loading: Promise<void> | undefined

function checkPixels(across: number, down: number): void {
  if (across * down <= MOST_PIXELS) return
  const asked = `${formatCount(Math.round(across))} by ${formatCount(Math.round(down))} pixels`
  throw new InputError(
    `A PNG can have ${MOST_PIXELS / 1e6} million pixels, and this one would be about ${asked}. Make it smaller, or use SVG.`,
  )
}

export async function figurePng(figure: Figure, size: Size): Promise<Exported> {
  const { width, height, zoom, dpi } = measuresOf(size, PRINT_DPI)
  checkPixels(width * zoom, (height ?? width / 2) * zoom)
  const sheet = sheetOf(figure, { width, height, fineness: zoom })
  const [across, down] = [sheet.width, sheet.height].map((units) => Math.round(units * zoom))
  checkPixels(across, down)

  await (loading ??= initWasm(readAsset(RASTERISER)))
  const { svg, fonts, missing } = typeset(svgElement(sheet, xml`width="${across}" height="${down}"`).source)
  const drawing = new Resvg(svg, { font: fonts })
  const image = drawing.render()
  const bytes = withResolution(image.asPng(), dpi)
  image.free()
  drawing.free()
  const warning =
    `No font on this computer has ${listOf(missing)}, so the PNG shows question marks for them. ` +
    'Install a font for that script, or use SVG, which keeps the text.'
  return { bytes, warnings: missing.length > 0 ? [warning] : [] }
}
