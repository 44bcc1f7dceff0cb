/** GDAL and R's posterior package, where they are installed, read the exported files. */
import { execFileSync, spawnSync } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { equalAreaPlane } from '../../src-main/contract/projection/plane.ts'
import { blockOf, square, surfaceOf } from '../renderer/samples.ts'
import { scratchFolder, whenabouts, whenaboutsJson } from '../support/product.ts'
import { AWKWARD, csvText, exported, writeIn } from './support.ts'

function lacks(program: string, ...args: string[]): boolean {
  const isMissing = spawnSync(program, args).status !== 0
  if (isMissing) console.warn(`Skipped: "${program} ${args.join(' ')}" does not run here.`)
  return isMissing
}
const output = (program: string, ...args: (string | number)[]) =>
  execFileSync(program, args.map(String), { encoding: 'utf8' })
const extentIn = (path: string) =>
  /Extent: (.*)/
    .exec(output('ogrinfo', '-so', '-al', path))![1]
    .match(/-?[\d.]+/g)!
    .map(Number)

describe.skipIf(lacks('gdalinfo', '--version'))('GDAL', () => {
  // Each place is given in the file's own system, and as GDAL itself converts that to longitude and latitude.
  test.each([
    ['EPSG:4326', 151.2153, -33.8568, 1e-5],
    ['EPSG:32618', 583_960, 4_507_523, 1],
    ['EPSG:2263', 988_210, 211_950, 3],
  ])('finds a heap of events given in %s where it is', async (crs, x, y, step) => {
    const folder = scratchFolder()
    const project = join(folder, 'p.whenabouts')
    const heap = Array.from({ length: 81 }, (_, i) => [
      x + 10 * step * ((i % 9) - 4),
      y + 10 * step * (Math.floor(i / 9) - 4),
    ])
    const strays = [
      [-900, -400],
      [2500, -500],
      [2400, 1700],
      [-1000, 1600],
    ].map(([dx, dy]) => [x + dx * step, y + dy * step])
    const points = [[x + step, y], ...heap, ...strays]
    const source = writeIn(folder, 'heap.csv', csvText([['x', 'y'], ...points]))
    const { blocks } = await whenaboutsJson(['fit', 'pattern-summaries', source, '--crs', crs, '--project', project])
    const { id, columns, layers, over } = blocks.find(({ kind }) => kind === 'surface')
    const write = async (block: string, name: string) => {
      expect((await whenabouts(['export', project, '--block', block, '--out', join(folder, name)])).code).toBe(0)
      return join(folder, name)
    }
    const lonLats = execFileSync('gdaltransform', ['-s_srs', crs, '-t_srs', 'EPSG:4326', '-output_xy'], {
      input: points.map((point) => point.join(' ')).join('\n'),
      encoding: 'utf8',
    })
      .trim()
      .split('\n')
      .map((line) => line.split(' ').map(Number))

    const tiff = await write(id, 'a.tif')
    const valueAt = (lon: number, lat: number) =>
      Number(output('gdallocationinfo', '-valonly', '-b', 1, '-wgs84', tiff, lon, lat))
    const values: number[] = columns[layers[0].column]
    const peak = Math.max(...values)
    expect(valueAt(lonLats[0][0], lonLats[0][1]) / peak).toBeGreaterThan(0.9)
    for (const cell of [0, values.indexOf(peak) + 1, values.length - 1])
      expect(Math.abs(valueAt(columns.lon[cell], columns.lat[cell]) - values[cell])).toBeLessThanOrEqual(
        1e-13 * Math.abs(values[cell]),
      )

    // 2e-5 degrees is 2 m, the difference between NAD83 and WGS84.
    const [lons, lats] = [0, 1].map((axis) => lonLats.map((place) => place[axis]))
    const bounds = [Math.min(...lons), Math.min(...lats), Math.max(...lons), Math.max(...lats)]
    extentIn(await write(over[0], 'events.geojson')).forEach((edge, i) =>
      expect(Math.abs(edge - bounds[i])).toBeLessThan(2e-5),
    )
    const contours = await write(id, 'contours.geojson')
    const { features } = JSON.parse(readFileSync(contours, 'utf8'))
    expect(output('ogrinfo', '-so', '-al', contours)).toContain(`Feature Count: ${features.length}`)
    for (const { geometry, properties } of features) {
      const [lon, lat] = geometry.coordinates[0][1]
      expect(Math.abs(valueAt(lon, lat) - properties.level) / peak).toBeLessThan(0.15)
    }
  })

  test('measures an exported region and segment at their true size on the ellipsoid', async () => {
    const [folder, geography] = [scratchFolder(), { plane: equalAreaPlane(24, 61) }]
    const measure = async (block: object, expression: string) => {
      const path = writeIn(folder, 'shape.geojson', (await exported({ block, geography }, 'geojson')).bytes)
      const sql = `SELECT ${expression} AS size FROM shape`
      return Number(/size \(Real\) = (.*)/.exec(output('ogrinfo', '-dialect', 'sqlite', '-sql', sql, path))![1])
    }
    const region = blockOf('regions', { name: ['a'] }, { shapes: [[[square(0, 5e4), square(1e4, 2e4)]]] })
    expect((await measure(region, 'ST_Area(geometry, 1)')) / 24e8).toBeCloseTo(1, 3)
    const segment = blockOf('segments', { x: [0], y: [0], xEnd: [3000], yEnd: [4000] })
    expect(await measure(segment, 'ST_Length(geometry, 1)')).toBeCloseTo(5000, 1)
  })

  test('gives data off the globe no place on it, and reads awkward labels as they are', async () => {
    const [folder, label] = [scratchFolder(), `${AWKWARD.markup} ${AWKWARD.shell} ${AWKWARD.scripts}`]
    const block = surfaceOf({ x0: 0, y0: 0, dx: 1, dy: 1, across: 9, up: 9 }, { [label]: (x, y) => x + 10 * y })
    const figure = { block, geography: { plane: { unit: 'units' } } }
    const tiff = writeIn(folder, 'a.tif', (await exported(figure, 'geotiff')).bytes)
    const info = JSON.parse(output('gdalinfo', '-json', tiff))
    expect([info.coordinateSystem, info.bands[0].description]).toEqual([undefined, label])
    expect(Number(output('gdallocationinfo', '-valonly', '-geoloc', tiff, 2.2, 7.9))).toBe(77.5)
    const lines = output(
      'ogrinfo',
      '-so',
      '-al',
      writeIn(folder, 'a.geojson', (await exported(figure, 'geojson')).bytes),
    )
    expect([lines.includes('ENGCRS["Not placed on the globe"'), lines.includes('WGS 84')]).toEqual([true, false])
  })
})

