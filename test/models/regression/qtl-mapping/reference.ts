/** The prior and the posterior by plain simulation, sharing no code with the sampler. */
import { drawNormal, drawPoisson } from '../../../../src-main/numerics/random.ts'
import { type Rng, seededRng } from '../../../../src-main/numerics/rng.ts'
import { mean, sum, variance } from '../../../../src-main/numerics/statistics.ts'
import { priorRecovery, type Score, type Statistics } from '../../../support/sampler-kit.ts'
import { chainOn, type Cross, datasetOf, haldane, prepareWith, type Sweep } from './crosses.ts'

interface Locus {
  /** Counted from 0. */
  chromosome: number
  position: number
  effect: number
  genotypes: ArrayLike<number>
}

/** Two chromosomes, of 50 and 30 cM, with markers missing inside, at the ends and throughout. */
export const GAPPY: Cross = {
  map: [
    [1, 0],
    [1, 20],
    [1, 50],
    [2, 10],
    [2, 40],
  ],
  genotypes: '0000- 1-111 011-0 11111 00000 ---10 11101 0--00 0-010 11111'.split(' '),
  trait: [9.1, 12.9, 11.2, 10.4, 11.5, 10.9, 12.2, 8.3, 11.4, 13.0],
}
export const GAPPY_PRIOR = { expectedLoci: 1.5, effectSize: 0.5 }

/** Meioses are simulated until one agrees with the individual's typed markers. */
export function drawPrior(rng: Rng): Locus[] {
  const { map, genotypes } = GAPPY
  const loci = Array.from({ length: drawPoisson(rng, GAPPY_PRIOR.expectedLoci) }, () => {
    const along = 80 * rng()
    const [chromosome, position] = along < 50 ? [0, along] : [1, along - 40]
    return { chromosome, position, effect: GAPPY_PRIOR.effectSize * drawNormal(rng), genotypes: genotypes.map(() => 0) }
  })
  for (const chromosome of new Set(loci.map((locus) => locus.chromosome))) {
    const sites = [
      ...map.flatMap(([on, position], marker) => (on === chromosome + 1 ? [{ position, marker, drawn: [0] }] : [])),
      ...loci.flatMap(({ chromosome: on, position, genotypes: drawn }) =>
        on === chromosome ? [{ position, marker: -1, drawn }] : [],
      ),
    ].sort((a, b) => a.position - b.position)
    const crossings = sites.map(({ position }, k) => (k === 0 ? 0.5 : haldane(position - sites[k - 1].position)))
    genotypes.forEach((typed, i) => {
      for (let k = 0, allele = 0; k < sites.length; k++) {
        if (rng() < crossings[k]) allele = 1 - allele
        const { marker, drawn } = sites[k]
        if (marker < 0) drawn[i] = allele
        else if (typed[marker] === (allele ? '0' : '1')) k = -1
      }
    })
  }
  return loci
}

export function statisticsOf(loci: Locus[], scale = 1): Statistics {
  const over = (read: (locus: Locus) => number) => sum(loci.map(read))
  const linked = loci.filter(({ chromosome }) => chromosome === 0)
  const agreeing = (i: number) => sum(linked.map(({ genotypes }) => 2 * genotypes[i] - 1)) ** 2 - linked.length
  return {
    loci: loci.length,
    none: Number(loci.length === 0),
    linked: linked.length,
    early: over(({ position }) => Number(position < 20)),
    total: over(({ effect }) => scale * effect),
    squares: over(({ effect }) => (scale * effect) ** 2),
    carried: over(({ genotypes }) => genotypes[7]),
    // Over pairs of loci, in an individual with no typed marker and in one with a crossover between two.
    agreeingUntyped: agreeing(5),
    agreeingTyped: agreeing(2),
  }
}

/**
 * Prior draws weighted by the likelihood, with the flat mu and the 1 / sigma2 integrated out. Each is returned as its
 * influence on the weighted mean, so that their plain mean and standard error are those of the weighted one.
 */
function weightedPosterior(draws: number): Statistics[] {
  const rng = seededRng(1, 'reference')
  const freedom = GAPPY.trait.length - 1
  const weights = new Float64Array(draws)
  const found = Array.from(weights, (_, draw): Statistics => {
    const loci = drawPrior(rng)
    const rest = GAPPY.trait.map((y, i) => y - sum(loci.map(({ effect, genotypes }) => effect * genotypes[i])))
    weights[draw] = variance(rest) ** (-freedom / 2)
    return Object.assign(statisticsOf(loci), { mu: mean(rest), precision: 1 / variance(rest) })
  })
  const usual = mean(weights)
  for (const name in found[0]) {
    const centre = mean(found.map((values, draw) => weights[draw] * values[name])) / usual
    found.forEach((values, draw) => (values[name] = centre + (weights[draw] / usual) * (values[name] - centre)))
  }
  return found
}

const references = new Map<number, Statistics[]>()

/** The whole model: unknown mu and sigma2, missing markers and two chromosomes. */
export function againstWeighting(
  options: object,
  iterations: number,
  maxError: number,
  sweep: Sweep = (moves) => moves.sweep(),
): Score[] {
  const prepared = prepareWith(datasetOf(GAPPY), { ...GAPPY_PRIOR, ...options })
  const { centre, scale } = prepared.trait
  const reference = references.get(iterations) ?? weightedPosterior(iterations)
  references.set(iterations, reference)
  let next = 0
  return priorRecovery({
    ...{ iterations, maxError, warmup: 200 },
    drawPrior: () => reference[next++],
    start(rng) {
      const { state, moves } = chainOn(prepared, rng)
      return () => {
        sweep(moves, state, rng)
        const [mu, precision] = [centre + scale * state.intercept, 1 / state.variance / scale ** 2]
        return Object.assign(statisticsOf(state.loci, scale), { mu, precision })
      }
    },
  })
}
