/** How far the bootstrap's draws lie from exact ones. */
import { formatNumber } from '../../../contract/wording.ts'
import { countUpTo, sorted } from '../../../numerics/statistics.ts'
import { columnsFrom } from '../../columns.ts'
import { estimateName, labelFor } from '../../estimates.ts'
import type { Conclusions } from '../../model.ts'
import type { RecordedPath } from './draws.ts'
import type { PreparedStacy } from './prepare.ts'
import { quantitiesOf, valuesOf } from './quantities.ts'

/** The 95% point of Kolmogorov's distribution. */
const KOLMOGOROV_95 = 1.358

/** The largest gap between two empirical distribution functions. */
export function kolmogorovSmirnov(first: Float64Array, second: Float64Array): number {
  const [a, b] = [sorted(first), sorted(second)]
  const widen = (largest: number, value: number): number =>
    Math.max(largest, Math.abs(countUpTo(a, value) / a.length - countUpTo(b, value) / b.length))
  return b.reduce(widen, a.reduce(widen, 0))
}

export function distances(
  prepared: PreparedStacy,
  bootstrap: RecordedPath[][],
  exact: RecordedPath[][],
): Partial<Conclusions> {
  const { fits, draws, settings } = prepared
  const compared = quantitiesOf(prepared).flatMap((quantity) =>
    fits.flatMap((fit, group) => {
      if (!quantity.isDefined(fit)) return []
      const distance = kolmogorovSmirnov(valuesOf(quantity, bootstrap[group]), valuesOf(quantity, exact[group]))
      return [{ ...quantity, fit, distance }]
    }),
  )
  const noise = formatNumber(KOLMOGOROV_95 * Math.sqrt(2 / draws), 2)
  return {
    estimates: Object.fromEntries(
      compared.map(({ name, time, label, fit, distance }) => [
        estimateName(`${name}Distance`, time, fit.name),
        { mean: distance, label: `${labelFor(label, fit.name)}: distance of the bootstrap from exact draws` },
      ]),
    ),
    blocks: [
      {
        id: 'bootstrap-distance',
        title: 'The bootstrap against exact draws',
        caption: `0 is perfect agreement. Chance alone gives distances up to about ${noise}.`,
        kind: 'table',
        placement: 'detail',
        headings: {
          summary: { label: 'Summary' },
          group: { label: settings.followUp.groupColumn ?? 'Group' },
          m: { label: 'Bootstrap size', format: 'integer' },
          distance: { label: 'Kolmogorov-Smirnov distance' },
        },
        columns: columnsFrom(
          compared.map(({ label, fit, distance }) => ({
            summary: label,
            group: fit.name || 'All',
            m: fit.m,
            distance,
          })),
        ),
      },
    ],
  }
}
