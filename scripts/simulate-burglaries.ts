/** Writes the bundled example of simulated burglaries: node scripts/simulate-burglaries.ts */
import { writeFileSync } from 'node:fs'
import { DAY, fromLocalIso, HOUR, MINUTE, toLocalIso } from '../src-main/contract/wall-clock.ts'
import { drawGamma, drawIndex, drawNormal, drawWeighted } from '../src-main/numerics/random.ts'
import { seededRng } from '../src-main/numerics/rng.ts'

const RECORDS = 600
const FIRST_DAY = fromLocalIso('2025-01-01')
const DAYS = 181
const WITNESSED_SHARE = 0.2
/** Absences that hold a burglary last Gamma(2) times this. */
const ABSENCE_SCALE = 5 * HOUR
const METRES_PER_DEGREE = 111_200
const TOWN = { lon: -0.8969, lat: 52.2466 }
/** Metres from the middle of the town. Each is likeliest at its `peak` hour, the more so the greater its `focus`. */
const NEIGHBOURHOODS = [
  { east: 600, north: -300, spread: 380, weight: 2, peak: 2, focus: 3 },
  { east: -1500, north: 600, spread: 450, weight: 2, peak: 14, focus: 3 },
  { east: 300, north: 1900, spread: 220, weight: 2, peak: 9, focus: 3 },
  { east: 2400, north: 1100, spread: 260, weight: 2, peak: 19, focus: 3 },
  { east: 400, north: 500, spread: 1400, weight: 5, peak: 0, focus: 0 },
]

const rng = seededRng(1, 'simulated burglaries')

function rateAt(hour: number): number {
  const bump = (peak: number): number => Math.exp(6 * (Math.cos((2 * Math.PI * (hour - peak)) / 24) - 1))
  return 0.15 + bump(14) + 0.6 * bump(2)
}

function drawTime(): number {
  for (;;) {
    const hour = 24 * rng()
    if (1.2 * rng() < rateAt(hour)) return FIRST_DAY + drawIndex(rng, DAYS) * DAY + hour * HOUR
  }
}

/** A witnessed burglary is timed to the minute. People recall an absence to the quarter of an hour. */
function drawInterval(time: number): [number, number] {
  if (rng() < WITNESSED_SHARE) return [Math.floor(time / MINUTE) * MINUTE, Math.floor(time / MINUTE) * MINUTE]
  const length = drawGamma(rng, 2) * ABSENCE_SCALE
  const left = time - rng() * length
  const quarter = 15 * MINUTE
  return [Math.floor(left / quarter) * quarter, Math.ceil((left + length) / quarter) * quarter]
}

function drawPlace(time: number): string[] {
  const hour = (time % DAY) / HOUR
  const weights = NEIGHBOURHOODS.map(
    ({ weight, peak, focus }) => weight * Math.exp(focus * Math.cos((2 * Math.PI * (hour - peak)) / 24)),
  )
  const { east, north, spread } = NEIGHBOURHOODS[drawWeighted(rng, weights)]
  const lon = TOWN.lon + (east + spread * drawNormal(rng)) / METRES_PER_DEGREE / Math.cos((TOWN.lat * Math.PI) / 180)
  const lat = TOWN.lat + (north + spread * drawNormal(rng)) / METRES_PER_DEGREE
  return [lon.toFixed(5), lat.toFixed(5)]
}

const lines = Array.from({ length: RECORDS }, () => {
  const time = drawTime()
  return { time, interval: drawInterval(time) }
})
  .sort((a, b) => a.interval[0] - b.interval[0])
  .map(({ time, interval }, index) => {
    const times = interval.map((end) => toLocalIso(end).slice(0, 16).replace('T', ' '))
    return [`SIM-${String(index + 1).padStart(4, '0')}`, ...times, ...drawPlace(time)].join(',')
  })
const file = new URL('../resources/examples/simulated-burglaries.csv', import.meta.url)
writeFileSync(file, ['id,start,end,lon,lat', ...lines, ''].join('\n'))
