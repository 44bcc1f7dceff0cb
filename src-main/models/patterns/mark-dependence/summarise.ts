import { InputError } from '../../../contract/errors.ts'
import type { Notice } from '../../../contract/notice.ts'
import { formatNumber, listOf } from '../../../contract/wording.ts'
import { dot } from '../../../numerics/cholesky.ts'
import { normalQuantile } from '../../../numerics/special.ts'
import { mean, variance } from '../../../numerics/statistics.ts'
import type { Conclusions, Evidence } from '../../model.ts'
import { isRejected, stretchesBeyond } from '../envelope.ts'
import { variogramBlocks } from '../variogram.ts'
import { type Test, testOf } from './crowding.ts'
import { curveBlocks, type TestedCurve, testedCurves, type Tests, testsBlock } from './figures.ts'
import type { Answer, Dependence } from './prepare.ts'

const statedP = (p: number): string => (p < 0.001 ? 'p < 0.001' : `p = ${formatNumber(p, 2)}`)

function testFindings({ pattern, options }: Dependence, delta: number, { field, permutationP }: Tests): string[] {
  const [{ name, values }] = pattern.marks
  const { level, radius } = options
  const average = mean(values)
  const digits = Math.max(3, Math.min(12, 2 + Math.floor(Math.log10(Math.abs(average / delta)) || 0)))
  const means =
    `Weighted by the neighbours within ${formatNumber(radius)} ${pattern.units.length}, its mean is ` +
    `${formatNumber(average + delta, digits)}, against ${formatNumber(average, digits)} for all events`
  const allowing = `(${statedP(field.p)}, allowing for nearby marks being alike).`
  if (isRejected({ p: field.p, level }))
    return [`Crowded events have ${delta < 0 ? 'smaller' : 'larger'} "${name}". ${means} ${allowing}`]
  const findings = [`There is no clear sign that "${name}" depends on crowding. ${means} ${allowing}`]
  if (isRejected({ p: permutationP, level })) {
    findings.push(
      `Shuffling the marks rarely gives so large a difference (p = ${formatNumber(permutationP, 2)}), but the likeness of nearby marks can explain it.`,
    )
  }
  return findings
}

function curveFindings(
  { pattern, distances }: Dependence,
  { id, observed, envelope }: TestedCurve,
  field: Test,
): string[] {
  if (id === 'kmm' || !isRejected(envelope)) return []
  const words = id === 'E' ? { below: 'smaller', above: 'larger' } : { below: 'less varied', above: 'more varied' }
  const phrases = (['below', 'above'] as const).flatMap((side) => {
    const stretches = stretchesBeyond(distances, observed, envelope, side).map(([from, to]) =>
      from === to ? formatNumber(from) : `${formatNumber(from)} to ${formatNumber(to)}`,
    )
    return stretches.length > 0
      ? [`${words[side]} with a neighbour ${listOf(stretches, 3)} ${pattern.units.length} away`]
      : []
  })
  if (phrases.length === 0) return []
  const caution = isRejected({ p: field.p, level: envelope.level })
    ? ''
    : ' Marks that are merely alike nearby often do this.'
  return [
    `Compared with shuffled marks, marks are ${phrases.join(', and ')} (p = ${formatNumber(envelope.p, 2)}).${caution}`,
  ]
}

/** Delta is near normal only when many events share in it. */
const FEWEST_EFFECTIVE = 20

function noticesOf({ contrast, options }: Dependence, curves: TestedCurve[]): Notice[] {
  const squares = contrast.map((value) => value * value)
  const effective = dot(contrast, contrast) ** 2 / dot(squares, squares)
  const texts = [
    effective < FEWEST_EFFECTIVE && 'The test rests on few events, so its chi-square p-values are rough.',
    curves.length === 0 && 'No two events are close enough for the curves. Raise the option "maxDistance".',
    !isRejected({ p: 1 / (options.simulations + 1), level: options.level }) &&
      'There are too few shuffles for their tests to reject at this level. Raise the option "simulations".',
  ]
  return texts.filter((text) => text !== false).map((text) => ({ level: 'warning', text }))
}

export function summariseDependence(prepared: Dependence, { answers }: Evidence<Answer>): Conclusions {
  const { pattern, centred, contrast, variogram, covariance, options } = prepared
  const [{ name, values }] = pattern.marks
  const shuffles = answers.flatMap((answer) => answer.shuffles)
  const delta = dot(contrast, centred)
  const exchangeable = testOf(delta, variance(centred) * dot(contrast, contrast))
  const field = testOf(delta, answers[0].fieldVariance ?? NaN)
  if (field.variance <= 1e-12 * exchangeable.variance)
    throw new InputError('Under this covariance the marks could hardly differ. Give it a nugget, or a shorter range.')
  const tie = 1e-9 * Math.sqrt(exchangeable.variance)
  const asLarge = shuffles.filter((shuffled) => Math.abs(shuffled.delta) >= Math.abs(delta) - tie).length
  const tests = { field, exchangeable, permutationP: (1 + asLarge) / (1 + shuffles.length) }
  const curves = testedCurves(prepared, shuffles)
  const sd = Math.sqrt(field.variance)
  const margin = normalQuantile((1 + options.level) / 2) * sd
  const label = options.covariance === 'given' ? 'Given' : 'Fitted'
  return {
    findings: [
      ...testFindings(prepared, delta, tests),
      ...curves.flatMap((curve) => curveFindings(prepared, curve, field)),
    ],
    notices: noticesOf(prepared, curves),
    estimates: {
      mean: { mean: mean(values), label: `Mean "${name}"` },
      crowdedMean: { mean: mean(values) + delta, label: `Mean "${name}", weighted by crowding` },
      difference: { mean: delta, sd, lower: delta - margin, upper: delta + margin, label: 'Their difference' },
      p: { mean: field.p, label: 'p-value, allowing for nearby marks being alike' },
      exchangeableP: { mean: exchangeable.p, label: 'p-value, if marks are otherwise unrelated' },
    },
    blocks: [
      ...curveBlocks(prepared, curves),
      testsBlock(tests, curves),
      ...variogramBlocks(pattern, variogram, [{ label, covariance }], curves.length > 0 ? 'detail' : 'main'),
    ],
  }
}
