/** How a source file is to be read. Whatever is left out is decided from the data, or asked. Saved in projects. */
import { z } from 'zod'
import { rowListSchema } from './row-list.ts'

export const DATASET_KINDS = ['intervals', 'points', 'survival', 'regions', 'table'] as const
export type DatasetKind = (typeof DATASET_KINDS)[number]

/** Every part that a column can play, with its name in the window. */
export const ROLE_TITLES = {
  start: 'Earliest time',
  end: 'Latest time',
  startDate: 'Earliest date',
  startYear: 'Earliest year',
  startMonth: 'Earliest month',
  startDay: 'Earliest day',
  startTime: 'Earliest time of day',
  startMinute: 'Earliest minute',
  endDate: 'Latest date',
  endYear: 'Latest year',
  endMonth: 'Latest month',
  endDay: 'Latest day',
  endTime: 'Latest time of day',
  endMinute: 'Latest minute',
  x: 'Longitude or x',
  y: 'Latitude or y',
  location: 'Location as text',
  mark: 'Size or other mark',
  secondMark: 'Second mark',
  type: 'Type',
  time: 'Time',
  event: 'Event status',
  censored: 'Censoring flag',
  entry: 'Entry time',
  left: 'Last time known event-free',
  right: 'First time known after the event',
  origin: 'Start of follow-up',
  eventDate: 'Date of the event',
  lastSeen: 'Date last seen',
  progressionTime: 'Time of progression',
  progression: 'Progression status',
  group: 'Group',
  secondGroup: 'Second factor',
  cluster: 'Cluster',
  covariates: 'Covariates',
  adjusters: 'Linear adjusters',
  smoothAdjusters: 'Smooth adjusters',
  response: 'Response',
  trials: 'Number of trials',
  exposure: 'Exposure',
  heldOut: 'Held out for testing',
  id: 'Identifier',
} as const
export type Role = keyof typeof ROLE_TITLES
export const ROLES = Object.keys(ROLE_TITLES) as Role[]

/** Roles that take several columns. */
export const LIST_ROLES: readonly Role[] = ['covariates', 'adjusters', 'smoothAdjusters']

/** The roles that say when an event happened, at the earliest and the latest. With a minute, the time of day is an hour. */
export const WHEN_ROLES: readonly Role[] = [
  ...(['start', 'end', 'startDate', 'startYear', 'startMonth', 'startDay', 'startTime', 'startMinute'] as const),
  ...(['endDate', 'endYear', 'endMonth', 'endDay', 'endTime', 'endMinute'] as const),
]

/** The roles whose columns models use as they are. An analysis may fill them for itself; the others make the dataset. */
export const VARIABLE_TYPES: Partial<Record<Role, 'number' | 'category' | 'either'>> = {
  mark: 'number',
  secondMark: 'number',
  progressionTime: 'number',
  progression: 'category',
  type: 'category',
  group: 'category',
  secondGroup: 'category',
  cluster: 'category',
  heldOut: 'category',
  trials: 'number',
  exposure: 'number',
  response: 'either',
  covariates: 'either',
  adjusters: 'either',
  smoothAdjusters: 'number',
}
export const VARIABLE_ROLES = Object.keys(VARIABLE_TYPES) as Role[]

/** The roles that each kind of dataset can use. */
export const ROLES_OF_KIND: Record<DatasetKind, readonly Role[]> = {
  intervals: [...WHEN_ROLES, 'x', 'y', 'location', 'group', 'id'],
  points: [
    ...(['x', 'y', 'location', 'mark', 'secondMark', 'type', 'time'] as const),
    ...WHEN_ROLES,
    ...(['covariates', 'id'] as const),
  ],
  survival: [
    ...(['time', 'event', 'censored', 'entry', 'left', 'right', 'origin', 'eventDate', 'lastSeen'] as const),
    ...(['progressionTime', 'progression', 'group', 'covariates', 'id'] as const),
  ],
  regions: ['id', 'location', 'response', 'group', 'covariates'],
  table: [
    ...(['response', 'trials', 'exposure', 'group', 'secondGroup', 'cluster'] as const),
    ...(['covariates', 'adjusters', 'smoothAdjusters', 'heldOut', 'id'] as const),
  ],
}

