/** Leave-one-out scores against three simpler models with the same kernel and priors (Ascolani et al., Table 2). */
import type { Block } from '../../../contract/result.ts'
import { formatNumber, listOf } from '../../../contract/wording.ts'
import { mean, median, variance } from '../../../numerics/statistics.ts'
import type { Conclusions, Task } from '../../model.ts'
import { MixtureChain } from '../partition/mixture-chain.ts'
import { rowsOfValues } from '../partition/rows.ts'
import { Ordinates } from '../partition/scores.ts'
import type { Mixture } from '../partition/state.ts'
import type { PreparedDensities, PreparedFullRange } from './prepare.ts'
import { mixtureOf } from './specification.ts'

const CHAINS = 2
const SWEEPS = 2000
const SWEEPS_PER_DRAW = 4
const SWEEPS_PER_SCORE = 2
const WARMUP_SHARE = 0.2
/** In the mean log score. A smaller difference between models counts as none, and a larger one between chains as a fault. */
const RESOLUTION = 0.01

const RIVALS = [
  { key: 'independent', title: 'Groups apart (independent)', words: 'fitting the groups apart' },
  { key: 'pooled', title: 'Groups pooled (exchangeable)', words: 'pooling them' },
  { key: 'shared', title: 'Shared clusters (GM-dependent)', words: 'letting them share clusters' },
] as const

/** Where the groups have one centre between them, its prior mean is the average over rows of theirs. */
function rivalMixture(
  { mixture, law, kernel, settings }: PreparedDensities,
  key: (typeof RIVALS)[number]['key'],
): Mixture {
  const { rows, prior } = mixture
  if (key === 'independent') return mixtureOf(rows, { ...prior, ownShare: 1 }, { ...law, rho: 0 }, kernel)
  const centres = Float64Array.of(mean(Float64Array.from(rows.group, (group) => law.centres[group])))
  const groups = key === 'pooled' ? new Int32Array(rows.group.length) : rows.group
  const sharing = settings.jumps === 'additive' ? prior.ownShare : ([1, 1] as [number, number])
  return mixtureOf(
    rowsOfValues(rows.value, groups, 'one'),
    { ...prior, ownShare: key === 'pooled' ? 0 : sharing },
    { centres, rho: 0 },
    kernel,
  )
}

/** Each is one chain of one rival, and gives every row's log CPO. */
export function tasks(prepared: PreparedFullRange): Task<Float64Array>[] {
  if (prepared.task !== 'densities' || !prepared.settings.compare) return []
  const sweeps = prepared.drawsAsked ? SWEEPS_PER_DRAW * prepared.drawsAsked : SWEEPS
  const warmup = Math.ceil(WARMUP_SHARE * sweeps)
  return RIVALS.flatMap(({ key }) =>
    new Array<Task<Float64Array>>(CHAINS).fill((rng, onProgress) => {
      const chain = new MixtureChain(rivalMixture(prepared, key), rng)
      const ordinates = new Ordinates(prepared.used)
      for (let sweep = -warmup; sweep < sweeps; sweep++) {
        const isScored = sweep >= 0 && sweep % SWEEPS_PER_SCORE === 0
        chain.sweep(isScored)
        if (isScored) ordinates.add(chain.reassignment.logPredictive)
        onProgress((sweep + warmup) / (sweeps + warmup))
      }
      return ordinates.logs(prepared.scale.unit)
    }),
  )
}

export function comparison(
  { data }: PreparedDensities,
  own: Float64Array,
  answers: Float64Array[],
): Partial<Conclusions> {
  const estimates: Conclusions['estimates'] = {
    alcpo: { mean: mean(own), label: `Mean log density of a left-out row, in the units of ${data.name} (ALCPO)` },
    mlcpo: { mean: median(own), label: 'Its median (MLCPO)' },
  }
  if (answers.length === 0) return { estimates }
  const rivals = RIVALS.map((rival, index) => {
    const chains = answers.slice(index * CHAINS, (index + 1) * CHAINS)
    const ordinates = new Ordinates(own.length)
    for (const chain of chains) ordinates.add(chain)
    const logs = ordinates.logs(1)
    const differences = logs.map((value, row) => value - own[row])
    const error = Math.sqrt(variance(differences) / own.length)
    const chainGap = Math.abs(mean(chains[0]) - mean(chains[1]))
    const difference = mean(differences)
    const verdict = Math.abs(difference) > Math.max(2 * error, RESOLUTION, chainGap) ? Math.sign(difference) : 0
    return { ...rival, logs, difference, error, chainGap, verdict }
  })
  const clauses = (['better than', 'not clearly better or worse than', 'worse than'] as const).flatMap(
    (words, index) => {
      const named = rivals.filter(({ verdict }) => verdict === index - 1).map((rival) => rival.words)
      return named.length > 0 ? `${words} ${listOf(named).replace(' and ', ' or ')}` : []
    },
  )
  const all = [own, ...rivals.map(({ logs }) => logs)]
  const scores: Block = {
    id: 'scores',
    title: 'How well each model predicts a left-out row',
    kind: 'table',
    columns: {
      model: ['This model', ...rivals.map(({ title }) => title)],
      alcpo: all.map(mean),
      mlcpo: all.map(median),
      difference: [null, ...rivals.map(({ difference }) => difference)],
      error: [null, ...rivals.map(({ error }) => error)],
    },
    headings: {
      model: { label: 'Model' },
      alcpo: { label: 'Mean score (ALCPO)' },
      mlcpo: { label: 'Median score (MLCPO)' },
      difference: { label: 'Mean against this model' },
      error: { label: 'Its standard error' },
    },
    caption: `A row's score is its log density given all the other rows, in the units of ${data.name}. Higher is better. Other units add one constant to every score.`,
  }
  return {
    estimates,
    findings: [`At predicting left-out rows, this model does ${clauses.join('; and ')}.`],
    blocks: [scores],
    notices: rivals
      .filter(({ chainGap }) => chainGap > RESOLUTION)
      .map(({ title, chainGap }) => ({
        level: 'warning',
        text: `The two chains behind the score of "${title}" differ by ${formatNumber(chainGap, 2)}, so that score is rough. Fix a larger number of draws to lengthen them.`,
      })),
  }
}
