/** The colour of each point or line of a result: by a field, by its series, or one for all. */
import type { Block } from '../../src-main/contract/result.ts'
import { countOf } from '../../src-main/contract/wording.ts'
import { cellsOf, type LegendItem } from '../figure.ts'
import { byName } from '../format.ts'
import { type ColourName, SERIES, seriesColour } from '../palette.ts'
import { type Field, NO_ESTIMATE, stepColours, stepsOf } from './fields.ts'
import { type Colouring, styleFrom } from './point-layer.ts'

/** Gives out the colours of one map, so that a name has the same one in every block. */
export function colourGiver(names: string[] = []): (name: string) => ColourName {
  return (name) => seriesColour(names.includes(name) ? names.indexOf(name) : names.push(name) - 1)
}

export function byField(field: Field, mark: LegendItem['mark']): Colouring {
  const styleOf = stepsOf(field)
  return {
    styles: stepColours(field).map((colour) => ({ colour })),
    styleOf,
    graded: true,
    legend: styleOf.includes(0) ? [{ label: NO_ESTIMATE, mark, colour: 'line-strong' }] : [],
  }
}

export function byKeys(legend: LegendItem[], styleOf: Uint8Array): Colouring {
  return { styles: legend.map(({ colour }) => styleFrom(colour)), styleOf, legend }
}

/** In order of name. Where there are too many to tell apart, all but the commonest share grey. */
export function bySeries(
  block: Block,
  mark: LegendItem['mark'],
  colourOf: (name: string) => ColourName,
): Colouring | undefined {
  const names = cellsOf(block, 'series')?.map((cell) => (cell === null ? 'None' : String(cell)))
  if (!names) return undefined
  const counts = new Map<string, number>()
  for (const name of names) counts.set(name, (counts.get(name) ?? 0) + 1)
  const ranked = [...counts].sort(([, a], [, b]) => b - a)
  const named = ranked
    .slice(0, SERIES.length)
    .map(([name]) => name)
    .sort(byName.compare)
  const legend = named.map((label): LegendItem => ({ label, mark, colour: colourOf(label) }))
  if (ranked.length > named.length)
    legend.push({ label: countOf(ranked.length - named.length, 'other'), mark, colour: 'line-strong' })
  return byKeys(
    legend,
    Uint8Array.from(names, (name) => (named.includes(name) ? named.indexOf(name) : named.length)),
  )
}
