/** Reads a further file of an analysis, such as regions or a grid of covariates, into the plane of the main data. */
import type { Dataset, Plane, Shape } from '../contract/dataset.ts'
import { InputError } from '../contract/errors.ts'
import type { Notice } from '../contract/notice.ts'
import { type DatasetView, settled } from '../contract/preview.ts'
import { type Reading, ROLES_OF_KIND } from '../contract/reading.ts'
import { projectionOf } from '../contract/projection/plane.ts'
import { areaOf, oriented } from '../geometry/rings.ts'
import { type Transform, transformPoints } from '../contract/projection/transform.ts'
import type { Importer } from './importer.ts'
import { transformPolygons } from './space/shapes.ts'

/** What the file is to the analyst, and where the main data lie. */
export interface Host {
  title: string
  plane?: Plane
  crs?: string
}

export interface Attachment {
  dataset: Dataset
  reading: Reading
  /** Its warnings, worded for the result of the analysis. */
  notices: Notice[]
}

function inPlane(dataset: Dataset, plane: Plane, fromLonLat: Transform): Dataset {
  const { places, regions } = dataset
  const moved = ({ lonLat = [] }: Shape): Shape => {
    const polygons = oriented(transformPolygons(lonLat, fromLonLat))
    return { polygons, lonLat, area: areaOf(polygons) }
  }
  return {
    ...dataset,
    plane,
    window: undefined,
    places: places?.lon &&
      places.lat && { ...places, ...transformPoints(fromLonLat, { x: places.lon, y: places.lat }) },
    regions: regions && { ...regions, shapes: regions.shapes.map(moved) },
  }
}

/** A file that does not name its coordinate system is taken to share that of the main data. */
async function readLikeHost(
  importer: Importer,
  reading: Reading,
  { plane, crs }: Host,
): Promise<Required<DatasetView>> {
  if (!plane) return settled(await importer.readAttached(reading))
  if (!plane.projection) return settled(await importer.readAttached({ ...reading, crs: 'planar' }))
  const own = settled(await importer.readAttached(reading))
  const isPlaced = ({ dataset }: Required<DatasetView>): boolean => !dataset.plane || !!dataset.plane.projection
  const view = isPlaced(own) || !crs ? own : settled(await importer.readAttached({ ...reading, crs }))
  if (isPlaced(view)) return view
  throw new InputError('Its coordinate system is not known. Give it with a .prj file, or in longitude and latitude.')
}

async function withCovariates(importer: Importer, view: Required<DatasetView>): Promise<Required<DatasetView>> {
  const { reading, facts } = view.preview
  if ((facts.kind !== 'points' && facts.kind !== 'table') || facts.roles.covariates?.length) return view
  const { x = [], y = [], location = [] } = facts.roles
  const covariates = facts.columns.map(({ name }) => name).filter((name) => ![...x, ...y, ...location].includes(name))
  const unused = Object.fromEntries(ROLES_OF_KIND[facts.kind].map((role) => [role, []]))
  const columns = facts.kind === 'points' ? { ...unused, x, y, location, covariates } : { ...unused, covariates }
  return settled(await importer.readAttached({ ...reading, columns }))
}

/** Any column of a file of regions may hold their names. What is amiss in the others is no concern of the analyst's. */
async function withAttributes(importer: Importer, view: Required<DatasetView>): Promise<Required<DatasetView>> {
  const { reading, facts } = view.preview
  if (facts.kind !== 'regions' || facts.roles.covariates?.length) return view
  const covariates = facts.columns.map(({ name }) => name).filter((name) => !facts.roles.location?.includes(name))
  const { dataset } = settled(await importer.readAttached({ ...reading, columns: { ...reading.columns, covariates } }))
  return { ...view, dataset: { ...view.dataset, variables: dataset.variables } }
}

export async function readAttachment(importer: Importer, reading: Reading, host: Host): Promise<Attachment> {
  const { title, plane } = host
  try {
    const read = await readLikeHost(importer, reading, host)
    const { preview, dataset } = await withAttributes(importer, await withCovariates(importer, read))
    const fromLonLat = plane && dataset.plane && projectionOf(plane)?.fromLonLat
    // Row numbers and settings in a result refer to the main data, so these notices keep only their words.
    // Its own window and neighbours are nothing to the analysis; a model that uses neighbours reports on them itself.
    const warnings = dataset.notices.filter(
      ({ level, setting }) => level === 'warning' && setting !== 'window' && setting !== 'contiguity',
    )
    return {
      dataset: fromLonLat ? inPlane(dataset, plane, fromLonLat) : dataset,
      reading: preview.reading,
      notices: warnings.map(({ level, text }) => ({ level, text: `${title}: ${text}` })),
    }
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${title}: ${error.message}`) : error
  }
}
