import { expect, test } from 'vitest'
import { Tessellation } from '../../src-main/geometry/tessellation.ts'
import { RIM, Tile } from '../../src-main/geometry/tile.ts'
import { drawIndex } from '../../src-main/numerics/random.ts'
import { seededRng } from '../../src-main/numerics/rng.ts'
import { nearestOf, rebuild } from '../support/voronoi.ts'

function meshOf(places: number[][], width = 1, height = 1) {
  const mesh = new Tessellation(width, height, () => new Tile())
  for (const [x, y] of places) {
    expect(mesh.insert(x, y)).toBe(true)
    mesh.commit()
  }
  return mesh
}

function expectAsRebuilt({ tiles, width, height }: Tessellation) {
  rebuild(tiles, width, height).forEach(({ area, shared }, k) => {
    expect(tiles[k].area).toBeCloseTo(area, 11)
    const neighbours = [...tiles[k].across.subarray(0, tiles[k].corners)].filter((id) => id !== RIM)
    expect(neighbours.sort((a, b) => a - b)).toEqual([...shared.keys()].filter((j) => shared[j] > 1e-10))
  })
}

test('any run of edits, kept or discarded, gives the tiles of a full rebuild', () => {
  const rng = seededRng(1)
  const mesh = meshOf([[1, 0.2]], 2, 0.5)
  for (let edit = 0; edit < 1500; edit++) {
    const choice = rng()
    const count = mesh.tiles.length
    if (choice < 0.4) mesh.insert(2 * rng(), rng() / 2)
    else if (choice < 0.4 + count / 50 && count > 1) mesh.remove(drawIndex(rng, count))
    else
      for (let moves = 1 + drawIndex(rng, 3); moves > 0; moves--) mesh.move(drawIndex(rng, count), 2 * rng(), rng() / 2)
    if (rng() < 0.7) mesh.commit()
    else mesh.discard()
    if (edit < 30 || edit % 30 === 0) expectAsRebuilt(mesh)
    const [x, y] = [2 * rng(), rng() / 2]
    expect(mesh.locate(x, y)).toBe(nearestOf(mesh.tiles, x, y))
  }
})

test.each([
  ['a square grid', Array.from({ length: 25 }, (_, i) => [0.1 + 0.2 * (i % 5), 0.1 + 0.2 * Math.floor(i / 5)])],
  ['one line', Array.from({ length: 9 }, (_, i) => [i / 8, i / 8])],
  [
    'a circle and its centre',
    [
      [0.5, 0.5],
      ...Array.from({ length: 40 }, (_, i) => [Math.cos, Math.sin].map((f) => 0.5 + 0.4 * f((i * Math.PI) / 20))),
    ],
  ],
])('generators on %s can be added and removed', (_, places) => {
  const mesh = meshOf(places)
  expectAsRebuilt(mesh)
  for (let removal = 0; removal < 5; removal++) {
    mesh.remove(removal)
    mesh.commit()
    expectAsRebuilt(mesh)
  }
})

test('slivers between generators that all but touch survive many moves', () => {
  const rng = seededRng(1)
  const place = () => (rng() < 0.3 ? [rng(), rng()] : [0.5 + 1e-7 * rng(), 0.5 + 1e-5 * rng()])
  const mesh = meshOf(Array.from({ length: 12 }, place))
  for (let edit = 1; edit <= 20_000; edit++) {
    const [x, y] = place()
    if (mesh.move(drawIndex(rng, 12), x, y)) mesh.commit()
    if (edit % 500 === 0) expectAsRebuilt(mesh)
  }
})

test('a place that is taken or outside is refused, and saved tiles come back', () => {
  const mesh = meshOf([
    [0.2, 0.2],
    [0.7, 0.4],
    [0.4, 0.9],
  ])
  const areas = mesh.tiles.map(({ area }) => area)
  mesh.save()
  expect([mesh.insert(0.7, 0.4), mesh.insert(1.1, 0.4), mesh.move(0, 0.7, 0.4)]).toEqual([false, false, false])
  expect(mesh.draft.map(({ area }) => area)).toEqual(areas)
  mesh.remove(0)
  mesh.commit()
  mesh.restore()
  expect(mesh.tiles.map(({ area }) => area)).toEqual(areas)
  expectAsRebuilt(mesh)
})
