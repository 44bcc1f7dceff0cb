/** What every model returns, `--json` prints and projects store. Fields may be added, never changed or removed. */
import { z } from 'zod'
import { noticeSchema } from './notice.ts'
import { DATASET_KINDS, multiPolygonSchema } from './reading.ts'

/**
 * How values are shown. `percent` values are shares of 1; `hour-of-week` counts hours from Monday 00:00;
 * `date-time` values are local ISO strings; `year` values are astronomical years. A `probability` is a share of 1
 * estimated from draws, so it is never shown as 0% or 100%.
 */
export const formatSchema = z.enum([
  'number',
  'integer',
  'percent',
  'probability',
  'hour-of-day',
  'hour-of-week',
  'date-time',
  'year',
])
export type Format = z.output<typeof formatSchema>

/** The median and the interval at the result's level. A limit is absent where it lies beyond what can be known. */
export const priorSchema = z.object({ median: z.number(), lower: z.number().optional(), upper: z.number().optional() })
export type PriorSummary = z.output<typeof priorSchema>

export const estimateSchema = z.object({
  /** The posterior mean, or the estimate itself where there is no posterior. */
  mean: z.number(),
  sd: z.number().optional(),
  median: z.number().optional(),
  lower: z.number().optional(),
  upper: z.number().optional(),
  mcse: z.number().optional(),
  rhat: z.number().optional(),
  essBulk: z.number().optional(),
  essTail: z.number().optional(),
  /** In an analyst's words, with the unit. */
  label: z.string().optional(),
  format: formatSchema.optional(),
  /** The same quantity before the data, where its prior is proper. */
  prior: priorSchema.optional(),
})
export type Estimate = z.output<typeof estimateSchema>

export const axisSchema = z.object({
  /** With its unit. */
  label: z.string(),
  format: formatSchema.optional(),
  log: z.boolean().optional(),
  /** Whether the axis must include 0. A value axis does unless this is false. */
  zero: z.boolean().optional(),
  /** For a colour scale: the values that it must span, in place of the block's own, so that figures can share it. */
  range: z.tuple([z.number(), z.number()]).optional(),
  /**
   * Named stretches in place of numbered ticks, in order, such as chromosomes laid end to end. A readout gives the
   * position within a stretch, which is `origin` (or else 0) at its start.
   */
  ticks: z
    .array(z.object({ label: z.string(), from: z.number(), to: z.number(), origin: z.number().optional() }))
    .optional(),
})
export type Axis = z.output<typeof axisSchema>

const cellSchema = z.union([z.number(), z.string(), z.null()])
export type Cell = z.output<typeof cellSchema>

/**
 * A tidy table and how to draw it. Each kind reads these columns (? is optional):
 *
 * - `table`: any.
 * - `curve`: x, mean, lower?, upper?, innerLower?, innerUpper? (50% limits), xEnd?, series?. With xEnd, each value
 *   holds over the bin from x to xEnd.
 * - `bars`: x, value, xEnd?, lower?, upper?, series?. Without xEnd, x is a category.
 * - `heatmap`: x, y, value, lower?, upper?. Both x and y are categories, in order of first appearance. With xEnd and
 *   yEnd they are numbers that bound each cell, and a curve of `dots` can be drawn in the same figure. A null is grey.
 * - `timeline`: row, start, end, mean?, lower?, upper?, and draw1, draw2, ... for realisations. With event
 *   (1, or 0 for censored), each row is a subject followed from start to end.
 * - `points`: x, y, row?, value?, series?. With major, minor (half-axes) and angle (degrees anticlockwise from the x
 *   axis), each is drawn as an ellipse.
 * - `segments`: x, y, xEnd, yEnd, value?, series?.
 * - `surface`: x, y (centres of the cells of `grid` that meet the study window), and the columns named in `layers`.
 * - `regions`: name, and the columns named in `layers`; `shapes` holds each row's outline.
 *
 * The last four are maps. Their x and y lie in the plane of the result's `geography`, and where that is placed on the
 * globe they also have lon and lat (and lonEnd and latEnd).
 *
 * `channels` lets a block use its own column names for these.
 */
