/** A surface as a GeoTIFF (OGC 19-008), on the very cells and in the very plane in which it was computed. */
import { cellsFrom } from '../../src-figures/map/cells.ts'
import { fieldsOf } from '../../src-figures/map/fields.ts'
import { groundOf } from '../../src-figures/map/ground.ts'
import type { Exported, Figure } from '../contract/calls/export.ts'
import { InputError } from '../contract/errors.ts'
import { cautionsOf, NOT_ON_THE_GLOBE } from './cautions.ts'
import { fieldIndexOf } from './map-layers.ts'
import { type Markup, xml } from './markup.ts'
import { type TagValue, tiffOf } from './tiff.ts'

const USER_DEFINED = 32767

/** For each kind of plane: its ProjMethodGeoKey, and the key of each term of its definition. */
const METHODS = new Map<string | undefined, { code: number; name: string; keys: Record<string, number> }>([
  ['laea', { code: 10, name: 'Local equal-area plane', keys: { x_0: 3082, y_0: 3083, lon_0: 3088, lat_0: 3089 } }],
  [
    'tmerc',
    { code: 1, name: 'Transverse Mercator', keys: { lon_0: 3080, lat_0: 3081, x_0: 3082, y_0: 3083, k_0: 3092 } },
  ],
])

function geoKeys(projection: string): [number, TagValue][] {
  const term = (name: string): string | undefined => new RegExp(`\\+${name}=(\\S+)`).exec(projection)?.[1]
  const method = METHODS.get(term('proj'))
  if (!method) throw new InputError(`This map lies in a projection that cannot be written: ${projection}`)
  const citation = `${method.name} on WGS 84|`
  const terms = Object.entries(method.keys)
  // Each key is its id, the tag that holds its value (0 for none), a count, and the value or its position.
  const keys = [
    [1024, 0, 1, 1], // ModelType: projected
    [1025, 0, 1, 1], // RasterType: a pixel is an area
    [1026, 34737, citation.length, 0],
    [2048, 0, 1, 4326], // GeodeticCRS: WGS 84
    [3072, 0, 1, USER_DEFINED], // ProjectedCRS
    [3074, 0, 1, USER_DEFINED], // Projection
    [3075, 0, 1, method.code],
    [3076, 0, 1, 9001], // LinearUnits: metres
    ...terms.map(([, key], index) => [key, 34736, 1, index]),
  ]
  return [
    [34735, Uint16Array.from([1, 1, 0, keys.length, ...keys.flat()])],
    [34736, Float64Array.from(terms, ([name]) => Number(term(name)))],
    [34737, citation],
  ]
}

/** GDAL takes the escapes off these texts twice. */
function item(name: string, text: string, where?: Markup): Markup {
  return xml`<Item name="${name}"${where}>${xml`${text}`.source.replaceAll('&#39;', "'")}</Item>`
}

/** One band for each layer, or for the one that is named. */
export function surfaceGeotiff(figure: Figure): Exported {
  const { block, geography, layer } = figure
  const [all] = fieldsOf([block])
  if (!block.grid || all.length === 0) throw new InputError(`"${block.id}" has no grid of values.`)
  const fields = layer === undefined ? all : [all[fieldIndexOf(figure)]]
  const { x0, y0, dx, dy, across, up, records } = cellsFrom(
    block.grid,
    groundOf([block], geography).coordinatesOf(block),
  )
  const bands = fields.map(({ values }) =>
    Float64Array.from(records, (_, pixel) => {
      const record = records[(up - 1 - Math.floor(pixel / across)) * across + (pixel % across)]
      return record < 0 ? NaN : values[record]
    }),
  )
  const projection = geography?.plane.projection
  const warnings = projection ? [] : [NOT_ON_THE_GLOBE]
  const cautions = [...cautionsOf(figure), ...warnings]
  const metadata = [
    item('TITLE', block.title),
    cautions.length > 0 && item('CAUTION', cautions.join(' ')),
    fields.map(({ label }, band) => item('DESCRIPTION', label, xml` sample="${band}" role="description"`)),
  ]
  const bytes = tiffOf(across, up, bands, [
    [33550, Float64Array.of(dx, dy, 0)], // ModelPixelScale
    [33922, Float64Array.of(0, 0, 0, x0, y0 + up * dy, 0)], // ModelTiepoint: the top left corner
    ...(projection ? geoKeys(projection) : []),
    [42112, xml`<GDALMetadata>${metadata}</GDALMetadata>`.source],
    [42113, 'nan'], // GDAL_NODATA
  ])
  return { bytes, warnings }
}
