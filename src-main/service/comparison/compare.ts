/** Sets results against one another. It is pure, and serves both the window and the command line. */
import type { Compared, Comparison, Difference } from '../../contract/comparison.ts'
import type { Notice } from '../../contract/notice.ts'
import { differencesFinding, differencesOf } from './differences.ts'
import { sharedFigures } from './overlays.ts'
import { rankFits } from './ranking.ts'
import { sharedEstimates, shiftFinding } from './shifts.ts'
import { areAlike, type Candidate, letterOf, type Subject } from './subject.ts'

const LONGEST_TRAIT = 48
/** With more analyses than this, how far each moved is left to the table. */
const MOST_DESCRIBED = 4

/** For each analysis, the one thing that sets it apart, if there is such a thing and it is short. */
function traitsOf(candidates: Candidate[], differences: Difference[]): string[] | undefined {
  const chosen = differences.filter(({ isDerived }) => !isDerived)
  const telling = chosen.find(({ kind }) => kind === 'model') ?? (chosen.length === 1 ? chosen[0] : undefined)
  const traits = telling?.values.map((value, i) => {
    const { kind, name } = telling
    const { recipe, result } = candidates[i]
    if (kind === 'option' && (recipe.options[name] ?? result.options[name]) === undefined) return `default ${name}`
    // A word explains itself, but a number or a switch does not.
    return /^(-?\d|Yes$|No$)/.test(value) && (kind === 'option' || kind === 'run') ? `${name} = ${value}` : value
  })
  return traits?.every((trait) => trait.length <= LONGEST_TRAIT) ? traits : undefined
}

function describe({ analysis, name, outOfDate, result, info }: Candidate, position: number, trait?: string): Compared {
  const { model, options, convergence } = result
  const { status } = convergence
  const letter = letterOf(position)
  const doubts = [status === 'unconverged' && 'not converged', outOfDate && 'out of date'].filter(Boolean).join(', ')
  return {
    analysis,
    letter,
    label: `${letter}${trait ? `: ${trait}` : ''}${doubts && ` (${doubts})`}`,
    name,
    model,
    modelTitle: info?.title ?? model,
    status,
    outOfDate,
    level: typeof options.level === 'number' ? options.level : 0.95,
  }
}

function cautions(subjects: Subject[]): Notice[] {
  const texts = [
    ...subjects.flatMap(({ letter, status, outOfDate }) => [
      status === 'unconverged' &&
        `${letter} has not converged, so its differences from the others may be due to its chains. Run it longer.`,
      outOfDate && `${letter} is out of date: the reading of its dataset has changed since it was made.`,
    ]),
    !areAlike(subjects.map(({ level }) => level)) &&
      'The intervals hold different probabilities, so their widths cannot be compared.',
  ]
  return texts.filter((text) => text !== false).map((text) => ({ level: 'warning', text }))
}

/** The others are set against the first. */
export function compare(candidates: Candidate[]): Comparison {
  const differences = differencesOf(candidates)
  const traits = traitsOf(candidates, differences)
  const analyses = candidates.map((candidate, i) => describe(candidate, i, traits?.[i]))
  const subjects = candidates.map((candidate, i) => ({ ...candidate, ...analyses[i] }))
  const estimates = sharedEstimates(subjects)
  const { findings, notices, rankings, unranked } = rankFits(subjects)
  const described = subjects.length > MOST_DESCRIBED ? [] : subjects.slice(1)
  const letters = analyses.map(({ letter }) => letter)
  return {
    analyses,
    findings: [
      differencesFinding(letters, differences),
      ...described.map((_, i) => shiftFinding(subjects, estimates, i + 1)),
      ...findings,
    ],
    notices: [...cautions(subjects), ...notices],
    differences,
    estimates,
    rankings,
    unranked,
    ...sharedFigures(subjects),
  }
}
