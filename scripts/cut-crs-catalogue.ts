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
  const area = extent.map(({ areaname }) => areaname.replace(' (by country)', '')).join('; ')
  const boxes = extent.map(({ llon, slat, rlon, nlat }) => [llon, slat, rlon < llon ? rlon + 360 : rlon, nlat])
  return [code, Number(isCurrent), description, area, JSON.stringify(boxes), wkt].join('\t')
}

/** South Africa's ten Lo zones count west and south, and Esri lists them under no EPSG code. */
function loZones(datum: Listed | undefined, firstCode: number, codeStep: number): Listed[] {
  if (!datum) throw new Error('@esri/proj-codes no longer lists a South African datum.')
  return Array.from({ length: 10 }, (_, zone) => {
    const [wkid, meridian] = [firstCode + codeStep * zone, 15 + 2 * zone]
    const description = `${datum.description} Lo${meridian}`
    const projection = `PROJECTION["Transverse_Mercator_South_Orientated"],PARAMETER["Central_Meridian",${meridian}]`
    const extent = [{ areaname: 'South Africa', llon: meridian - 1, slat: -35, rlon: meridian + 1, nlat: -22 }]
    const wkt = `PROJCS["${description}",${datum.wkt},${projection},UNIT["Meter",1.0]]`
    return { ...datum, wkid, latestWkid: wkid, description, wkt, extent }
  })
}

const geographic = listed('pe_list_geogcs.json')
const [hartebeesthoek, cape] = [4148, 4222].map((code) => geographic.find(({ wkid }) => wkid === code))
const projected = [...listed('pe_list_projcs.json'), ...loZones(hartebeesthoek, 2046, 1), ...loZones(cape, 22275, 2)]
// Systems of other planets have no place on the map.
const isOnEarth = ({ wkt }: Listed): boolean => /SPHEROID\["[^"]*",63\d{5}\b/.test(wkt)
const lines = [...geographic, ...projected].filter(isOnEarth).map(lineOf)
const packed = brotliCompressSync(lines.join('\n'), { params: { [constants.BROTLI_PARAM_QUALITY]: 7 } })
mkdirSync(FOLDER, { recursive: true })
writeFileSync(
  new URL('catalogue.ts', FOLDER),
  `// Made by scripts/cut-crs-catalogue.ts from @esri/proj-codes (Apache-2.0).\nexport const PACKED: string = '${packed.toString('base64')}'\n`,
)
