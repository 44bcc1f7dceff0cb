import { expect, test } from 'vitest'
import { Importer } from '../../../src-main/import/importer.ts'
import { csv, read, textFile } from './reading.ts'

test('degrees whose rows name an old datum are warned of, until a system is chosen', async () => {
  const file = csv(
    'decimalLongitude,decimalLatitude,geodeticDatum',
    '-120.1,38.2,WGS84',
    '-120.3,38.1,NAD27',
    '-120.2,38.4,',
  )
  expect((await read(file)).notice(/old datum, such as "NAD27"/)).toMatchObject({ level: 'warning', rows: [2] })
  expect((await read(file, { crs: 'EPSG:4267' })).warnings).toEqual([])
})

test('a study window on a datum with no precise shift is warned of', async () => {
  const outline = textFile('plot.wkt', 'SRID=4307;POLYGON((3 35, 4 35, 4 36, 3 36, 3 35))')
  const window = await new Importer(outline).readWindow({})
  const { warnings } = await read(csv('lon,lat', '3.2,35.5', '3.5,35.2', '3.7,35.8'), { window })
  expect(warnings).toEqual([expect.stringMatching(/^Study window: No precise shift.*Nord_Sahara/)])
})
