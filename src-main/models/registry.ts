import { InputError } from '../contract/errors.ts'
import { fullRangeMixture } from './groups/full-range-mixture/model.ts'
import { orderedDensities } from './groups/ordered-densities/model.ts'
import { sharedMixture } from './groups/shared-mixture/model.ts'
import { aoristicCurve } from './intervals/aoristic-curve/model.ts'
import { aoristicWeights } from './intervals/aoristic-weights/model.ts'
import { aoristic } from './intervals/aoristic/model.ts'
import type { Model } from './model.ts'
import { anisotropicCluster } from './patterns/anisotropic-cluster/model.ts'
import { intensityMarks } from './patterns/intensity-marks/model.ts'
import { localRateSize } from './patterns/local-rate-size/model.ts'
import { markDependence } from './patterns/mark-dependence/model.ts'
import { markKriging } from './patterns/mark-kriging/model.ts'
import { nearRepeat } from './patterns/near-repeat/model.ts'
import { patternSummaries } from './patterns/pattern-summaries/model.ts'
import { perfectSimulation } from './patterns/perfect-simulation/model.ts'
import { voronoiIntensity } from './patterns/voronoi-intensity/model.ts'
import { ordinalMonotone } from './regression/ordinal-monotone/model.ts'
import { qtlMapping } from './regression/qtl-mapping/model.ts'
import { spatialMonotone } from './regression/spatial-monotone/model.ts'
import { bathtubHazard } from './survival/bathtub-hazard/model.ts'
import { betaStacy } from './survival/beta-stacy/model.ts'
import { gpSurvival } from './survival/gp-survival/model.ts'
import { hazardMixture } from './survival/hazard-mixture/model.ts'
import { logisticRisk } from './survival/logistic-risk/model.ts'
import { monotoneHazard } from './survival/monotone-hazard/model.ts'
import { orderedSurvival } from './survival/ordered-survival/model.ts'
import { pairedHazardMixture } from './survival/paired-hazard-mixture/model.ts'
import { semiCompetingRisks } from './survival/semi-competing-risks/model.ts'
import { stepHazard } from './survival/step-hazard/model.ts'
import { survivalSummaries } from './survival/survival-summaries/model.ts'
import { timeVaryingEffect } from './survival/time-varying-effect/model.ts'

/** Every model, in the order in which their questions are offered. */
export const MODELS: readonly Model[] = [
  aoristicCurve,
  aoristicWeights,
  aoristic,
  patternSummaries,
  voronoiIntensity,
  nearRepeat,
  anisotropicCluster,
  markDependence,
  markKriging,
  intensityMarks,
  localRateSize,
  perfectSimulation,
  stepHazard,
  survivalSummaries,
  orderedSurvival,
  timeVaryingEffect,
  betaStacy,
  monotoneHazard,
  bathtubHazard,
  pairedHazardMixture,
  hazardMixture,
  logisticRisk,
  gpSurvival,
  semiCompetingRisks,
  orderedDensities,
  sharedMixture,
  fullRangeMixture,
  ordinalMonotone,
  spatialMonotone,
  qtlMapping,
]

export function findModel(id: string): Model {
  const model = MODELS.find((candidate) => candidate.id === id)
  if (model) return model
  throw new InputError(`There is no model "${id}". Choose one of: ${MODELS.map((known) => known.id).join(', ')}.`)
}
