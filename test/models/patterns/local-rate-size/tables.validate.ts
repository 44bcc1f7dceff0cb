import { expect, test } from 'vitest'
import { expectNear, reportUnreproduced } from '../../../support/checks.ts'
import { fixturePath, readCsv } from '../../../support/shared-data.ts'
import { relativeErrors } from './tables.ts'

/** Tables 4.1 and 4.2 of Huang (2014). Each column's name ends in the spread of a cluster, which is 0 for Poisson events. */
const rows = readCsv(fixturePath('patterns/huang-tables.csv'))
const COLUMNS = [0, 0.02, 0.04].flatMap((spread) => [`theta${spread}`, `lambda${spread}`])

/**
 * The Poisson entries at a = 1, 5,000 events and w = 1.5, from 400 replicates of a separate program (standard errors
 * 0.0006 and 0.0004). The printed ones are out of line with the rows around them.
 */
const MISPRINTED = { theta0: 0.1469, lambda0: 0.0515 }

test.each([1, 2].flatMap((a) => [1000, 2000, 5000, 10_000].map((events) => [a, events])))(
  'Tables 4.1 and 4.2 of Huang (2014): a = %d, %d events',
  (a, events) => {
    const own = rows.filter((row) => Number(row.a) === a && Number(row.events) === events)
    const entries = own.flatMap((row) => {
      const w = Number(row.w)
      // With a = 2 and w = 0.5, theta in a corner can rest on one mark, and its error has a long tail that a few
      // replicates miss. A right program fails such an entry up to 11% of the time with 25 of them, and 2% with 300.
      const replicates = a === 2 && w === 0.5 ? 300 : 250_000 / events
      const errors = [0, 0.02, 0.04].flatMap((spread) => relativeErrors(a, events, w, spread, replicates))
      return errors.map(({ mean, se }, k) => {
        const printed = Number(row[COLUMNS[k]])
        const instead = a === 1 && events === 5000 && w === 1.5 ? MISPRINTED[COLUMNS[k]] : undefined
        const process = ['Poisson events', 'clusters of 0.02', 'clusters of 0.04'][k >> 1]
        const what = `Error of ${['theta', 'lambda'][k % 2]} at w = ${w}, ${process}`
        const expected = instead ?? printed
        const allowed = 0.04 * expected + 3 * se
        if (instead) {
          reportUnreproduced(what, mean, printed)
          expectNear(`${what}, against a separate program`, mean, expected, allowed)
        }
        return { what, mean, expected, allowed, share: Math.abs(mean - expected) / allowed }
      })
    })
    expect(entries.filter(({ share }) => Number.isFinite(share))).toHaveLength(30)
    const [{ what, mean, expected, allowed }] = entries.toSorted((one, other) => other.share - one.share)
    expectNear(`${what} (worst of 30)`, mean, expected, allowed)
  },
)
