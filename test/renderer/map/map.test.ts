import { describe, expect, test } from 'vitest'
import { containmentOf } from '../../../src-figures/map/containment.ts'
import { globeFrame, planeFrame, type Position, ringOf } from '../../../src-figures/map/frame.ts'
import { formatDegrees, gridOf, scaleBarOf } from '../../../src-figures/map/graticule.ts'
import { traceRing } from '../../../src-figures/map/layer.ts'
import { dotsAt, dotsOf, recordsOf } from '../../../src-figures/map/places.ts'
import { datasetScene, pointStyles } from '../../../src-figures/map/scene.ts'
import { sketchedWindow, sketchFault } from '../../../src-renderer/map/sketch.ts'
import { stampDots } from '../../../src-figures/map/stamp.ts'
import { OPEN_STREET_MAP, tileAddressFault } from '../../../src-renderer/map/tile-address.ts'
import { datasetOf, planarPoints, square } from '../samples.ts'

const view = { scale: 1, left: 0, top: 0, width: 256, height: 256 }
const flat = (ring: number[][]) => Float64Array.from(ring.flat())

describe('frames', () => {
  test('the globe is Web Mercator', () => {
    // The example in EPSG Guidance Note 7-2, method 1024: easting -11,169,055.58 m and northing 2,800,000.00 m.
    const [lon, lat] = [-(100 + 20 / 60), 24 + 22 / 60 + 54.433 / 3600]
    const frame = globeFrame([lon])
    const metres = (2 * Math.PI * 6378137) / 256
    expect((frame.u(lon) - 128) * metres).toBeCloseTo(-11_169_055.58, 1)
    expect((128 - frame.v(lat)) * metres).toBeCloseTo(2_800_000, 1)
    expect(frame.y(frame.v(lat))).toBeCloseTo(lat, 10)
  })

  test('data across the antimeridian stay together, as do rings', () => {
    const frame = globeFrame([179, -179])
    expect(frame.u(-179) - frame.u(179)).toBeCloseTo((2 * 256) / 360)
    const ring = ringOf(
      [
        [179, 0],
        [-179, 0],
      ],
      globeFrame([]),
    )
    expect(ring[2] - ring[0]).toBeCloseTo((2 * 256) / 360)
    expect([181, 180, -77.5, 0].map((lon) => formatDegrees(lon, 'x', 1))).toEqual([
      '179.0°W',
      '180.0°',
      '77.5°W',
      '0.0°',
    ])
  })

  test.each([1e-3, 1, 1e7])('a plane %d across has equal scales and a true scale bar', (size) => {
    const frame = planeFrame([size, 2 * size], [0, size / 2], 'units')
    expect([frame.u(2 * size), frame.v(0)]).toEqual([expect.closeTo(256), expect.closeTo(128)])
    const { pixels, label } = scaleBarOf(frame, view, 120)
    expect(pixels).toBeCloseTo(256 / 5)
    expect(Number(label.replace(/,| units/g, ''))).toBeCloseTo(size / 5, 8)
    const { x, y } = gridOf(frame, view)
    expect(x[1].pixel - x[0].pixel).toBeCloseTo(y[0].pixel - y[1].pixel)
  })

  test('the scale bar allows for latitude', () => {
    // At zoom 10 a pixel is 152.874 m on the equator, and half of that at 60 degrees.
    const frame = globeFrame([0])
    const bar = scaleBarOf(frame, { ...view, scale: 1024, top: frame.v(60) * 1024 - 128 }, 120)
    expect(bar).toEqual({ label: '5 km', pixels: expect.closeTo(5000 / 76.437, 2) })
  })
})