export const blockSchema = z.object({
  id: z.string(),
  title: z.string(),
  kind: z.enum(['table', 'curve', 'bars', 'heatmap', 'surface', 'points', 'segments', 'regions', 'timeline']),
  columns: z.record(z.string(), z.array(cellSchema)),
  /** How to read the figure. */
  caption: z.string().optional(),
  /** The column that stands for each name in the list above, where it differs: { x: 'hour', y: 'day' }. */
  channels: z.record(z.string(), z.string()).optional(),
  /** The axes, and `value` for a colour scale. */
  axes: z.object({ x: axisSchema.optional(), y: axisSchema.optional(), value: axisSchema.optional() }).optional(),
  /** Headings and formats for columns shown as a table. */
  headings: z.record(z.string(), z.object({ label: z.string(), format: formatSchema.optional() })).optional(),
  /** What the block is called in a legend. */
  legend: z.string().optional(),
  /** The whole block is of this series of another figure, such as one group, and keeps its colour. */
  ofSeries: z.string().optional(),
  /** What `lower` to `upper` is called, where it is not the result's credible interval: "95% global envelope". */
  band: z.string().optional(),
  /**
   * How a curve joins its values. `step` holds each until its xEnd, or else the next x, and is the default with xEnd.
   * `line` runs through the points, or the centres of the bins. `dots` does not join them: a scatter plot.
   * `stacked` piles the series, which share their x, on one another as areas. `trace` is a fine line, for a chain's draws.
   */
  shape: z.enum(['line', 'step', 'dots', 'stacked', 'trace']).optional(),
  /** It tells of single records. A block with a `row` column does so without saying. See `isRowLevel`. */
  rowLevel: z.boolean().optional(),
  /** Ids of blocks drawn in the same figure: the familiar estimate beneath a curve, or the events on a map. */
  over: z.array(z.string()).optional(),
  /** The columns that a map can be coloured by, the first by default. Those of one `group` share a colour scale. */
  layers: z
    .array(
      axisSchema.extend({
        column: z.string(),
        /** `diverging` is centred on 0, and `probability` runs from 0 to 1. */
        scale: z.enum(['sequential', 'diverging', 'probability']).optional(),
        group: z.string().optional(),
      }),
    )
    .optional(),
  /** A surface's cells: the lower left corner of the first, their size, and how many there are across and up. */
  grid: z
    .object({ x0: z.number(), y0: z.number(), dx: z.number(), dy: z.number(), across: z.int(), up: z.int() })
    .optional(),
  shapes: z.array(multiPolygonSchema).optional(),
  /** Clicking this map asks the model about that place. The text invites it: "Click a place for its posterior". */
  probe: z.string().optional(),
  /** Simulated records that can be kept as a dataset of this kind. The columns must be named for their roles. */
  keepAs: z.enum(DATASET_KINDS).optional(),
  /** Reference lines and shaded stretches: on x from `from` to `to`, or a line at `from` alone. */
  guides: z
    .array(z.object({ axis: z.enum(['x', 'y']), from: cellSchema, to: cellSchema.optional(), label: z.string() }))
    .optional(),
  /** `main` (the default) is shown at once, `detail` on request, and `layer` only beneath another block. */
  placement: z.enum(['main', 'detail', 'layer']).optional(),
})
export type Block = z.output<typeof blockSchema>

/** Whether a block must be left out of a copy that holds results only. */
export function isRowLevel({ rowLevel, columns }: Block): boolean {
  return rowLevel ?? Object.hasOwn(columns, 'row')
}

/** The limits of Vehtari et al. (2021), by which runs are judged. */
export const MAX_RHAT = 1.01
export const MIN_ESS = 400

/** R-hat and effective sample sizes are absent where they do not exist, as for a constant. */
export const monitorSchema = z.object({
  name: z.string(),
  label: z.string(),
  rhat: z.number().optional(),
  essBulk: z.number().optional(),
  essTail: z.number().optional(),
  mcse: z.number().optional(),
})
export type Monitor = z.output<typeof monitorSchema>

