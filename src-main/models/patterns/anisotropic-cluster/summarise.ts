import type { Draws } from '../../../inference/draws.ts'
import type { Rng } from '../../../numerics/rng.ts'
import type { Conclusions } from '../../model.ts'
import { withPriors } from '../../priors.ts'
import { eventsBlock } from '../pattern.ts'
import { acceptanceBlock, fitCheck, priorBlocks, priorDraws, priorsOf, sectorBlock } from './checks.ts'
import { estimatesOf } from './estimates.ts'
import { findingsOf, warningsOf } from './findings.ts'
import { mapBlocks, simulatedBlock } from './maps.ts'
import type { PreparedFit } from './prepare.ts'
import { memoOf } from './probe.ts'
import { drawOf } from './sampler.ts'
import { strongestDirection } from './sector-k.ts'
import { replicate } from './simulate.ts'

export function summariseFit(prepared: PreparedFit, draws: Draws, rng: Rng): Conclusions {
  const { pattern, problem, pilot, sectors } = prepared
  const states = draws.snapshots.map((snapshot) => drawOf(snapshot, problem.spread))
  const estimates = estimatesOf(prepared, draws)
  const check = fitCheck(prepared, states, rng)
  const { units, window, x } = pattern
  const simulated = simulatedBlock(replicate(problem, states[states.length - 1], rng))
  const fromPrior = priorDraws(problem.prior, rng)
  const conclusions: Conclusions = {
    findings: [...findingsOf(prepared, estimates, draws), check.finding],
    estimates: {
      ...estimates,
      fitP: { mean: check.p, label: 'Posterior predictive p-value of L' },
      sectorDirection: {
        mean: strongestDirection(sectors),
        label: 'Direction of the largest sector K (degrees anticlockwise from the x axis)',
      },
      contrastKappa: {
        mean: (pilot.clusters * units.areaSize) / window.area,
        label: `Minimum contrast: clusters per ${units.area}`,
      },
      contrastAlpha: { mean: x.length / pilot.clusters, label: 'Minimum contrast: mean events in a cluster' },
      contrastSigma: { mean: pilot.sigma, label: `Minimum contrast: spread of round clusters (${units.length})` },
    },
    blocks: [
      ...mapBlocks(prepared, states),
      ...check.blocks,
      sectorBlock(prepared),
      {
        ...simulated,
        caption:
          'A new pattern from one draw of the fitted parameters. It should look like the events in kind, not in place.',
        placement: 'detail',
      },
      ...priorBlocks(prepared, draws, fromPrior),
      acceptanceBlock(states),
      eventsBlock(pattern),
    ],
    notices: warningsOf(prepared, states),
    memo: memoOf(prepared, states),
  }
  return withPriors(conclusions, priorsOf(prepared, fromPrior))
}
