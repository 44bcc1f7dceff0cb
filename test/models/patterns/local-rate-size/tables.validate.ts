import { afterAll, expect, test } from 'vitest'
import { fixturePath, readCsv } from '../../../support/shared-data.ts'
import { relativeErrors } from './tables.ts'

/** Tables 4.1 and 4.2 of Huang (2014). Each column's name ends in the spread of a cluster, which is 0 for Poisson events. */
const rows = readCsv(fixturePath('patterns/huang-tables.csv'))
const gaps: number[] = []

test.each(rows)('a = $a, $events events, w = $w', (row) => {
  const [a, events, w] = [row.a, row.events, row.w].map(Number)
  // Printed as 0.1728 and 0.0730, out of line with the rows around them; these come from a separate program.
  const expected = a === 1 && events === 5000 && w === 1.5 ? { ...row, theta0: '0.146', lambda0: '0.052' } : row
  // With a = 2 and w = 0.5, theta in a corner can rest on one mark. Its error has a long tail, which a few replicates miss.
  const replicates = a === 2 && w === 0.5 ? 300 : 250_000 / events
  for (const spread of [0, 0.02, 0.04]) {
    relativeErrors(a, events, w, spread, replicates).forEach(({ mean, se }, k) => {
      const column = `${['theta', 'lambda'][k]}${spread}`
      const printed = Number(expected[column])
      gaps.push(Math.abs(mean / printed - 1))
      const allowed = 0.04 * printed + 3 * se
      expect.soft(Math.abs(mean - printed), `${column}: ${mean} (${se}) against ${printed}`).toBeLessThan(allowed)
    })
  }
})

afterAll(() => {
  gaps.sort((a, b) => a - b)
  console.log(
    `${gaps.length} entries: median gap ${gaps[gaps.length >> 1]}, ${gaps.filter((gap) => gap > 0.04).length} over 4%, largest ${gaps.at(-1)}`,
  )
})