describe('points', () => {
  const dots = dotsOf(
    Float64Array.of(10, 50, 10, NaN, 10),
    Float64Array.of(20, 20, 20, NaN, 20),
    Uint8Array.of(0, 0, 0, 0, 1),
  )

  test('a repeated place is one dot for each type, and the pointer finds them all', () => {
    expect([...dots.count.subarray(0, dots.length)].sort()).toEqual([1, 1, 2])
    const found = (x, y) => recordsOf(dots, dotsAt(dots, { ...view, scale: 2, left: 5 }, x, y, 3))
    expect([found(17, 42), found(95, 40), found(60, 40)]).toEqual([[0, 2, 4], [1], []])
  })

  test('stamping paints a dot at its pixel, and nothing wraps round the edge', () => {
    const pixels = new Uint8ClampedArray(4 * 51 * 30)
    const ink = {
      colours: [
        [9, 8, 7],
        [9, 8, 7],
      ],
      opacity: 1,
      base: 2,
    }
    stampDots(pixels, dots, Int32Array.of(0, 1, 2), { ...view, width: 51, height: 30 }, ink)
    const pixel = (x, y) => [...pixels.subarray(4 * (51 * y + x)).slice(0, 4)]
    expect([pixel(50, 20), pixel(0, 21), pixel(30, 20)]).toEqual([
      [9, 8, 7, 255],
      [0, 0, 0, 0],
      [0, 0, 0, 0],
    ])
  })

  test('stamped colours blend as paint does', () => {
    const pair = dotsOf(new Float64Array(2), new Float64Array(2), Uint8Array.of(1, 0))
    const pixels = new Uint8ClampedArray(4)
    const ink = {
      colours: [
        [240, 0, 0],
        [0, 0, 240],
      ],
      opacity: 0.5,
      base: 1,
    }
    stampDots(pixels, pair, Int32Array.of(0, 1), { ...view, width: 1, height: 1 }, ink)
    // Half blue over half red covers three quarters, of which two thirds is blue.
    expect([...pixels]).toEqual([80, 0, 160, 192])
  })

  test('points in a hole are outside the window, and points on its edge are not', () => {
    const window = { polygons: [[square(0, 9), square(3, 6).reverse()]], area: 72, origin: 'polygon' as const }
    const { styleOf, legend } = pointStyles(
      planarPoints(
        [
          [1, 1],
          [4, 4],
          [9, 9],
          [3, 4],
          [10, 9],
          [NaN, NaN],
        ],
        { window },
      ),
    )
    expect([...styleOf]).toEqual([0, 1, 0, 0, 1, 0])
    expect(legend[1].label).toBe('Outside the window (2)')
  })

  test('containment in a many-sided polygon agrees with its circle', () => {
    const contains = containmentOf([
      flat(Array.from({ length: 1001 }, (_, i) => [Math.cos((i * Math.PI) / 500), Math.sin((i * Math.PI) / 500)])),
    ])
    for (let angle = 0; angle < 7; angle += 0.01) {
      expect([0.999, 1.001].map((radius) => contains(radius * Math.cos(angle), radius * Math.sin(angle)))).toEqual([
        true,
        false,
      ])
    }
  })
})

test('a ring is traced without its detail out of view, and encloses the same pixels', () => {
  const star = Array.from({ length: 2001 }, (_, i) => {
    const [turn, radius] = [(i * Math.PI) / 1000, 500 + 450 * Math.sin((7 * i * Math.PI) / 1000)]
    return [128 + radius * Math.cos(turn), 128 + radius * Math.sin(turn)]
  })
  const traced: number[][] = []
  const add = (x, y) => traced.push([x, y])
  traceRing({ moveTo: add, lineTo: add } as any, flat(star), view)
  expect(traced.length).toBeLessThan(1000)
  const [whole, short] = [star, traced].map((ring) => containmentOf([flat(ring)]))
  for (let x = 0; x < 256; x += 15) for (let y = 0; y < 256; y += 15) expect(short(x, y)).toBe(whole(x, y))
})

test('a region is found under the pointer, but not through its hole', () => {
  const shapes = [{ polygons: [[square(0, 256), square(100, 156).reverse()]], area: 62_400 }]
  const { layers } = datasetScene(
    datasetOf(1, { plane: { unit: 'm' }, regions: { ids: ['Ring'], shapes, neighbours: [[]] } }),
  )!
  expect(layers[0].probe!(view, 50, 50)?.readout.title).toBe('Ring (row 11)')
  expect(layers[0].probe!(view, 128, 128)).toBeUndefined()
})

describe('drawing a window', () => {
  test('gives a closed ring in longitudes that exist', () => {
    const frame = globeFrame([179, -179])
    const corners = [
      [179, -17],
      [-179, -17],
      [-179, -16],
    ].map(([lon, lat]): Position => [frame.u(lon), frame.v(lat)])
    const ring = [
      [179, -17],
      [-179, -17],
      [-179, -16],
      [179, -17],
    ].map((corner) => corner.map((value) => expect.closeTo(value, 9)))
    expect(sketchedWindow(corners, frame)).toMatchObject({ coordinates: 'lonlat', polygons: [[ring]] })
  })

  test('cannot finish on a line or a bow tie', () => {
    expect(
      sketchFault([
        [0, 0],
        [1, 1],
        [2, 2],
      ]),
    ).toMatch('one line')
    expect(
      sketchFault([
        [0, 0],
        [1, 1],
        [1, 0],
        [0, 1],
      ]),
    ).toMatch('crosses itself')
    expect(sketchFault(square(0, 1).slice(1))).toBeUndefined()
  })
})

test('a tile address must be https, with its three numbers', () => {
  expect(tileAddressFault(OPEN_STREET_MAP)).toBeUndefined()
  expect(tileAddressFault('http://tiles.example/{z}/{x}/{y}.png')).toMatch('https')
  expect(tileAddressFault('https://tiles.example/{z}.png')).toMatch('{x}')
  expect(tileAddressFault('https://tiles.example/{z}/{x}/{y}.png?key={key}')).toMatch('braces')
})
