/** Cuts the 15 MB of @esri/proj-codes down to one compressed module, which the importer cannot load without. */
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { brotliCompressSync, constants } from 'node:zlib'

interface Listed {
  wkid: number
  latestWkid: number
  authority: string
  deprecated: string
  description: string
  wkt: string
  extent?: { areaname: string; llon: number; slat: number; rlon: number; nlat: number }[]
}

const FOLDER = new URL('../src-main/import/space/crs/generated/', import.meta.url)

function listed(file: string): Listed[] {
  const text = readFileSync(new URL(import.meta.resolve(`@esri/proj-codes/${file}`)), 'utf8')
  return Object.values<Listed[]>(JSON.parse(text))[0]
}

/** The fields that crs/catalogue.ts reads, in its order. */
function lineOf({ wkid, latestWkid, authority, deprecated, description, wkt, extent = [] }: Listed): string {
  const code = `${authority.toUpperCase()}:${wkid}`
  const isCurrent = deprecated === 'no' && wkid === latestWkid
  const area = extent.map(({ areaname }) => areaname).join('; ')
  const boxes = extent.map(({ llon, slat, rlon, nlat }) => [llon, slat, rlon < llon ? rlon + 360 : rlon, nlat])
  return [code, Number(isCurrent), description, area, JSON.stringify(boxes), wkt].join('\t')
}

// Systems of other planets have no place on the map.
const isOnEarth = ({ wkt }: Listed): boolean => /SPHEROID\["[^"]*",63\d{5}\b/.test(wkt)
const lines = [...listed('pe_list_geogcs.json'), ...listed('pe_list_projcs.json')].filter(isOnEarth).map(lineOf)
const packed = brotliCompressSync(lines.join('\n'), { params: { [constants.BROTLI_PARAM_QUALITY]: 7 } })
mkdirSync(FOLDER, { recursive: true })
writeFileSync(
  new URL('catalogue.ts', FOLDER),
  `// Made by scripts/cut-crs-catalogue.ts from @esri/proj-codes (Apache-2.0).\nexport const PACKED: string = '${packed.toString('base64')}'\n`,
)
