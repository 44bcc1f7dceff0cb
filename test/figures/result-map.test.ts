import proj4 from 'proj4'
import { describe, expect, test } from 'vitest'
import { equalAreaPlane, gridPlane } from '../../src-main/contract/projection/plane.ts'
import type { Block, Geography } from '../../src-main/contract/result.ts'
import { colourScaleOf } from '../../src-figures/colour-scale.ts'
import { channelsOf } from '../../src-figures/palette.ts'
import { tableOf } from '../../src-figures/table.ts'
import { cellsFrom, paintCells } from '../../src-figures/map/cells.ts'
import { contourLines } from '../../src-figures/map/contours.ts'
import { fieldsOf, levelsOf } from '../../src-figures/map/fields.ts'
import { groundOf } from '../../src-figures/map/ground.ts'
import { hitIn } from '../../src-figures/map/layer.ts'
import { FIRST_LOOK, partsOf, resultScene } from '../../src-figures/map/parts.ts'
import { placeAt } from '../../src-figures/map/picking.ts'
import { blockOf, square, surfaceOf } from '../renderer/samples.ts'

/** A window 256 across, so that a unit is a pixel, with y running down from 256. */
const view = { scale: 1, left: 0, top: 0, width: 256, height: 256 }
const holed: Geography = { plane: { unit: 'm' }, window: [[square(0, 256), square(100, 156).reverse()]] }
const quarters = { x0: 0, y0: 0, dx: 128, dy: 128, across: 2, up: 2 }

function mapOf(blocks: Block[], geography = holed, looks = blocks.map(() => FIRST_LOOK)) {
  const ground = groundOf(blocks, geography)
  const parts = partsOf(blocks, ground)
  const { layers } = resultScene(parts, looks, ground)
  const read = (x: number, y: number) => {
    const readout = hitIn(layers, view, x, 256 - y)?.readout
    return readout && [readout.title, ...readout.lines.map(({ label, value }) => `${label}: ${value}`)]
  }
  return { parts, layers, read }
}

function cellsOf(block: Block, geography?: Geography) {
  const ground = groundOf([block], geography)
  return { ground, cells: cellsFrom(block.grid!, ground.coordinatesOf(block)) }
}

describe('a surface on the globe', () => {
  const utm = gridPlane({ lon0: 15, lat0: 0, scale: 0.9996, falseEasting: 500_000, falseNorthing: 0 })
  test.each([
    ['Scandinavia', equalAreaPlane(15, 65), 15, -750e3, -750e3],
    ['a UTM zone', utm, 15, -250e3, 6.5e6],
    ['the Bering Strait', equalAreaPlane(-179, 65), 181, -750e3, -750e3],
  ])('in %s puts every cell at the pixels that proj4 gives it', (_, plane, meridian, x0, y0) => {
    const block = surfaceOf({ x0, y0, dx: 1e5, dy: 1e5, across: 15, up: 15 }, { value: () => 1 })
    const { ground, cells } = cellsOf(block, { plane })
    // Web Mercator at zoom 4, by the textbook.
    const world = 4096
    const pixelX = (lon: number) => world * (0.5 + lon / 360)
    const pixelY = (lat: number) => world * (0.5 - Math.log(Math.tan(((45 + lat / 2) * Math.PI) / 180)) / (2 * Math.PI))
    const [left, top] = [Math.round(16 * ground.frame.u(meridian)) - 350, Math.round(pixelY(73))]
    const sheet = new Int32Array(700 * 500)
    const steps = Uint8Array.from(cells.records, (record) => record + 1)
    const numbered = Int32Array.from({ length: 256 }, (_, step) => step)
    paintCells(sheet, { scale: 16, left, top, width: 700, height: 500 }, ground.toPlane, cells, steps, numbered)

    const toDegrees = proj4(plane.projection, 'WGS84')
    const paintedAt = (column: number, row: number) => {
      const [lon, lat] = toDegrees.forward([x0 + 1e5 * column, y0 + 1e5 * row])
      const x = (pixelX(lon) - left + world) % world
      return sheet[700 * Math.floor(pixelY(lat) - top) + Math.floor(x)] - 1
    }
    // A twentieth of a cell is about a pixel, so opposite corners test the registration to that.
    for (let cell = 0; cell < 225; cell++) {
      const [column, row] = [cell % 15, Math.floor(cell / 15)]
      expect([paintedAt(column + 0.05, row + 0.05), paintedAt(column + 0.95, row + 0.95)]).toEqual([cell, cell])
    }
    expect([paintedAt(-0.05, 7.5), paintedAt(7.5, 15.05)]).toEqual([-1, -1])
  })

  test('a picked place is a longitude that exists, to the precision of a pixel', () => {
    const { frame } = groundOf([blockOf('points', { lon: [179, -179], lat: [0, 0] })])
    // At zoom 10 a pixel is 0.00137 degrees.
    const across = { ...view, scale: 1024, left: 1024 * frame.u(180), top: 1024 * 128 }
    expect(placeAt(frame, across, 100, -200)).toEqual([-179.863, 0.275])
  })
})

