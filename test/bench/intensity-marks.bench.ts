import { convergesWithin, type Row } from './measure.ts'

export default function* (): Iterable<Row> {
  const measure = 'Marks and intensity: 584 longleaf pines, with five-fold cross-validation'
  yield convergesWithin(measure, ['intensity-marks', '--example'], 20, 1)
}
