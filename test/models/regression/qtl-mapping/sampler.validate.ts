import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { qtlMapping } from '../../../../src-main/models/regression/qtl-mapping/model.ts'
import { drawNormal } from '../../../../src-main/numerics/random.ts'
import { seededRng } from '../../../../src-main/numerics/rng.ts'
import { mean, sum } from '../../../../src-main/numerics/statistics.ts'
import { CALIBRATION_DRAWS, calibration, expectPass } from '../../../support/sampler-kit.ts'
import { expectNear } from '../../../support/checks.ts'
import { fitHere } from '../../../support/fit.ts'
import { againstEnumeration, chainOn, datasetOf, hyperPath, prepareWith, readCross } from './crosses.ts'
import { againstWeighting, drawPrior, GAPPY, GAPPY_PRIOR, statisticsOf } from './reference.ts'

const hyper = await readCross(readFileSync(hyperPath('cross'), 'utf8'), readFileSync(hyperPath('map'), 'utf8'), 'bp')

test.each([{}, { method: 'blind', tau2: 0.5 }, { method: 'blind', tau2: 4 }])(
  'the enumerated posterior, with %o',
  (options) => expectPass(againstEnumeration(options, 500_000, 0.003)),
)

test.each(['guided', 'blind'])('%s births, with mu and sigma2 unknown, against weighted prior draws', (method) =>
  expectPass(againstWeighting({ method }, 300_000, 0.01)),
)

test('calibration on two chromosomes with missing markers', () => {
  const SIGMA = 0.3
  expectPass(
    calibration({
      drawPrior,
      drawData: (loci, rng) =>
        GAPPY.trait.map(
          (_, i) => SIGMA * drawNormal(rng) + sum(loci.map(({ effect, genotypes }) => effect * genotypes[i])),
        ),
      fit(trait, rng) {
        const prepared = prepareWith(datasetOf({ ...GAPPY, trait }), { ...GAPPY_PRIOR, mu: 0, sigma2: SIGMA ** 2 })
        const { state, moves } = chainOn(prepared, rng)
        return Array.from({ length: CALIBRATION_DRAWS }, (_, draw) => {
          for (let sweep = 0; sweep < (draw === 0 ? 60 : 15); sweep++) moves.sweep()
          return structuredClone(state.loci).map((locus) => ({ ...locus, effect: prepared.trait.scale * locus.effect }))
        })
      },
      statistics: (loci) => statisticsOf(loci),
    }),
  )
})

test('chromosome 4 of hyper: the stretches that hold a locus, as an independent sampler found them', () => {
  const { state, moves } = chainOn(prepareWith(hyper, { chromosomes: [4] }), seededRng(1))
  const drawn = Array.from({ length: 30_000 }, () => (moves.sweep(), state.loci.map(({ position }) => position))).slice(
    200,
  )
  const within = (from: number, to: number) =>
    mean(drawn.map((loci) => Number(loci.some((at) => at > from && at < to))))
  expectNear('P(a locus from 20 to 35 cM)', within(20, 35), 0.87, 0.04)
  expectNear('P(a locus from 28 to 32 cM)', within(28, 32), 0.67, 0.04)
})

test('the whole hyper genome: blind and guided births agree', async () => {
  const guided = await fitHere(qtlMapping, hyper)
  const blind = await fitHere(qtlMapping, hyper, { method: 'blind' })
  for (const [name, { mean: found, mcse = 0 }] of Object.entries(guided.estimates)) {
    const other = blind.estimates[name]
    expectNear(name, found, other.mean, 4.5 * Math.hypot(mcse, other.mcse ?? 0))
  }
  expect([guided, blind].map(({ convergence }) => convergence.status)).toEqual(['converged', 'converged'])
})
