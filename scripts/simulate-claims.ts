/** Writes the example of spatial-monotone: claims that grow with wind, and jump where rain passes a county's threshold. */
import { writeFileSync } from 'node:fs'
import { drawBinomial } from '../src-main/numerics/random.ts'
import { seededRng } from '../src-main/numerics/rng.ts'

/** Stormy days on record, policies, the log odds of a claim on a calm day, and the threshold in mm. */
const COUNTIES: [string, number, number, number, number][] = [
  ['Watauga', 60, 3000, -7.0, 28],
  ['Ashe', 60, 2500, -7.0, 28],
  ['Alleghany', 12, 1500, -7.1, 30],
  ['Caldwell', 60, 4000, -7.2, 30],
  ['Wilkes', 60, 4000, -7.3, 30],
  ['Surry', 60, 4000, -7.4, 32],
  ['Alexander', 12, 2000, -7.4, 32],
  ['Yadkin', 12, 2000, -7.6, 34],
  ['Iredell', 60, 5000, -7.7, 34],
]
const JUMP = 1.2
const PER_METRE_A_SECOND = 0.04

const rng = seededRng(1, 'claims')
const lines = COUNTIES.flatMap(([county, days, policies, calm, threshold]) =>
  Array.from({ length: days }, () => {
    const [rain, wind] = [Math.round(60 * rng()), Math.round(5 + 20 * rng())]
    const logOdds = calm + (rain >= threshold ? JUMP : 0) + PER_METRE_A_SECOND * (wind - 5)
    return [county, rain, wind, policies, drawBinomial(rng, policies, 1 / (1 + Math.exp(-logOdds)))].join()
  }),
)
writeFileSync(
  new URL('../resources/examples/regression/simulated-claims.csv', import.meta.url),
  `county,rain_mm,wind_ms,policies,claims\n${lines.join('\n')}\n`,
)
