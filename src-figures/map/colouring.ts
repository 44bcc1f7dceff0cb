/** The colour of each point or line of a result: by a field, by its series, or one for all. */
import type { Block } from '../../src-main/contract/result.ts'
import { countOf } from '../../src-main/contract/wording.ts'
import type { LegendItem } from '../figure.ts'
import { NO_ESTIMATE } from '../format.ts'
import { type ColourName, SERIES, seriesColour } from '../palette.ts'
import { commonestOf, mapSeriesOf, namesIn, type SeriesColours } from '../series-colours.ts'
import { type Field, stepColours, stepsOf } from './fields.ts'
import { type Colouring, styleFrom } from './point-layer.ts'

/**
 * Gives out the colours of one map, so that a name has the same one in every block, and a series the one that it has
 * in the rest of the result. Blue, the first colour, would be lost against the ramp of a filled map.
 */
export function colourGiver(blocks: Block[], isFilled: boolean, colours?: SeriesColours): (name: string) => ColourName {
  const holders = new Map<number, string>(isFilled ? [[0, '']] : [])
  for (const name of blocks.flatMap(namesIn)) {
    const look = colours?.get(name) ?? Infinity
    if (look < SERIES.length && !holders.has(look)) holders.set(look, name)
  }
  return (name) => {
    let look = [...holders].find(([, holder]) => holder === name)?.[0]
    if (look === undefined) for (look = 0; holders.has(look);) look++
    holders.set(look, name)
    return seriesColour(look)
  }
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
  const names = mapSeriesOf(block)
  if (!names) return undefined
  const named = commonestOf(names)
  const others = new Set(names).size - named.length
  const legend = named.map((label): LegendItem => ({ label, mark, colour: colourOf(label) }))
  if (others > 0) legend.push({ label: countOf(others, 'other'), mark, colour: 'line-strong' })
  return byKeys(
    legend,
    Uint8Array.from(names, (name) => (named.includes(name) ? named.indexOf(name) : named.length)),
  )
}
