import type { Exported, Figure, Size } from '../../contract/calls/export.ts'
import { utf8, xml } from '../markup.ts'
import { sheetOf, svgElement } from './sheet.ts'
import { measuresOf, millimetresOf, SCREEN_DPI } from './size.ts'

/** Surfaces and crowds of points are pictures within the SVG, at about 300 pixels to the inch unless more are asked for. */
const FINENESS = { least: 3, mostPixelsAcross: 6000 }

/** Text stays text, so that it can be edited and searched. */
export function figureSvg(figure: Figure, size: Size): Exported {
  const { width, height, zoom } = measuresOf(size, SCREEN_DPI)
  const longest = Math.max(width, height ?? 0)
  const fineness = Math.min(Math.max(FINENESS.least, zoom), FINENESS.mostPixelsAcross / longest)
  const sheet = sheetOf(figure, { width, height, fineness })
  const [across, down] = [sheet.width, sheet.height].map((units) =>
    size.unit === 'mm' ? xml`${millimetresOf(units)}mm` : units * zoom,
  )
  const { title, caption } = figure.block
  const words = xml`<title>${title}</title>${caption && xml`<desc>${caption}</desc>`}`
  const svg = svgElement(sheet, xml`width="${across}" height="${down}"`, words)
  return { bytes: utf8(`<?xml version="1.0" encoding="UTF-8"?>\n${svg.source}\n`), warnings: [] }
}
