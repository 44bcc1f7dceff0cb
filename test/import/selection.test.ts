import { expect, test } from 'vitest'
import type { MultiPolygon, Reading } from '../../src-main/contract/reading.ts'
import { rectangleRing } from '../../src-main/geometry/rings.ts'
import { Importer } from '../../src-main/import/importer.ts'
import { readingOfSelection } from '../../src-main/import/selection.ts'
import { read, readText, textFile } from './support.ts'

const PLOT = ['x,y', '0,0', '1,2', '3,1', '10,0', '10,10', '0,10']

async function select(lines: string[], reading: Reading, rows: string, area?: MultiPolygon) {
  const files = textFile(...lines)
  const importer = new Importer(files)
  return read(files, await readingOfSelection((each) => importer.read(each), reading, { rows, area }))
}

test('listed rows keep their numbers, and combine with chosen values', async () => {
  const text = 'a,b|1,u|2,v|3,u|4,u'
  const listed = await readText(text, { rows: '2-3,4', where: [{ column: 'b', values: ['u'] }] })
  expect(listed.all('row')).toEqual([3, 4])
  listed.notice(/selection of 2 of 3 rows/)
  expect((await readText(text, { rows: '2-5' })).problem).toMatchObject({
    message: expect.stringMatching(/names row 5, but the table has 4 rows/),
    setting: 'rows',
  })
})

test('an area cuts the study window down to what the two share', async () => {
  const area = [[rectangleRing([-5, -5, 4, 3])]]
  expect((await select(PLOT, {}, '1-3', area)).dataset.window?.area).toBe(12)
  const window: Reading['window'] = { kind: 'rectangle', bounds: [-1, -1, 10, 10] }
  expect((await select(PLOT, { window }, '1-3', area)).dataset.window?.area).toBe(20)
  await expect(select(PLOT, {}, '1', [[rectangleRing([20, 20, 30, 30])]])).rejects.toThrow(/outside the study window/)
})

test('without an area the window stays that of all the points', async () => {
  expect((await select(PLOT, { window: { kind: 'hull' } }, '1-3')).dataset.window?.area).toBe(100)
})

test('an area across the antimeridian keeps the points on the edge of the old window', async () => {
  const lines = ['lon,lat', '179.9,-17', '-179.95,-17.05', '179.95,-17.1', '-179.5,-16.5']
  const { dataset, all } = await select(lines, {}, '1-3', [[rectangleRing([179, -18, 180.1, -16.9])]])
  expect(all('inside')).toEqual([true, true, true])
  // 0.2 degrees each way, at 17 degrees south.
  expect(dataset.window!.area / (0.04 * 111_200 ** 2 * Math.cos((17 * Math.PI) / 180))).toBeCloseTo(1, 1)
})

test('plain coordinates stay plain, though the selected ones alone would pass for degrees', async () => {
  const places = ['52.1 13.2', '52.2 13.3', '52.3 13.1', '400 700', '950 320']
  const lines = ['id,wkt', ...places.map((place, i) => `${i},POINT (${place})`)]
  expect((await read(textFile(...lines), { rows: '1-3' })).facts.onGlobe).toBe(true)
  expect((await select(lines, {}, '1-3')).facts.onGlobe).toBe(false)
})
