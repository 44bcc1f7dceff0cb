/** Every block of every model's example, in every format that suits it, and the command that its report prints. */
import { readFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { fromArrayBuffer } from 'geotiff'
import Papa from 'papaparse'
import { expect, test } from 'vitest'
import { type BlockFormat, type Figure, formatsOf } from '../../src-main/contract/calls/export.ts'
import { exportableBlocks, figuresOf } from '../../src-main/export/result-figures.ts'
import { MODELS } from '../../src-main/models/registry.ts'
import { installation, scratchFolder, whenabouts, whenaboutsJson } from '../support/product.ts'
import { exported, inShell, numbersOf, pngSize, reportDocument, svgTexts, textOf } from './support.ts'

const lengthOf = ({ block }: Figure) => Object.values(block.columns)[0].length

const CHECKS: Record<BlockFormat, (file: { bytes: Uint8Array }, figure: Figure) => unknown> = {
  csv(file, figure) {
    const [names, ...rows] = Papa.parse<string[]>(textOf(file).slice(0, -2)).data
    expect([names.length, rows.length]).toEqual([Object.keys(figure.block.columns).length, lengthOf(figure)])
    Object.values(figure.block.columns).forEach((cells, column) =>
      expect(cells.every((cell, row) => typeof cell !== 'number' || Number(rows[row][column]) === cell)).toBe(true),
    )
  },
  svg(file, { block }) {
    expect(svgTexts(textOf(file)).join(' ')).toContain(block.title)
    expect(textOf(file).replace(/base64,[^"]*/g, '')).not.toMatch(/NaN|undefined|Infinity|\[object/)
  },
  png: ({ bytes }) => expect(pngSize(bytes).width).toBe(480),
  async geotiff({ bytes }, { block }) {
    const image = await (await fromArrayBuffer(new Uint8Array(bytes).buffer)).getImage()
    const [band] = (await image.readRasters({ samples: [0] })) as any
    const values = block.columns[block.layers?.[0].column ?? 'value'].filter((cell) => cell !== null)
    expect(band.filter(Number.isFinite).sort()).toEqual(Float64Array.from(values as number[]).sort())
  },
  geojson(file, figure) {
    const { features } = JSON.parse(textOf(file))
    if (figure.block.kind !== 'surface') expect(features).toHaveLength(lengthOf(figure))
    expect(JSON.stringify(features.map(({ geometry }) => geometry))).not.toContain('null')
  },
}

test.each(MODELS.map((model) => [model.id, model] as const))('%s', async (id, { example }) => {
  const folder = scratchFolder()
  const project = join(folder, 'p.whenabouts')
  const result = await whenaboutsJson([
    'fit',
    id,
    '--example',
    '--project',
    project,
    ...'--warmup 30 --draws 30 --chains 2'.split(' '),
  ])
  for (const figure of figuresOf(result, false, exportableBlocks(result))) {
    for (const format of formatsOf(figure.block, Boolean(result.geography?.window))) {
      await CHECKS[format](await exported(figure, format, format === 'png' ? { width: 480 } : {}), figure)
    }
  }

  expect((await whenabouts(['export', project, '--out', join(folder, 'report.html')])).code).toBe(0)
  const report = reportDocument(readFileSync(join(folder, 'report.html'), 'utf8'))
  expect(report.querySelector('main').textContent).not.toMatch(/could not be drawn|undefined|NaN|\[object/)
  const command = report.querySelector('pre.fit')?.textContent
  if (!command) return expect(example.window ?? example.attachments ?? example.reading?.window).toBeDefined()
  const again = inShell(command, dirname(join(installation.examples, example.file ?? 'none')))
  expect(numbersOf(again)).toEqual(numbersOf(result))
})
