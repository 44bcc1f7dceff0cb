import { appendFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { DAY, HOUR, toLocalIso } from '../../src-main/contract/wall-clock.ts'
import { drawGamma, drawIndex, drawNormal } from '../../src-main/numerics/random.ts'
import { seededRng } from '../../src-main/numerics/rng.ts'

/** Writes a year of simulated incidents, busiest in the afternoon, and returns the file's path. */
export function writeIncidents(folder: string, rows: number): string {
  const rng = seededRng(1, 'incidents')
  const path = join(folder, `incidents-${rows}.csv`)
  const stamp = (time: number) => toLocalIso(time).slice(0, 16).replace('T', ' ')
  writeFileSync(path, 'id,start,end,x_ft,y_ft,lon,lat\n')
  let lines = ''
  for (let id = 1; id <= rows; id++) {
    const hour = rng() < 0.5 ? 24 * rng() : 14 + 2 * drawNormal(rng)
    const time = Date.UTC(2023, 0, 1) + drawIndex(rng, 365) * DAY + hour * HOUR
    const length = rng() < 0.2 ? 0 : 5 * HOUR * drawGamma(rng, 2)
    const start = time - rng() * length
    const [east, north] = [rng(), rng()]
    const feet = [1_290_000 + 40_000 * east, 430_000 + 50_000 * north].map((value) => value.toFixed(1))
    const degrees = [-77.08 + 0.14 * east, 38.85 + 0.137 * north].map((value) => value.toFixed(6))
    lines += `${[id, stamp(start), stamp(start + length), ...feet, ...degrees].join(',')}\n`
    if (id % 10_000 === 0 || id === rows) {
      appendFileSync(path, lines)
      lines = ''
    }
  }
  return path
}
