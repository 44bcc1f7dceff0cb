/** Writes the example of the `aoristic` model: a month of simulated events from its own prior and forward model. */
import { writeFileSync } from 'node:fs'
import { fromLocalIso, HOUR, MINUTE, toLocalIso } from '../src-main/contract/wall-clock.ts'
import { type Absence, censor } from '../src-main/models/intervals/aoristic/forward.ts'
import { simulatePattern } from '../src-main/models/intervals/aoristic/simulate.ts'
import { seededRng } from '../src-main/numerics/rng.ts'

const START = fromLocalIso('2025-06-01')
const HOURS = 30 * 24
const BETA_PER_HOUR = 0.6
const ETA = 3
const R_HOURS = 3
const EXACT_SHARE = 0.3
const ABSENCE: Absence = { family: 'weibull', shape: 0.9, scale: 2.5 * HOUR }

function toMinute(position: number): string {
  return toLocalIso(Math.floor(position / MINUTE) * MINUTE)
    .slice(0, 16)
    .replace('T', ' ')
}

const rng = seededRng(1)
const lines = Array.from(simulatePattern(Math.log(BETA_PER_HOUR * HOURS), ETA, R_HOURS / HOURS, rng), (share, i) => {
  const time = START + share * HOURS * HOUR
  const [start, end] = censor(time, EXACT_SHARE, ABSENCE, rng)
  return [i + 1, toMinute(start), toMinute(end), toMinute(time)].join(',')
})
writeFileSync(
  new URL('../resources/examples/simulated-bunched-break-ins.csv', import.meta.url),
  ['id,start,end,simulated_truth', ...lines, ''].join('\n'),
)
