import { existsSync } from 'node:fs'
import { Resvg } from '@resvg/resvg-wasm'
import { afterEach, describe, expect, test, vi } from 'vitest'
import { equalAreaPlane } from '../../src-main/contract/projection/plane.ts'
import { blockOf, square, surfaceOf } from '../renderer/samples.ts'
import { AWKWARD, exported, pngSize, svgTexts, textOf } from './support.ts'

const SYSTEM_FONTS = '/usr/share/fonts/truetype/dejavu'
const axes = { x: { label: 'Dose' }, y: { label: 'Weight' }, value: { label: 'Chance' } }
const curve = (names: string[], parts = {}) =>
  blockOf(
    'curve',
    {
      series: names.flatMap((name) => [name, name]),
      x: names.flatMap(() => [0, 1]),
      mean: names.flatMap((_, i) => [i, 2]),
    },
    { axes, ...parts },
  )
const surface = surfaceOf(
  { x0: 0, y0: 0, dx: 1e4, dy: 1e4, across: 10, up: 10 },
  { East: (x) => x, North: (_, y) => y },
)
const geography = { plane: equalAreaPlane(0, 50), window: [[square(0, 1e5)]] }
const textsOf = async (figure: object, size = {}) => svgTexts(textOf(await exported(figure, 'svg', size)))
const pngOf = (name: string) => exported({ block: curve([name]) }, 'png', { width: 400 })

afterEach(() => vi.unstubAllEnvs())

test.each([
  ['curve', { block: curve(['Drug', 'Placebo']) }, ['Dose', 'Weight', 'Drug', 'Placebo']],
  ['heatmap', { block: blockOf('heatmap', { x: ['a'], y: ['b'], value: [3] }, { axes }) }, ['Dose', 'Chance']],
  [
    'timeline',
    { block: blockOf('timeline', { row: [1], start: [0], end: [4] }, { axes }) },
    ['Dose', 'Recorded interval'],
  ],
  ['surface', { block: surface, geography, layer: 'North' }, ['North', 'Study window', '50.0°N']],
])('a %s has its title, axes, legend and cautions inside, at the size asked for', async (kind, figure, words) => {
  const labelled = { ...figure, unconverged: true, outOfDate: true }
  const cautions = [expect.stringMatching(/^Not converged/), expect.stringMatching(/^Out of date/)]
  expect(await textsOf(labelled)).toEqual(expect.arrayContaining([`A ${kind}`, ...words, ...cautions]))
  const { bytes } = await exported(labelled, 'png', { width: 901, height: 603 })
  expect(pngSize(bytes)).toMatchObject({ width: 901, height: 603 })
})

test('a size in millimetres is a size in print', async () => {
  const [figure, size] = [{ block: curve(['a']) }, { width: 127, height: 76.2, unit: 'mm' }]
  expect(pngSize((await exported(figure, 'png', size)).bytes)).toEqual({ width: 1500, height: 900, dpi: 300 })
  expect(textOf(await exported(figure, 'svg', size))).toContain('width="127mm" height="76.2mm"')
})

test('a size that cannot hold the figure is refused with the remedy', async () => {
  const figure = { block: curve(Array.from({ length: 40 }, (_, i) => `Group number ${i}`)) }
  await expect(exported(figure, 'svg', { width: 300, height: 200 })).rejects.toThrow('Make it taller.')
  await expect(exported(figure, 'png', { width: 20 })).rejects.toThrow('must be from 240 to')
  await expect(exported(figure, 'png', { width: 30_000 })).rejects.toThrow('Make it smaller, or use SVG.')
})

test('a map is coloured by the layer chosen, with north at the top', async () => {
  await pngOf('Loads the rasteriser')
  const size = { width: 400, height: 480 }
  /** The ramp darkens as values rise. */
  const lightness = async (layer: string, places: number[][]) => {
    const { pixels } = new Resvg(textOf(await exported({ block: surface, geography, layer }, 'svg', size))).render()
    return places.map(([x, y]) => pixels[4 * (y * size.width + x)])
  }
  const [west, east] = await lightness('East', [
    [110, 200],
    [320, 200],
  ])
  const [south, north, alsoNorth] = await lightness('North', [
    [200, 310],
    [150, 90],
    [280, 90],
  ])
  expect(Math.min(west - east, south - north)).toBeGreaterThan(100)
  expect(Math.abs(north - alsoNorth)).toBeLessThan(10)
})

test('text from a file stays text in an SVG, and the same figure is the same file', async () => {
  const names = [...Object.values(AWKWARD), '__proto__', 'bell\u0007']
  const block = curve(names, { title: AWKWARD.markup, caption: AWKWARD.markup, axes: { x: { label: AWKWARD.markup } } })
  const svg = textOf(await exported({ block }, 'svg'))
  expect(svgTexts(svg)).toEqual(expect.arrayContaining([...names.slice(0, -1), 'bell\ufffd']))
  expect(svgTexts(svg).filter((text) => text === AWKWARD.markup)).toHaveLength(3)
  expect(svg).not.toMatch(/<b |]]>/)
  const bars = { block: blockOf('bars', { x: ['a'], value: [1] }) }
  expect(textOf(await exported(bars, 'svg'))).toBe(textOf(await exported(bars, 'svg')))
})

describe('the text of a PNG', () => {
  const differ = async (a: string, b: string) => !Buffer.from((await pngOf(a)).bytes).equals((await pngOf(b)).bytes)

  test('needs no font of the computer for Latin, Greek and Cyrillic, and warns of what it lacks', async () => {
    vi.stubEnv('WHENABOUTS_FONTS', '')
    // Were no letters drawn, or boxes in their place, each pair would look the same.
    for (const [a, b] of [
      ['ab', 'ba'],
      ['Łź', 'źŁ'],
      ['αβ', 'βα'],
      ['Жя', 'яЖ'],
    ])
      expect(await differ(a, b), a).toBe(true)
    expect((await pngOf('Łź αβ Жя km²')).warnings).toEqual([])
    expect((await pngOf('Ward אב')).warnings).toEqual([expect.stringContaining('has א and ב')])
    expect(await differ('אב Жя', '?? Жя')).toBe(false)
  })

  test.skipIf(!existsSync(SYSTEM_FONTS))('uses the computer’s fonts for other scripts', async () => {
    vi.stubEnv('WHENABOUTS_FONTS', SYSTEM_FONTS)
    expect((await pngOf('Ward אב مرحبا')).warnings).toEqual([])
    expect([await differ('Ward אב', 'Ward בא'), await differ('ab אב', 'ba אב')]).toEqual([true, true])
  })
})
