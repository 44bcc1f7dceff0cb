/** Predictions for profiles, for the rows of the data and for new rows. */
import type { Block } from '../../../contract/result.ts'
import { summarise, type Summary } from '../../../inference/draws.ts'
import { mean } from '../../../numerics/statistics.ts'
import { limitColumns } from '../monotone/figures.ts'
import { ofEachGrade } from './predict.ts'
import type { Cases } from './problem.ts'
import type { Report } from './report.ts'

const PROFILE_DRAWS = 8000
/** Rows times draws, within the limits on draws. */
const ROW_BUDGET = 400_000
const [LEAST_DRAWS, MOST_DRAWS] = [100, 2000]

function profileTable({ prepared, level, predictions }: Report): Block {
  const { profiles, grades, clusters } = prepared
  const drawn = predictions(PROFILE_DRAWS)
  const lines = profiles.names.flatMap((profile, row) => {
    const above = drawn.ofCase(profiles.cases, row)
    return ofEachGrade(above).map((chances, k) => ({
      profile,
      grade: grades.levels[k],
      chance: summarise(chances, level),
      atLeast: k === 0 ? 1 : mean(above[k - 1]),
    }))
  })
  return {
    id: 'profiles',
    title: 'Chance of each grade, by profile',
    caption: clusters && 'In a typical cluster.',
    kind: 'table',
    placement: 'detail',
    headings: {
      profile: { label: 'Profile' },
      grade: { label: grades.name },
      mean: { label: 'Chance', format: 'percent' },
      lower: { label: 'Lower limit', format: 'percent' },
      upper: { label: 'Upper limit', format: 'percent' },
      atLeast: { label: 'This grade or above', format: 'percent' },
    },
    columns: {
      profile: lines.map(({ profile }) => profile),
      grade: lines.map(({ grade }) => grade),
      ...limitColumns(lines.map(({ chance }) => chance)),
      atLeast: lines.map((line) => line.atLeast),
    },
  }
}

function byRow(
  report: Report,
  cases: Cases,
  count: number,
): Pick<Block, 'kind' | 'placement' | 'headings' | 'columns'> {
  const { prepared, level, cut } = report
  const { levels } = prepared.grades
  const drawn = report.predictions(Math.max(LEAST_DRAWS, Math.min(MOST_DRAWS, ROW_BUDGET / count)))
  const keys = [...cases.places, ...cases.linear, ...[...cases.smooth, cases.cluster].map((each) => each?.codes ?? [])]
  const known = new Map<string, { chances: number[]; atCut: Summary }>()
  const rows = Array.from({ length: count }, (_, row) => {
    const key = keys.map((column) => column[row]).join()
    let answer = known.get(key)
    if (!answer) {
      const above = drawn.ofCase(cases, row)
      const means = [1, ...above.map(mean), 0]
      answer = { chances: levels.map((_, k) => means[k] - means[k + 1]), atCut: summarise(above[cut], level) }
      known.set(key, answer)
    }
    return answer
  })
  return {
    kind: 'table',
    placement: 'detail',
    headings: {
      row: { label: 'Row', format: 'integer' },
      newRow: { label: 'Row of that file', format: 'integer' },
      observed: { label: 'Observed' },
      likeliest: { label: 'Likeliest grade' },
      ...Object.fromEntries(
        levels.map((grade, k) => [`p${k + 1}`, { label: `Chance of ${grade}`, format: 'percent' }]),
      ),
      atLeast: { label: `Chance of at least ${levels[cut + 1]}`, format: 'percent' },
      lower: { label: 'Its lower limit', format: 'percent' },
      upper: { label: 'Its upper limit', format: 'percent' },
    },
    columns: {
      likeliest: rows.map(({ chances }) => levels[chances.indexOf(Math.max(...chances))]),
      ...Object.fromEntries(levels.map((_, k) => [`p${k + 1}`, rows.map(({ chances }) => chances[k])])),
      ...limitColumns(
        rows.map(({ atCut }) => atCut),
        'atLeast',
      ),
    },
  }
}

export function rowTables(report: Report): Block[] {
  const { design, rows, grades, newRows, clusters } = report.prepared
  const fitted = byRow(report, design, rows.length)
  const observed = Array.from(grades.codes, (code) => grades.levels[code])
  const blocks = [
    profileTable(report),
    {
      ...fitted,
      id: 'fitted',
      title: 'Fitted chances by row',
      columns: { row: [...rows], observed, ...fitted.columns },
    },
  ]
  if (newRows.rows.length === 0) return blocks
  const predicted = byRow(report, newRows.cases, newRows.rows.length)
  // Not `row`, which would link to the rows of the data.
  const columns = { newRow: newRows.rows, ...predicted.columns }
  const caption = clusters && 'A row with no cluster, or one that the data lack, is taken to be from a new cluster.'
  return [
    ...blocks,
    { ...predicted, id: 'predictions', title: 'Predictions for new rows', caption, rowLevel: true, columns },
  ]
}
