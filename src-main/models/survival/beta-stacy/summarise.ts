import type { Block } from '../../../contract/result.ts'
import { combine, type Conclusions, type Evidence } from '../../model.ts'
import type { Path } from '../paths.ts'
import { withoutLoo } from '../report/leave-one-out.ts'
import { curveColumns, type PosteriorCurve } from '../report/posterior-curves.ts'
import { posteriorNumbers } from '../report/posterior-numbers.ts'
import { withSurvivalPrior } from '../report/survival-prior.ts'
import { survivalReport } from '../report/survival-report.ts'
import { type Batch, pathsFor } from './draws.ts'
import type { PreparedStacy } from './prepare.ts'
import { formAt } from './quantities.ts'
import { distances } from './report-distance.ts'
import { densityBlocks, precisionBlock, priorBlocks, survivalPriorOf } from './report-figures.ts'
import { comparisons, groupSummaries } from './report-summaries.ts'

export function summarise(prepared: PreparedStacy, { answers, rng }: Evidence<Batch>): Conclusions {
  const { settings, fits, isBootstrap } = prepared
  const curvesOf = (paths: Path[][]): PosteriorCurve[] =>
    fits.map((fit, group) => ({
      name: fit.name,
      paths: paths[group],
      exact: { survival: (time) => formAt(fit, time).survival, restrictedMean: (time) => formAt(fit, time).area },
    }))
  const exact = pathsFor(prepared, answers, 'exact')
  const paths = isBootstrap ? pathsFor(prepared, answers, 'bootstrap') : exact
  const { blocks, notices } = survivalReport(settings, curvesOf(pathsFor(prepared, answers, 'curves')))
  const { sd } = curveColumns(settings, fits, (fit, time) => ({ sd: formAt(fit, time).sd }))
  const withExactSd = (block: Block): Block =>
    block.id === 'survival' ? { ...block, columns: { ...block.columns, sd } } : block
  const conclusions = combine([
    posteriorNumbers(settings, curvesOf(paths)),
    { blocks: blocks.map(withExactSd), notices },
    comparisons(prepared, paths),
    groupSummaries(prepared, paths),
    { blocks: [...densityBlocks(prepared, paths), precisionBlock(prepared), ...priorBlocks(prepared, rng)] },
    isBootstrap ? distances(prepared, paths, exact) : {},
    withoutLoo('Its curves are discrete distributions, which give no density to the time of a new event.'),
  ])
  const prior = survivalPriorOf(prepared)
  return prior ? withSurvivalPrior(conclusions, settings, prior) : conclusions
}