describe('contours', () => {
  const grid = { x0: -2, y0: 8, dx: 0.1, dy: 0.05, across: 40, up: 80 }
  const linesOf = (at: (x: number, y: number) => number | null, level: number) => {
    const block = surfaceOf(grid, { value: at })
    return contourLines(cellsOf(block).cells, fieldsOf([block])[0][0].values, level)
  }

  test('of a cone are closed circles', () => {
    const [circle, ...others] = linesOf((x, y) => Math.hypot(x - 0.3, y - 10), 1.5)
    expect([others, circle.at(-1)]).toEqual([[], circle[0]])
    for (const [x, y] of circle) expect(Math.hypot(x - 0.3, y - 10)).toBeCloseTo(1.5, 2)
  })

  test('of a slope are straight, and stop at the rim and at cells with no estimate', () => {
    const vertices = linesOf((x, y) => (Math.abs(x) < 0.5 ? null : y + x / 2), 10.01).flat()
    for (const [x, y] of vertices) expect(y + x / 2).toBeCloseTo(10.01, 9)
    const distances = vertices.map(([x]) => Math.abs(x))
    expect([Math.min(...distances), Math.max(...distances)]).toEqual([expect.closeTo(0.55), expect.closeTo(1.95)])
  })

  test('are at the round values that the layer crosses', () => {
    const [[field]] = fieldsOf([surfaceOf(grid, { value: (x) => 5 + x })])
    expect(levelsOf(field).map(({ label }) => label)).toEqual(['3.5', '4.0', '4.5', '5.0', '5.5', '6.0', '6.5'])
  })
})

describe('the readout', () => {
  const surface = surfaceOf(quarters, { Mean: (x, y) => x + 10 * y, Upper: (x) => (x < 128 ? 5 : null) })
  const events = blockOf('points', { row: [7], x: [126], y: [200] })

  test('gives every layer of a cell, and nothing in a hole or outside', () => {
    const { read, layers } = mapOf([surface])
    expect(read(200, 20)).toEqual(['200, 20', 'Mean: 832', 'Upper: No estimate'])
    expect([read(128, 128), read(300, 20)]).toEqual([undefined, undefined])
    expect(layers[0].legend).toEqual([])
    expect(mapOf([surface], holed, [{ ...FIRST_LOOK, field: 1 }]).layers[0].legend![0].label).toBe('No estimate')
  })

  test('of an event includes the surface beneath, until the events are switched off', () => {
    expect(mapOf([surface, events]).read(130, 200)).toEqual(['Row 7', 'x, y: 126, 200', 'Mean: 1,984', 'Upper: 5'])
    const looks = [FIRST_LOOK, { ...FIRST_LOOK, shown: false }]
    expect(mapOf([surface, events], holed, looks).read(130, 200)![0]).toBe('130, 200')
  })

  test('finds a region outside the window, which the map then takes in', () => {
    const layers = [{ column: 'p', label: 'Raised', scale: 'probability' as const }]
    const shapes = [[square(0, 50)], [square(200, 256)]].map((polygon) => [polygon])
    const regions = blockOf('regions', { name: ['In', 'Out'], p: [0.25, 1] }, { layers, shapes })
    const { read } = mapOf([regions], { ...holed, window: [[square(0, 100)]] })
    expect([read(10, 10), read(250, 250)]).toEqual([
      ['In', 'Raised: 25%'],
      ['Out', 'Raised: over 99%'],
    ])
    expect(tableOf(regions, 0.95).columns.map(({ label, text }) => [label, text(1)])).toEqual([
      ['Region', 'Out'],
      ['Raised', 'over 99%'],
    ])
  })

  test('finds a segment along its length and not beyond its end', () => {
    const columns = { x: [10, 10], y: [10, null], xEnd: [50, 0], yEnd: [90, 0], series: ['__proto__', 'b'] }
    const { read } = mapOf([blockOf('segments', columns)])
    expect([read(31, 50), read(55, 100)]).toEqual([['A segments', 'Series: __proto__'], undefined])
  })

  test('finds an ellipse at the ends of its axes, turned anticlockwise', () => {
    // A 3-4-5 triangle: the longer half-axis reaches (40, 30), and the shorter (-12, 16).
    const angle = (Math.atan2(3, 4) * 180) / Math.PI
    const { read, layers } = mapOf([blockOf('points', { x: [60], y: [60], major: [50], minor: [20], angle: [angle] })])
    for (const [x, y] of [
      [100, 90],
      [20, 30],
      [48, 76],
      [72, 44],
    ])
      expect(read(x, y)![1]).toBe('Half-axes: 50 and 20 m')
    expect(read(100, 30)).toBeUndefined()
    const { right, top } = layers[1].bounds!
    expect([right - 60, 196 - top]).toEqual([
      expect.closeTo(Math.hypot(40, 12), 0.5),
      expect.closeTo(Math.hypot(30, 16), 0.5),
    ])
  })
})

