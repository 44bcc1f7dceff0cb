/** Writes an example for `full-range-mixture`: simulated returns in which each sector's bonds move against its shares. */
import { writeFileSync } from 'node:fs'
import { drawNormal, drawWeighted } from '../src-main/numerics/random.ts'
import { seededRng } from '../src-main/numerics/rng.ts'

const SECTOR_WEIGHTS = [0.55, 0.3, 0.15]
/** Each sector's mean return, and the scatter about it, in percent. */
const ASSETS = [
  { name: 'shares', count: 150, means: [7, -6, 1], scatter: 1.2 },
  { name: 'bonds', count: 40, means: [-6, 5.5, -1], scatter: 1.2 },
]

const rng = seededRng(1)
const lines = ASSETS.flatMap(({ name, count, means, scatter }) =>
  Array.from(
    { length: count },
    () => `${name},${(means[drawWeighted(rng, SECTOR_WEIGHTS)] + scatter * drawNormal(rng)).toFixed(2)}`,
  ),
)
writeFileSync(
  new URL('../resources/examples/mixtures/simulated-opposite-returns.csv', import.meta.url),
  ['asset,return_pct', ...lines, ''].join('\n'),
)
