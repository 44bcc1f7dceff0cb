import type { Block } from '../../../contract/result.ts'
import { extent, mean, variance } from '../../../numerics/statistics.ts'
import { type Envelope, envelopeBlocks, globalEnvelope } from '../envelope.ts'
import type { Test } from './crowding.ts'
import type { Curves } from './curves.ts'
import type { Dependence } from './prepare.ts'

export interface TestedCurve {
  id: 'E' | 'V' | 'kmm'
  observed: Float64Array
  envelope: Envelope
}

/** kmm divides by the squared mean, so it is left out for marks that can be negative. */
export function testedCurves(
  { pattern, curves, average, centred, options }: Dependence,
  shuffles: Curves[],
): TestedCurve[] {
  const { values } = pattern.marks[0]
  const observed = curves.of(centred, average)
  if (observed.mean.every(Number.isNaN)) return []
  const tested = (id: TestedCurve['id'], read: (curves: Curves) => Float64Array): TestedCurve => ({
    id,
    observed: read(observed),
    envelope: globalEnvelope(read(observed), shuffles.map(read), options.level),
  })
  const correlation = ({ product }: Curves): Float64Array => product.map((value) => value / average ** 2)
  return [
    tested('E', (found) => found.mean),
    tested('V', (found) => found.variance),
    ...(extent(values)[0] >= 0 ? [tested('kmm', correlation)] : []),
  ]
}

export function curveBlocks({ pattern, distances }: Dependence, curves: TestedCurve[]): Block[] {
  const [{ name, values }] = pattern.marks
  const band = 'The band is for shuffled marks; marks that are merely alike nearby can leave it too.'
  const described = {
    E: {
      title: `Mean "${name}" of events with a neighbour at each distance`,
      caption: `Flat if marks do not depend on the points. ${band}`,
      label: 'Conditional mean, E(r)',
      flat: mean(values),
    },
    V: {
      title: `Variance of "${name}" among events with a neighbour at each distance`,
      caption: `Flat if marks do not depend on the points. ${band}`,
      label: 'Conditional variance, V(r)',
      flat: variance(values),
    },
    kmm: {
      title: 'Mark correlation',
      caption: 'The mean product of two marks this far apart, over the squared mean. Likeness alone lifts it above 1.',
      label: 'Mark correlation, kmm(r)',
      flat: 1,
    },
  }
  return curves.flatMap(({ id, observed, envelope }) => {
    const { title, caption, label, flat } = described[id]
    const block: Omit<Block, 'kind' | 'columns'> = {
      ...{ id, title, caption },
      placement: id === 'kmm' ? 'detail' : 'main',
      axes: { x: { label: `Distance (${pattern.units.length})` }, y: { label, zero: false } },
      guides: [{ axis: 'y', from: flat, label: 'All events' }],
    }
    return envelopeBlocks(block, distances, observed, envelope, 'Shuffled marks')
  })
}

export interface Tests {
  field: Test
  exchangeable: Test
  permutationP: number
}

export function testsBlock({ field, exchangeable, permutationP }: Tests, curves: TestedCurve[]): Block {
  const rows: [string, Partial<Test>][] = [
    ['Crowding, allowing for nearby marks being alike', field],
    ['Crowding, if marks are otherwise unrelated', exchangeable],
    ['Crowding, against shuffled marks', { p: permutationP }],
    ...curves.map(({ id, envelope }): [string, Partial<Test>] => [
      `The curve ${id}(r), against shuffled marks`,
      envelope,
    ]),
  ]
  const column = (name: keyof Test): (number | null)[] => rows.map(([, test]) => test[name] ?? null)
  return {
    id: 'tests',
    title: 'Tests of independence',
    caption: 'Go by the first. The others also respond to marks that are merely alike nearby.',
    kind: 'table',
    columns: {
      test: rows.map(([label]) => label),
      variance: column('variance'),
      statistic: column('statistic'),
      p: column('p'),
    },
    headings: {
      test: { label: 'Test' },
      variance: { label: 'Variance of the difference' },
      statistic: { label: 'Chi-square' },
      p: { label: 'p-value' },
    },
  }
}