/** Columns by role. An empty list says that the role has no column, which stops it being guessed. */
export const roleColumnsSchema = z.partialRecord(z.enum(ROLES), z.array(z.string()))
export type RoleColumns = z.output<typeof roleColumnsSchema>

const position = z.tuple([z.number(), z.number()])
/** Parts, each an outer ring followed by its holes: the coordinates of a GeoJSON MultiPolygon. */
export const multiPolygonSchema = z.array(z.array(z.array(position)))
export type MultiPolygon = z.output<typeof multiPolygonSchema>

export const windowChoiceSchema = z.discriminatedUnion('kind', [
  /** The convex hull of the points. */
  z.strictObject({ kind: z.literal('hull') }),
  /** xmin, ymin, xmax, ymax in the file's own coordinates; without bounds, the box around the points. */
  z.strictObject({
    kind: z.literal('rectangle'),
    bounds: z.tuple([z.number(), z.number(), z.number(), z.number()]).optional(),
  }),
  /** From a file or drawn. Coordinates are WGS84 longitude and latitude, or the same as the data file's own. */
  z.strictObject({
    kind: z.literal('polygon'),
    name: z.string(),
    coordinates: z.enum(['lonlat', 'data']),
    polygons: multiPolygonSchema,
    /** What an analyst must be told of the coordinate system that its file was in. */
    caution: z.string().optional(),
  }),
])
export type WindowChoice = z.output<typeof windowChoiceSchema>

export const readingSchema = z.strictObject({
  as: z.enum(DATASET_KINDS).optional(),
  columns: roleColumnsSchema.optional(),
  /** Keep the rows that hold one of the values, in every column listed. */
  where: z.array(z.strictObject({ column: z.string(), values: z.array(z.string()) })).optional(),
  /** Keep the rows that start in this range, both ends included: local ISO dates or date-times, or numbers. */
  from: z.string().optional(),
  to: z.string().optional(),
  /** Keep the data rows with these numbers: how a selection becomes a dataset. See row-list.ts. */
  rows: rowListSchema.optional(),

  encoding: z.string().optional(),
  delimiter: z.string().optional(),
  /** The line or sheet row of the column names, from 1; 0 when there is none. */
  headerRow: z.int().min(0).optional(),
  sheet: z.string().optional(),
  layer: z.string().optional(),
  decimal: z.enum(['.', ',']).optional(),
  /** Further texts that mean "missing", such as -999. */
  missing: z.array(z.string()).optional(),

  dateOrder: z.enum(['dmy', 'mdy', 'ymd']).optional(),
  /** An IANA name such as America/New_York. */
  zone: z.string().optional(),
  ignoreOffset: z.boolean().optional(),
  /** What bare numbers in a time column stand for. */
  timeNumbers: z.enum(['plain', 'years', 'bp', 'serial', 'serial1904', 'epoch-s', 'epoch-ms']).optional(),
  /** What to do with a row that ends before it starts. */
  reversed: z.enum(['set-aside', 'swap', 'start']).optional(),
  /** Keep dates so far from the rest that they look mistyped. */
  keepFarDates: z.boolean().optional(),

  /** EPSG:N or ESRI:N, or `planar` for coordinates that are not placed on the globe. */
  crs: z.string().optional(),
  swapAxes: z.boolean().optional(),
  /** Whether regions that touch only at a corner are neighbours (`point`) or not (`edge`). */
  contiguity: z.enum(['edge', 'point']).optional(),
  window: windowChoiceSchema.optional(),

  /** The status values that count as the event. */
  event: z.array(z.string()).optional(),
  /** What follow-up times are counted in, such as `days`. It labels results and converts nothing. */
  timeUnit: z.string().trim().min(1).max(30).optional(),
})
export type Reading = z.output<typeof readingSchema>
export type ReadingSetting = keyof Reading
export const READING_SETTINGS = readingSchema.keyof().options

/** A file as the analyst gave it. A shapefile is several. */
export interface SourceFile {
  name: string
  bytes: Uint8Array
}

/** The files of one dataset, under a key made from their names and contents. */
export interface Source {
  key: string
  files: SourceFile[]
}

/** Something that the data cannot decide. Until it is answered the dataset cannot be used. */
export interface Question {
  setting: ReadingSetting
  text: string
  /** Ready answers, each a change to merge into the reading. Empty when the answer must be typed or searched for. */
  choices: { label: string; answer: Reading }[]
}
