/** What lies under a pixel of the timeline. */
import { formatNumber } from '../../src-main/contract/wording.ts'
import type { Readout } from '../../src-figures/figure.ts'
import { formatBin } from '../../src-figures/format.ts'
import {
  laneCentre,
  type Layout,
  nearestRecord,
  overlapping,
  pixelOf,
  type Range,
  valueAt,
  type Viewport,
} from '../../src-figures/timeline/layout.ts'
import type { Records } from '../../src-figures/timeline/records.ts'

interface TimelineProbe extends Readout {
  /** In pixels. */
  box: { left: number; right: number; top: number; bottom: number }
  /** The first and last time that it stands for. For someone followed, that is when their follow-up ended. */
  range: Range
  rows(): number[]
}

export function probeTimeline(
  records: Records,
  layout: Layout,
  viewport: Viewport,
  x: number,
  y: number,
): TimelineProbe | undefined {
  if (y > viewport.height) return undefined
  const across = (from: number, to: number, margin: number): { left: number; right: number } => ({
    left: Math.max(0, pixelOf(from, viewport) - margin),
    right: Math.min(viewport.width, pixelOf(to, viewport) + margin),
  })
  if (layout.kind === 'density') {
    const bin = Math.floor((valueAt(x, viewport) - layout.start) / layout.step)
    if (!(bin in layout.counts)) return undefined
    const [from, to] = [bin, bin + 1].map((edge) => layout.start + edge * layout.step)
    return {
      title: formatBin(from, to, records.axis.format),
      lines: [{ label: layout.label, value: formatNumber(layout.counts[bin]) }],
      box: { ...across(from, to, 0), top: 0, bottom: viewport.height },
      range: [from, to],
      // A bin holds its start and not its end.
      rows: () =>
        overlapping(records, [from, to])
          .filter((i) => records.from[i] < to && (records.to[i] > from || records.from[i] === from))
          .map((i) => records.rows[i]),
    }
  }
  const position = nearestRecord(records, layout, viewport, x, y)
  if (position === undefined) return undefined
  const index = layout.indices[position]
  const centre = laneCentre(layout.lanes[position], layout, viewport)
  const half = Math.max(3, Math.min(7, layout.laneHeight / 2))
  return {
    title: `Row ${records.rows[index]}`,
    lines: records.describe(index),
    box: { ...across(records.from[index], records.to[index], 4), top: centre - half, bottom: centre + half },
    range: [(records.isFollowUp ? records.to : records.from)[index], records.to[index]],
    rows: () => [records.rows[index]],
  }
}

/** The pixel at which the arrow keys' nth stop lies: a record or a bin. */
export function stopAt(
  records: Records,
  layout: Layout,
  viewport: Viewport,
  stop: number,
): { x: number; y: number } | undefined {
  const within = (x: number): number => Math.max(0, Math.min(viewport.width - 1, x))
  if (layout.kind === 'density') {
    return stop in layout.counts
      ? { x: within(pixelOf(layout.start + (stop + 0.5) * layout.step, viewport)), y: 0 }
      : undefined
  }
  if (!(stop in layout.indices)) return undefined
  return {
    x: within(pixelOf(records.from[layout.indices[stop]], viewport)),
    y: laneCentre(layout.lanes[stop], layout, viewport),
  }
}
