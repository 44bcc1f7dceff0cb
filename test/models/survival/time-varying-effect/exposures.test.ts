import { expect, test } from 'vitest'
import { followUpOf } from '../../../../src-main/models/survival/follow-up.ts'
import {
  SeparateExposures,
  SharedExposures,
} from '../../../../src-main/models/survival/time-varying-effect/exposures.ts'
import { sum } from '../../../../src-main/numerics/statistics.ts'
import { survivalOf } from '../../../support/survival.ts'

test.each([SharedExposures, SeparateExposures])(
  '%o adds up the time at risk, with late entry and ties',
  async (Kind) => {
    const rows = Array.from({ length: 16 }, (_, i) => [1 + (i % 3), 12 - Math.floor(i / 2)])
    const { all } = followUpOf(await survivalOf('entry,time', ...rows.map((row) => row.join())))
    const patterns = [Int32Array.of(0, 1, 2, 3, 4, 5, 6, 7, 8, 9), Int32Array.of(10, 12, 13, 14, 15), Int32Array.of(11)]
    const [exposures, found] = [new Kind(all, patterns), new Float64Array(3)]
    const edges = [0.5, 1, 1.25, 1.5, 3, 6.5, 7, 12, 13]
    for (const from of edges) {
      for (const to of edges.filter((edge) => edge > from)) {
        exposures.fill(from, to, 3, found)
        const timeOf = (i: number) => Math.max(0, Math.min(to, rows[i][1]) - Math.max(from, rows[i][0]))
        expect([...found]).toEqual(patterns.map((members) => expect.closeTo(sum(Array.from(members, timeOf)), 12)))
      }
    }
  },
)
