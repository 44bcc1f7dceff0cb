/** A figure's legend as SVG: colour ramps, keys and notes, in as many rows as its width calls for. */
import type { ColourScale } from '../../../src-figures/colour-scale.ts'
import type { LegendItem } from '../../../src-figures/figure.ts'
import { KEY_SHAPES, rampTicks } from '../../../src-figures/legend-keys.ts'
import { xml } from '../markup.ts'
import { type Panel, PAPER, paragraph, placed, stacked, textWidth } from './paper.ts'

export interface Legend {
  ramps: { label: string; scale: ColourScale }[]
  items: LegendItem[]
  notes: string[]
}

type Entry = Panel & { width: number }

const TEXT_SIZE = 11
const KEY_WIDTH = 21
const GAP = { across: 14, down: 4 }
const RAMP = { width: 180, height: 10, steps: 24 }

function keyEntry({ label, mark, colour, opacity = 1 }: LegendItem, room: number): Entry {
  const { path, filled, dash } = KEY_SHAPES[mark]
  const paint = filled
    ? xml`fill="${PAPER[colour]}"`
    : xml`fill="none" stroke="${PAPER[colour]}" stroke-width="${mark === 'line' ? 2 : 1.4}" stroke-dasharray="${dash ?? 'none'}"`
  const text = paragraph(label, TEXT_SIZE, PAPER.ink, room - KEY_WIDTH)
  return {
    markup: xml`<path transform="translate(0 1)" d="${path}" ${paint} opacity="${opacity}"/>${placed(text, KEY_WIDTH, 0)}`,
    width: KEY_WIDTH + text.width,
    height: text.height,
  }
}

function rampEntry({ label, scale }: Legend['ramps'][number], room: number, id: string): Entry {
  const title = paragraph(label, TEXT_SIZE, PAPER.ink, room)
  // A tick's label is centred on it, and so hangs over each end.
  const overhang =
    Math.max(0, ...scale.ticks.flatMap((tick) => tick.label.split('\n').map((line) => textWidth(line, 10)))) / 2
  const width = Math.min(RAMP.width, room - 2 * overhang)
  const ticks = rampTicks(scale, width)
  const left = Math.max(0, ...ticks.map(({ label, at }) => textWidth(label, 10) / 2 - at))
  const stops = Array.from(
    { length: RAMP.steps + 1 },
    (_, step) => xml`<stop offset="${step / RAMP.steps}" stop-color="${scale.colourAt(step / RAMP.steps, false)}"/>`,
  )
  const gradient = xml`<linearGradient id="${id}">${stops}</linearGradient>`
  const marks = ticks.map(
    ({ label, at }) =>
      xml`<path d="M${at} ${RAMP.height}v3" stroke="${PAPER['line-strong']}"/>${label.split('\n').map((line, i) => xml`<text x="${at}" y="${RAMP.height + 14 + 12 * i}" font-size="10" text-anchor="middle" fill="${PAPER['ink-soft']}">${line}</text>`)}`,
  )
  const frame = xml`<rect width="${width}" height="${RAMP.height}" fill="url(#${id})" stroke="${PAPER['line-strong']}" stroke-width="0.5"/>`
  return {
    markup: xml`${title.markup}${placed({ markup: xml`${gradient}${frame}${marks}` }, left, title.height + 3)}`,
    width: Math.max(title.width, left + width + overhang),
    height: title.height + RAMP.height + (ticks.some(({ label }) => label.includes('\n')) ? 33 : 21),
  }
}

function rowsOf(entries: Entry[], room: number): Panel[] {
  const rows: (Panel & { free: number })[] = []
  for (const entry of entries) {
    const last = rows.at(-1)
    if (!last || last.free + entry.width > room) rows.push({ ...entry, free: entry.width + GAP.across })
    else {
      last.markup = xml`${last.markup}${placed(entry, last.free, 0)}`
      last.height = Math.max(last.height, entry.height)
      last.free += entry.width + GAP.across
    }
  }
  return rows
}

/** In a column, each entry has a row to itself. */
export function legendPanel(
  { ramps, items, notes }: Legend,
  room: number,
  isColumn: boolean,
  newId: () => string,
): Panel {
  const distinct = new Map(items.map((item) => [[item.label, item.mark, item.colour].join(), item])).values()
  const groups = [
    ramps.map((ramp) => rampEntry(ramp, room, newId())),
    [...distinct].map((item) => keyEntry(item, room)),
  ]
  const rows = groups.flatMap((entries) => (isColumn ? entries : rowsOf(entries, room)))
  return stacked([...rows, ...notes.map((note) => paragraph(note, 10, PAPER['ink-soft'], room))], GAP.down)
}
