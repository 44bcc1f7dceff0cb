/** The files that the manual's commands name, made from the bundled examples. */
import { globSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { basename, dirname, join } from 'node:path'
import { readCsv } from '../support/shared-data.ts'
import { installation, whenaboutsJson } from '../support/product.ts'

export const SHORT_RUN = ['--chains', '1', '--warmup', '10', '--draws', '20', '--workers', '1']

const example = (file: string) => readFileSync(join(installation.examples, file), 'utf8')

function remade(file: string, remake: (row: Record<string, string>, index: number) => object | false): string {
  const rows = readCsv(join(installation.examples, file)).map(remake).filter(Boolean)
  return [Object.keys(rows[0]), ...rows.map(Object.values)].map((cells) => `${cells.join(',')}\n`).join('')
}

const burglaries = (remake: Parameters<typeof remade>[1]) => remade('simulated-burglaries.csv', remake)
const pines = (remake: Parameters<typeof remade>[1]) => remade('patterns/longleaf.csv', remake)
const hourOf = (time: string) => Number(time.slice(11, 13))

const STAND_INS: Record<string, () => string> = {
  'burglaries.csv': () => example('simulated-burglaries.csv'),
  'crimes.csv': () =>
    burglaries((row, i) => ({ ...row, OFFENSE: i % 5 ? 'BURGLARY' : 'THEFT', district: i % 2 ? 'North' : 'South' })),
  'districts.txt': () => 'North\nSouth\n',
  'pottery.csv': () =>
    burglaries(({ start }, i) => ({
      start_year: 100 + i,
      end_year: 110 + i + 5 * hourOf(start),
      ware: i % 3 ? 'coarse' : 'fine',
    })),
  'toy.csv': () =>
    burglaries(({ start }, i) => i < 8 && { start: hourOf(start) / 40, end: (hourOf(start) + 1 + i) / 40 }),
  'trees.csv': () => pines(({ x, y, dbh_cm }, i) => i % 5 === 0 && { x, y, height: dbh_cm }),
  'plot.wkt': () => example('patterns/longleaf.window.wkt'),
  'terrain.csv': () =>
    pines((_, i) => i < 121 && { x: 20 * (i % 11), y: 20 * Math.floor(i / 11), elevation: 50 + (i % 11) + i / 20 }),
  'quakes.csv': () => pines(({ x, y, dbh_cm }) => ({ x, y, mag: (4 + Number(dbh_cm) / 20).toFixed(1) })),
  'nests.csv': () =>
    pines(
      ({ x, y }, i) =>
        i % 20 === 0 && Math.abs(Number(x) - 100) > 10 && { x, y, species: Number(x) < 100 ? 'gull' : 'tern' },
    ),
  'cross.csv': () => example('genetics/hyper-cross.csv'),
  'map.csv': () => example('genetics/hyper-map.csv'),
  'claims.csv': () => example('regression/simulated-claims.csv').replace('rain_mm', 'rain').replace('wind_ms', 'wind'),
  'counties.geojson': () => example('regression/nine-counties.geojson'),
}

/** A bundled file goes by its own name, or by its path in a checkout. */
for (const file of globSync('**/*.*', { cwd: installation.examples })) {
  STAND_INS[basename(file)] = STAND_INS[`resources/examples/${file.replaceAll('\\', '/')}`] = () => example(file)
}

/** The examples whose short fits a project holds. */
const PROJECTS: Record<string, string[][]> = {
  'study.whenabouts': [['voronoi-intensity', '--set', 'resolution=20'], ['step-hazard']],
  'trial.whenabouts': [5, 10, 20].map((changes) => ['step-hazard', '--set', `changes=${changes}`]),
}

export const hasStandIn = (name: string) => Object.hasOwn(STAND_INS, name)

/** Puts in the folder each file that the commands name. */
export async function provide(folder: string, script: string) {
  for (const name of new Set(script.split(/[\s='"]+/))) {
    const path = join(folder, name)
    if (hasStandIn(name)) {
      mkdirSync(dirname(path), { recursive: true })
      writeFileSync(path, STAND_INS[name]())
    } else if (Object.hasOwn(PROJECTS, name)) {
      for (const fit of PROJECTS[name])
        await whenaboutsJson(['fit', ...fit, '--example', ...SHORT_RUN, '--project', path])
    }
  }
}
