import { expect, test } from 'vitest'
import { readAttachment } from '../../src-main/import/attachment.ts'
import { Importer } from '../../src-main/import/importer.ts'
import { inOrder } from '../../src-main/models/categories.ts'
import { read, textFile } from './support.ts'

async function readMarkers(count: number, cells: string[]) {
  const covariates = Array.from({ length: count }, (_, i) => `m${i + 1}`)
  const lines = cells.map((cell, row) => `${row},${covariates.map(() => cell)}`)
  return read(textFile(`n,${covariates}`, ...lines), { as: 'table', headerRow: 1, columns: { covariates } })
}

test.each([
  [['1', '2', '-', '1', '2'], /"m1" is not a number/, [3]],
  [['1', '0.5', 'A', 'H', 'A'], /"m1" was read as categories/, undefined],
  [['A', 'a', 'H'], /"m1" has values that differ only in case/, undefined],
  [['1', '2', '1', '-999'], /-999 may mean "missing" in "m1"/, [4]],
])('many columns of %j share one warning, and a few have one each', async (cells, pattern, rows) => {
  const { warnings } = await readMarkers(170, cells)
  expect(warnings).toHaveLength(1)
  expect(warnings[0].text).toMatch(pattern)
  expect(warnings[0].text).toMatch(/169 more columns: "m2", "m3", "m4" and 166 more\.$/)
  expect(warnings[0].rows).toEqual(rows)
  expect((await readMarkers(3, cells)).warnings).toHaveLength(3)
})

test('groups that are numbers with a decimal comma are in order of size, and need no other', async () => {
  const file = textFile('dose;n', '2;1', '0,5;1', '10;1', '1,25;1')
  const [group] = (await read(file, { as: 'table', columns: { group: ['dose'] } })).dataset.variables.group!
  expect(inOrder(group as any, undefined, 'order').levels).toEqual(['0,5', '1,25', '2', '10'])
})

test('an X among the numbers of an attached table makes categories, and a dash does not', async () => {
  const lines = ['1', '1', '2', '2', '3', '10', 'X'].map((chromosome, i) => `m${i},${chromosome},${i === 2 ? '-' : i}`)
  const importer = new Importer(textFile('marker,chr,cM', ...lines))
  const { dataset, notices } = await readAttachment(importer, { as: 'table' }, { title: 'Map' })
  expect(dataset.variables.covariates).toMatchObject([
    { name: 'marker' },
    { type: 'category', levels: ['1', '2', '3', '10', 'X'], codes: Int32Array.of(0, 0, 1, 1, 2, 3, 4) },
    { type: 'number' },
  ])
  expect(notices.map(({ text }) => text)).toEqual([expect.stringMatching(/"cM" is not a number/)])
})