test.skipIf(lacks('Rscript', '-e', 'library(posterior)'))(
  'R’s posterior package finds the same R-hat and ESS in the draws',
  async () => {
    const folder = scratchFolder()
    const [project, draws] = [join(folder, 'p.whenabouts'), join(folder, 'draws.csv')]
    const { convergence } = await whenaboutsJson([
      'fit',
      'step-hazard',
      '--example',
      '--draws',
      '301',
      '--project',
      project,
    ])
    await whenabouts(['export', project, '--format', 'draws', '--out', draws])
    const script = `d <- posterior::as_draws_df(read.csv(commandArgs(TRUE)[1], check.names = FALSE))
s <- posterior::summarise_draws(d, "rhat", "ess_bulk", "ess_tail")
cat(sprintf("%s\\t%.12f\\t%.9f\\t%.9f", s$variable, as.numeric(s$rhat), as.numeric(s$ess_bulk), as.numeric(s$ess_tail)), sep = "\\n")`
    const found = output('Rscript', writeIn(folder, 'read.R', script), draws)
      .trim()
      .split('\n')
      .map((line) => line.split('\t'))
    expect(found.map(([name, ...figures]) => [name, ...figures.map(Number)])).toEqual(
      convergence.monitors.map(({ name, rhat, essBulk, essTail }) => [
        name,
        expect.closeTo(rhat, 8),
        expect.closeTo(essBulk, 4),
        expect.closeTo(essTail, 4),
      ]),
    )
  },
)
