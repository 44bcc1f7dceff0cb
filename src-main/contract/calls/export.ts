/** Calls that take a result, or a part of one, elsewhere. */
import { z } from 'zod'
import { type Block, blockSchema, geographySchema } from '../result.ts'
import { id } from './fields.ts'

export const BLOCK_FORMATS = ['csv', 'svg', 'png', 'geotiff', 'geojson'] as const
export type BlockFormat = (typeof BLOCK_FORMATS)[number]
export const RESULT_FORMATS = ['html', 'draws', 'json'] as const
export type ResultFormat = (typeof RESULT_FORMATS)[number]
export type ExportFormat = BlockFormat | ResultFormat

/** The first extension is the one that is written. */
export const FILE_TYPES: Record<ExportFormat | 'pdf', { title: string; extensions: string[]; media: string }> = {
  csv: { title: 'CSV table', extensions: ['csv'], media: 'text/csv' },
  svg: { title: 'SVG figure', extensions: ['svg'], media: 'image/svg+xml' },
  png: { title: 'PNG figure', extensions: ['png'], media: 'image/png' },
  geotiff: { title: 'GeoTIFF', extensions: ['tif', 'tiff'], media: 'image/tiff' },
  html: { title: 'HTML report', extensions: ['html', 'htm'], media: 'text/html' },
  json: { title: 'JSON', extensions: ['json'], media: 'application/json' },
  geojson: { title: 'GeoJSON', extensions: ['geojson', 'json'], media: 'application/geo+json' },
  draws: { title: 'CSV of draws', extensions: ['csv'], media: 'text/csv' },
  pdf: { title: 'PDF report', extensions: ['pdf'], media: 'application/pdf' },
}

const MAP_FORMATS: Partial<Record<Block['kind'], BlockFormat[]>> = {
  surface: ['geotiff', 'geojson'],
  points: ['geojson'],
  segments: ['geojson'],
  regions: ['geojson'],
}

/** A block with no rows has no figure, unless it is a map with a study window. */
export function formatsOf({ kind, columns }: Block, hasWindow: boolean): BlockFormat[] {
  const asMap = MAP_FORMATS[kind]
  const hasRows = Object.values(columns).some((cells) => cells.length > 0)
  const isDrawn = kind !== 'table' && (hasRows || (asMap && hasWindow))
  return isDrawn ? ['csv', 'svg', 'png', ...(asMap ?? [])] : ['csv']
}

/** What is left out is chosen to suit the figure. */
export const sizeSchema = z.strictObject({
  width: z.number().positive().optional(),
  height: z.number().positive().optional(),
  unit: z.enum(['px', 'mm']).default('px'),
  /** Pixels to the inch. Text has one size in print, so this sets how many pixels it takes. */
  dpi: z.number().min(48).max(2400).optional(),
})
export type Size = z.output<typeof sizeSchema>

/** What the analyst has chosen for one block of a map. `field` is a position among its layers. */
const lookSchema = z.strictObject({
  shown: z.boolean(),
  field: z.int().min(0),
  opacity: z.number().min(0).max(1),
  contours: z.boolean(),
})
export type Look = z.output<typeof lookSchema>

/** All that a figure is drawn from. It need not belong to a stored analysis. */
const figureSchema = z.strictObject({
  block: blockSchema,
  /** The blocks drawn with it. */
  layers: z.array(blockSchema).default([]),
  /** The probability between `lower` and `upper`. */
  level: z.number().default(0.95),
  geography: geographySchema.optional(),
  /** Each series' place in the sequence of colours. */
  colours: z.array(z.tuple([z.string(), z.int().min(0)])).optional(),
  unconverged: z.boolean().optional(),
  outOfDate: z.boolean().optional(),
  /** For a map: the column to colour by or write, how each block is shown, and a marked place in the plane. */
  layer: z.string().optional(),
  looks: z.array(lookSchema).optional(),
  probed: z.tuple([z.number(), z.number()]).optional(),
  /** For a chart: the series that is singled out. */
  focus: z.string().optional(),
})
export type Figure = z.output<typeof figureSchema>

export const exportCalls = {
  /** Adds a block that has `keepAs` to the project as a dataset. */
  keepBlock: z.strictObject({ analysis: id, block: z.string() }),
  exportBlock: z.strictObject({ figure: figureSchema, format: z.enum(BLOCK_FORMATS), size: sizeSchema.prefault({}) }),
  exportResult: z.strictObject({ analysis: id, format: z.enum(RESULT_FORMATS) }),
  /** One report of all the project's analyses. */
  exportProject: z.strictObject({}),
}

export interface Exported {
  bytes: Uint8Array
  /** What the analyst should know before using the file. */
  warnings: string[]
}

export interface ExportedFile extends Exported {
  /** Fit for any file system, and without an extension. */
  name: string
  format: ExportFormat
}

export interface ExportAnswers {
  keepBlock: { dataset: number }
  exportBlock: ExportedFile
  exportResult: ExportedFile
  exportProject: ExportedFile
}
