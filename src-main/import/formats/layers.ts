/** Sorts the files of an archive, or files given together, into the layers that can be read. */
import type { Entry } from './archive.ts'
import { SHAPEFILE_PARTS, type ShapefileParts } from './shapefile.ts'

export type Layer = { name: string } & ({ file: Entry } | { readParts(): ShapefileParts })

const DATA_FILE = /\.(?:csv|tsv|tab|psv|xls[xm]|(?:geo)?json[ls]?|wkt|zip|gz)$/i
const SIDE_FILE =
  /(?:^|\/)(?:read[-_ ]?me|licen[cs]e|metadata)[^/]*$|\.(?:shx|prj|cpg|qpj|sb[nx]|qix|qmd|csvt|shp\.xml)$/i
/** What macOS and Office leave beside files. */
const LITTER = /(?:^|\/)(?:__MACOSX\/|\._|\.DS_Store$|~\$|Thumbs\.db$)/

function baseName(path: string): string {
  return path.slice(path.lastIndexOf('/') + 1)
}

function shapefileLayers(entries: Entry[]): Layer[] {
  const byName = new Map(entries.map((entry) => [entry.name.toLowerCase(), entry]))
  const shps = entries.filter(({ name }) => /\.shp$/i.test(name))
  const mains = shps.length > 0 ? shps : entries.filter(({ name }) => /\.dbf$/i.test(name))
  return mains.map(({ name }) => {
    const stem = name.slice(0, -4)
    const readPart = (part: string): [string, unknown] => [part, byName.get(`${stem.toLowerCase()}.${part}`)?.read()]
    return { name: stem, readParts: () => Object.fromEntries(SHAPEFILE_PARTS.map(readPart)) }
  })
}

/** A shapefile is named without its extension. Folders are named only where that tells two layers apart. */
export function findLayers(all: Entry[]): Layer[] {
  const entries = all.filter(({ name }) => !LITTER.test(name))
  const shapefiles = shapefileLayers(entries)
  const others = entries.filter(({ name }) => !SIDE_FILE.test(name) && !/\.(?:shp|dbf)$/i.test(name))
  const known = others.filter(
    ({ name }) => DATA_FILE.test(name) || (shapefiles.length === 0 && /\.(?:txt|dat)$/i.test(name)),
  )
  const files = shapefiles.length + known.length > 0 ? known : others
  const layers = [...shapefiles, ...files.map((file) => ({ name: file.name, file }))]
  const areDistinct = new Set(layers.map(({ name }) => baseName(name))).size === layers.length
  return areDistinct ? layers.map((layer) => ({ ...layer, name: baseName(layer.name) })) : layers
}