export const convergenceSchema = z.object({
  status: z.enum(['converged', 'unconverged', 'exact']),
  maxRhat: z.number().optional(),
  minEss: z.number().optional(),
  /** One line in plain words. */
  verdict: z.string().optional(),
  /** Per chain: iterations discarded and run in all, draws kept, and the iterations between them. */
  run: z.object({ chains: z.int(), warmup: z.int(), iterations: z.int(), draws: z.int(), thin: z.int() }).optional(),
  monitors: z.array(monitorSchema).optional(),
})
export type Convergence = z.output<typeof convergenceSchema>

/** Where a result's maps lie: their plane (see dataset.ts), and the study window in it. */
export const geographySchema = z.object({
  plane: z.object({ projection: z.string().optional(), unit: z.enum(['m', 'units']) }),
  window: multiPolygonSchema.optional(),
})
export type Geography = z.output<typeof geographySchema>

/** What a survival fit was asked to predict. Scores can be compared only where `start` and the digests all agree. */
export const looTargetSchema = z.object({
  rows: z.int(),
  events: z.int(),
  /** Events that are known only to lie between two times. */
  intervals: z.int(),
  lateEntries: z.int(),
  start: z.number(),
  unit: z.string().optional(),
  /** The most events at one recorded time, and whether the fit spread such events over the time before. */
  largestTie: z.int(),
  spreadsTies: z.boolean(),
  /** Of the row numbers, and of each row's status, entry and bounds on its time. No row can be read back from them. */
  digests: z.object({ rows: z.int(), events: z.int(), entries: z.int(), times: z.int() }),
})
export type LooTarget = z.output<typeof looTargetSchema>

/** The id of the table that holds the scores of single rows. */
export const LOO_BLOCK = 'loo'

/** Leave-one-out cross-validation by Pareto smoothed importance sampling (Vehtari et al. 2017, 2024). */
export const looSchema = z.discriminatedUnion('status', [
  z.object({
    status: z.literal('computed'),
    /** The expected log predictive density, summed over the rows, with its standard error and Monte Carlo error. */
    elpd: z.number(),
    se: z.number(),
    mcse: z.number(),
    /** The effective number of parameters. */
    pLoo: z.number(),
    draws: z.int(),
    /** The rows that were smoothed: all, unless there are too many. The others are scored from two moments. */
    smoothed: z.int(),
    /** The Pareto k above which a row's score is unreliable, and how many smoothed rows are. */
    kLimit: z.number(),
    highK: z.int(),
    target: looTargetSchema,
  }),
  z.object({ status: z.literal('unavailable'), reason: z.string() }),
])
export type Loo = z.output<typeof looSchema>

export const resultSchema = z.object({
  model: z.string(),
  version: z.string(),
  seed: z.number(),
  /** All of them, as resolved. */
  options: z.record(z.string(), z.unknown()),
  data: z.object({ rows: z.int(), used: z.int() }),
  notices: z.array(noticeSchema),
  findings: z.array(z.string()),
  /** What must be true for the findings to hold. */
  assumptions: z.array(z.string()).optional(),
  convergence: convergenceSchema,
  estimates: z.record(z.string(), estimateSchema),
  blocks: z.array(blockSchema),
  geography: geographySchema.optional(),
  /** Survival models only. */
  loo: looSchema.optional(),
  seconds: z.object({ sampling: z.number(), total: z.number() }),
})
export type Result = z.output<typeof resultSchema>

/** The first figures of a fit that is still running. It is shown, and never saved. */
export interface Draft extends Pick<Result, 'geography' | 'options'> {
  figures: Block[]
  layers: Block[]
  /** How many draws the chains had made. */
  draws: number
}

/** What a model says about one place on a map. */
export type Probed = Pick<Result, 'findings' | 'blocks'>

/** One monitored quantity, ready to plot. */
export interface Trace {
  name: string
  /** The iteration of each plotted draw. */
  iterations: Int32Array
  /** Per chain: draws, thinned evenly for plotting. */
  values: Float64Array[]
  /** Per chain: how many of its draws fall in each equal bin of the pooled ranks. */
  rankCounts: number[][]
}
