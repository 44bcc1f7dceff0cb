/** The columns by which a map can be coloured, each with its scale. */
import type { Block, Format } from '../../src-main/contract/result.ts'
import { listOf } from '../../src-main/contract/wording.ts'
import { type ColourScale, colourScaleOf } from '../colour-scale.ts'
import { axisOf, cellsOf, formatOf, own, positionsOf, type Readout } from '../figure.ts'
import { extentOf, formatValue, NO_ESTIMATE } from '../format.ts'
import type { Palette } from '../palette.ts'
import type { Tick } from '../ticks.ts'

export interface Field {
  label: string
  format?: Format
  /** One for each row; NaN where there is no estimate. */
  values: Float64Array
  scale: ColourScale
}

type Declared = Omit<NonNullable<Block['layers']>[number], 'column'> & { values: Float64Array }

function declaredIn(block: Block): Declared[] {
  const value = cellsOf(block, 'value')
  if (!block.layers) return value ? [{ ...axisOf(block, 'value'), values: positionsOf(value) }] : []
  return block.layers.map((layer) => {
    const { column } = layer
    const cells = own(block.columns, column)
    if (!cells) throw new Error(`It has no column "${column}".`)
    return { ...layer, format: formatOf(layer), values: positionsOf(cells) }
  })
}

/** The fields of each block of one map. Those of one group share a scale, whichever blocks they are in. */
export function fieldsOf(blocks: Block[]): Field[][] {
  const declared = blocks.map(declaredIn)
  const scales = new Map<Declared, ColourScale>()
  for (const members of Map.groupBy(declared.flat(), (field) => field.group ?? field).values()) {
    const pooled = new Float64Array(members.reduce((total, { values }) => total + values.length, 0))
    let filled = 0
    for (const { values } of members) pooled.set(values, (filled += values.length) - values.length)
    const scale = colourScaleOf(pooled, { ...members[0], robust: true })
    for (const member of members) scales.set(member, scale)
  }
  return declared.map((fields) => fields.map((field) => ({ ...field, scale: scales.get(field) as ColourScale })))
}

const STEPS = 128

/** Each row's step along the ramp, counted from 1. Step 0 is for no estimate. */
export function stepsOf({ values, scale }: Field): Uint8Array {
  return new Uint8Array(values.length).map((_, i) => 1 + Math.round(scale.fractionOf(values[i]) * STEPS) || 0)
}

/** The colour of each step, 0 included. */
export function stepColours({ scale }: Field): ((palette: Palette) => string)[] {
  return Array.from(
    { length: STEPS + 2 },
    (_, step) => (palette) => (step === 0 ? palette['line-strong'] : scale.colourAt((step - 1) / STEPS, palette.dark)),
  )
}

/** The round values that this field crosses. */
export function levelsOf({ values, scale }: Field): Tick[] {
  return scale.levelsBetween(...extentOf(values))
}

/** Every field's value in these rows. */
export function valueLines(fields: Field[], records: number[]): Readout['lines'] {
  return fields.map(({ label, format, values }) => {
    const texts = records.map((i) => (Number.isNaN(values[i]) ? NO_ESTIMATE : formatValue(values[i], format)))
    return { label, value: listOf([...new Set(texts)], 4) }
  })
}