describe('colours', () => {
  const steady = Array.from({ length: 999 }, (_, i) => i / 98.9)
  const scaleOf = (values: number[], choice = {}) =>
    colourScaleOf(Float64Array.from(values), { label: '', robust: true, ...choice })

  test('the layers of a group share a scale, even between blocks, and others do not', () => {
    const layers = [
      { column: 'low', label: '', group: 'rate' },
      { column: 'own', label: '' },
    ]
    const surface = surfaceOf(quarters, { low: () => 2, own: () => 2 }, { layers })
    const marks = blockOf('points', { x: [1], y: [1], low: [8] }, { layers: [layers[0]] })
    expect(fieldsOf([surface, marks])[0].map(({ scale }) => scale.fractionOf(2))).toEqual([0.25, 1])
  })

  test('one wild cell does not flatten the rest, and is owned up to', () => {
    const wild = scaleOf([...steady, 5000])
    expect([wild.fractionOf(5), wild.fractionOf(5000)]).toEqual([expect.closeTo(0.5), 1])
    expect(wild.overflow).toContain('up to 5,000')
    expect([scaleOf([...steady, 15]).fractionOf(7.5), scaleOf([...steady, 15]).overflow]).toEqual([0.5, undefined])
  })

  test.each([
    [[0.2, 0.3], { scale: 'probability' }, 0.25, 0.25],
    [[1, 4], { scale: 'diverging' }, 2, 0.75],
    [[0, 0], { scale: 'diverging' }, 0, 0.5],
    [[-1, 3], { scale: 'sequential' }, 0, 0.25],
    [[0.5, 4], { scale: 'diverging', log: true }, 1, 0.5],
    [[0, 1, 100], { log: true }, 0, 0],
    [[1e-200, 1e3], { log: true }, 1, 0.5],
  ])('on a scale for %j with %j, %d lies at %d', (values, choice, value, fraction) => {
    expect(scaleOf(values, choice).fractionOf(value)).toBeCloseTo(fraction)
  })

  test.each(['sequential', 'probability', 'diverging'])(
    'a %s ramp moves steadily away from the page in lightness',
    (scale) => {
      for (const dark of [false, true]) {
        const lightness = (fraction: number) => {
          const [red, green, blue] = channelsOf(scaleOf([1], { scale }).colourAt(fraction, dark))
          return (dark ? 1 : -1) * (0.2126 * red ** 2.2 + 0.7152 * green ** 2.2 + 0.0722 * blue ** 2.2)
        }
        const arms = scale === 'diverging' ? [(t: number) => 0.5 + t / 2, (t: number) => 0.5 - t / 2] : [Number]
        for (const arm of arms)
          for (let i = 0; i < 10; i++) expect(lightness(arm((i + 1) / 10))).toBeGreaterThan(lightness(arm(i / 10)))
      }
    },
  )

  test('a series keeps its colour from block to block, and rare ones share grey', () => {
    const series = [...'abcdefghh']
    const many = blockOf('points', { x: series.map((_, i) => i), y: series.map(() => 0), series })
    const lines = blockOf('segments', { x: [0], y: [0], xEnd: [1], yEnd: [1], series: ['b'] })
    const [points, segments] = mapOf([many, lines]).parts.map((part) => part.layersOf(FIRST_LOOK)[0].legend!)
    expect(points.map(({ label }) => label)).toEqual([...'abcdeh', '2 others'])
    expect(segments[0].colour).toBe(points[1].colour)
  })
})
