import type { Dataset } from '../../../contract/dataset.ts'
import { InputError } from '../../../contract/errors.ts'
import { formatCount } from '../../../contract/wording.ts'
import { Neighbours, type Points } from '../../../geometry/neighbours.ts'
import { seededRng } from '../../../numerics/rng.ts'
import type { Prepared, Task } from '../../model.ts'
import { type CrossValidation, crossValidateKriging } from '../kriging.ts'
import { givenCovariance, type MarkCovariance } from '../mark-covariance.ts'
import { drawFolds, type MarkedPattern, markedPatternOf } from '../marks.ts'
import { placesInWindow } from '../places.ts'
import { FAMILIES, fitCovariances, hasRepeatedPlaces, type Variogram, variogramOf } from '../variogram.ts'
import type { CovarianceName, KrigingOptions } from './options.ts'
import { type Design, designOf } from './simulate.ts'

const FOLDS = 5
/** Cross-validating four covariances takes about a minute for this many. */
const MOST_EVENTS = 200_000

export interface Candidate {
  name: CovarianceName
  covariance: MarkCovariance
}

export interface Kriging extends Prepared {
  options: KrigingOptions & Design
  pattern: MarkedPattern
  variogram: Variogram
  /** The four fitted covariances, or the given one alone. */
  candidates: Candidate[]
  foldOf: Int32Array
  places: Points
}

function foldsOf({ rows }: MarkedPattern, { foldRule }: KrigingOptions): Int32Array {
  // Every task must see the same folds, so the shuffle has a stream of its own.
  if (foldRule === 'shuffled') return drawFolds(seededRng(0, 'folds'), rows.length, FOLDS)
  const foldOf = rows.map((row) => row % FOLDS)
  if (new Set(foldOf).size > 1) return foldOf
  throw new InputError(
    'Taking every fifth row puts all the events in one fold. Set the option "foldRule" to "shuffled".',
  )
}

export function prepareKriging(data: Dataset, options: KrigingOptions): Kriging {
  const given = givenCovariance(options)
  const pattern = markedPatternOf(data, { atLeast: given ? 3 : 10, transform: options.transform })
  const used = pattern.x.length
  if (used > MOST_EVENTS) {
    throw new InputError(
      `Kriging ${formatCount(used)} events would take too long. Use at most ${formatCount(MOST_EVENTS)}, with fewer rows or a smaller window.`,
    )
  }
  const variogram = variogramOf(pattern, new Neighbours(pattern), options.bins, options.maxDistance)
  if (hasRepeatedPlaces(variogram) && !(given ? given.nugget > 0 : options.nugget)) {
    throw new InputError(
      `Some events share a place, so their marks need a nugget. Set the option "${given ? 'nuggetVariance' : 'nugget'}".`,
    )
  }
  const fitted = (): Candidate[] => {
    const fits = fitCovariances(variogram, options.nugget)
    return FAMILIES.map((name) => ({ name, covariance: fits[name] }))
  }
  return {
    options: { ...options, maxDistance: variogram.reach, ...designOf(pattern.window, options) },
    used,
    notices: pattern.notices,
    pattern,
    variogram,
    candidates: given ? [{ name: 'given', covariance: given }] : fitted(),
    foldOf: foldsOf(pattern, options),
    places: placesInWindow(pattern, options.at),
  }
}

export function crossValidationTasks({ pattern, candidates, foldOf }: Kriging): Task<CrossValidation>[] {
  const { values } = pattern.marks[0]
  return candidates.map((candidate) => () => crossValidateKriging(pattern, values, candidate.covariance, foldOf))
}
