/** A block of simulated records as a file to import, so that a kept draw is a dataset like any other. */
import Papa from 'papaparse'
import { InputError } from '../contract/errors.ts'
import { type Reading, ROLES_OF_KIND, type WindowChoice } from '../contract/reading.ts'
import type { Geography, Result } from '../contract/result.ts'
import { projectionOf } from '../contract/projection/plane.ts'
import { mapRings } from '../geometry/rings.ts'
import { transformPosition } from '../contract/projection/transform.ts'
import type { NewDataset } from '../project/project-file.ts'
import { sourceFromFiles } from './sources.ts'

function windowOf({ plane, window }: Geography): WindowChoice | undefined {
  const toLonLat = projectionOf(plane)?.toLonLat
  if (!window) return undefined
  const polygons = toLonLat
    ? mapRings(window, (ring) => ring.map((corner) => transformPosition(toLonLat, corner)))
    : window
  return { kind: 'polygon', name: 'Window of the simulation', coordinates: toLonLat ? 'lonlat' : 'data', polygons }
}

export async function blockAsData({ blocks, geography }: Result, id: string): Promise<Omit<NewDataset, 'facts'>> {
  const block = blocks.find((candidate) => candidate.id === id)
  if (!block?.keepAs) {
    const keepable = blocks.filter(({ keepAs }) => keepAs).map((other) => other.id)
    const remedy = keepable.length > 0 ? `Choose from: ${keepable.join(', ')}.` : 'This result has none.'
    throw new InputError(`"${id}" is not a block of simulated records. ${remedy}`)
  }
  const { columns, keepAs, title } = block
  const fields = Object.keys(columns)
  const data = columns[fields[0]].map((_, row) => fields.map((field) => columns[field][row]))
  const source = await sourceFromFiles([{ name: 'simulated.csv', bytes: Buffer.from(Papa.unparse({ fields, data })) }])

  const roles = Object.fromEntries(ROLES_OF_KIND[keepAs].map((role) => [role, fields.includes(role) ? [role] : []]))
  const reading: Reading = { as: keepAs, columns: roles, decimal: '.', delimiter: ',', headerRow: 1 }
  if (!geography || !columns.x) return { name: title, source, reading }
  const placed = columns.lon ? { columns: { ...roles, x: ['lon'], y: ['lat'] }, crs: 'EPSG:4326' } : { crs: 'planar' }
  return { name: title, source, reading: { ...reading, ...placed, window: windowOf(geography) } }
}
