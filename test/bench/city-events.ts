/** Simulated events in a city, for timing the point-pattern models that must answer at any size. */
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { DAY, HOUR, toLocalIso } from '../../src-main/contract/wall-clock.ts'
import { formatCount, formatNumber } from '../../src-main/contract/wording.ts'
import { drawExponential, drawIndex, drawNormal } from '../../src-main/numerics/random.ts'
import { seededRng } from '../../src-main/numerics/rng.ts'
import { type Row, runFit } from './measure.ts'

/** Half lie in 40 hot spots. Each has an interval of some hours, in one year. */
export function writeCityEvents(folder: string, count: number): string {
  const rng = seededRng(1)
  const anywhere = () => [20_000 * rng(), 20_000 * rng()]
  const spots = Array.from({ length: 40 }, anywhere)
  const lines = Array.from({ length: count }, () => {
    const place = rng() < 0.5 ? anywhere() : spots[drawIndex(rng, spots.length)].map((at) => at + 300 * drawNormal(rng))
    const start = Date.UTC(2020, 0, 1) + 365 * DAY * rng()
    return [...place.map(Math.round), toLocalIso(start), toLocalIso(start + 8 * HOUR * drawExponential(rng))].join()
  })
  const path = join(folder, `city-${count}.csv`)
  writeFileSync(path, ['x,y,start,end', ...lines].join('\n'))
  return path
}

export function wholeRun(model: string, file: string, events: number): Row {
  const { seconds, cpuSeconds, megabytes, result } = runFit([model, file])
  return {
    measure: `\`${model}\` on ${formatCount(events)} simulated events, with its defaults`,
    found: `${formatNumber(seconds)} s (CPU ${formatNumber(cpuSeconds)} s), ${Math.round(megabytes)} MB, ${result.options.simulations} simulations`,
  }
}
