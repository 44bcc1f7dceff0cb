/**
 * The likelihood as a function of the covariance and of some chosen components, with the labels among those integrated
 * out. Any other patient keeps their label: it is as if each chosen component were a copy of their own that cannot move.
 */
import { BOTH, type Censoring, DIED, NEITHER, PROGRESSED } from './censoring.ts'
import type { ComponentMeans } from './component-means.ts'
import type { NormalPair } from './normal-pair.ts'
import { LANES, type PullKernel, pullKernel } from './pull-kernel.ts'
import { sumOfLogs } from './weights.ts'

/** A gap that no component explains, for the spare lanes of a block. */
const FAR = 1e6

export class MarginalLikelihood {
  /** For each chosen component: its weight, then the changes in its pairs of coefficients. The caller fills it. */
  readonly parameters: Float64Array
  private readonly censoring: Censoring
  private readonly means: ComponentMeans
  private readonly features: number
  private readonly kernel: PullKernel
  /** The kernel's parameters, pulls, scratch and blocks, in that order, and where the last three begin. */
  private readonly heap: Float32Array
  private readonly pulls: number
  private readonly scratch: number
  /** For each pattern, and then the end. */
  private readonly blocks = new Int32Array(NEITHER + 2)
  private count = 0
  private readonly isFree: Uint8Array
  /** For each chosen component, every patient's gaps before any change. */
  private readonly gaps: Float64Array[] = []
  private readonly changed: Float64Array
  private readonly likelihoods: Float64Array
  private readonly totals: Float64Array

  constructor(censoring: Censoring, means: ComponentMeans, components: number, features: number) {
    const patients = means.asked.length
    const size = components * (1 + 2 * features)
    this.censoring = censoring
    this.means = means
    this.features = features
    this.parameters = new Float64Array(size)
    this.pulls = LANES * Math.ceil(size / LANES)
    this.scratch = this.pulls + LANES * (3 + size)
    this.blocks[0] = this.scratch + 3 * LANES * components
    const room = this.blocks[0] + (patients + LANES * censoring.patterns.length) * (1 + features + 2 * components)
    const { heap, kernels } = pullKernel.workspace(Math.ceil(room / 2))
    this.heap = new Float32Array(heap.buffer)
    this.kernel = kernels
    this.isFree = new Uint8Array(patients)
    this.changed = new Float64Array(2 * patients)
    this.likelihoods = new Float64Array(patients)
    this.totals = new Float64Array(patients)
  }

  /** Changes are counted from the coefficients as they are now. */
  choose(chosen: number[], labels: Int32Array): void {
    const { means, isFree, gaps } = this
    this.count = chosen.length
    for (let i = 0; i < labels.length; i++) isFree[i] = Number(chosen.includes(labels[i]))
    chosen.forEach((h, j) => {
      for (let i = 0; i < labels.length; i++) means.asked[i] = isFree[i] ? h : labels[i]
      gaps[j] ??= new Float64Array(2 * labels.length)
      gaps[j].set(means.fillGaps())
    })
    for (let pattern = 0; pattern <= NEITHER; pattern++) this.fillBlocks(pattern)
  }

  logValue(pair: NormalPair): number {
    const { parameters, features, isFree, changed, likelihoods, totals } = this
    const { design, rank } = this.means
    totals.fill(0)
    for (let j = 0, own = 0; j < this.count; j++, own += 1 + 2 * features) {
      changed.set(this.gaps[j])
      for (let k = 0; k < features; k++) {
        const progression = parameters[own + 1 + 2 * k]
        const death = parameters[own + 2 + 2 * k]
        if (progression === 0 && death === 0) continue
        for (let i = 0; i < totals.length; i++) {
          const feature = isFree[i] * design[i * rank + k]
          changed[2 * i] -= progression * feature
          changed[2 * i + 1] -= death * feature
        }
      }
      this.censoring.likelihoodsGivenContrasts(pair, changed, likelihoods)
      for (let i = 0; i < totals.length; i++) totals[i] += parameters[own] * likelihoods[i]
    }
    return sumOfLogs(totals)
  }

  /** Nearly that of `logValue`: in the two log sds and the correlation, then in each log weight and its coefficients. */
  gradient({ sdProgression, sdDeath, correlation, rest }: NormalPair, into: Float64Array): void {
    const { heap, pulls, blocks, count, features, parameters } = this
    const size = count * (1 + 2 * features)
    for (let at = 0; at < size; at++) heap[at] = parameters[at]
    heap.fill(0, pulls, pulls + LANES * (3 + size))
    for (let pattern = 0; pattern <= NEITHER; pattern++) {
      this.kernel.addPulls(
        pattern,
        blocks[pattern],
        blocks[pattern + 1],
        count,
        features,
        0,
        pulls,
        this.scratch,
        sdProgression,
        sdDeath,
        correlation,
      )
    }
    for (let n = 0, at = pulls; n < 3 + size; n++, at += LANES)
      into[n] = heap[at] + heap[at + 1] + heap[at + 2] + heap[at + 3]
    const { patterns } = this.censoring
    into[0] -= patterns[BOTH].length + patterns[PROGRESSED].length
    into[1] -= patterns[BOTH].length + patterns[DIED].length
    into[2] += (patterns[BOTH].length * correlation) / (rest * rest)
  }

  private fillBlocks(pattern: number): void {
    const { heap, blocks, count, features, gaps, isFree } = this
    const { design, rank } = this.means
    const patients = this.censoring.patterns[pattern]
    const blockSize = LANES * (1 + features + 2 * count)
    const end = (blocks[pattern + 1] = blocks[pattern] + Math.ceil(patients.length / LANES) * blockSize)
    if (patients.length % LANES > 0) {
      heap.fill(0, end - blockSize, end)
      heap.fill(FAR, end - 2 * LANES * count, end)
    }
    for (let m = 0; m < patients.length; m++) {
      const i = patients[m]
      let at = blocks[pattern] + Math.floor(m / LANES) * blockSize + (m % LANES)
      heap[at] = pattern === NEITHER ? this.censoring.contrasts[m] : 0
      for (let k = 0; k < features; k++) heap[(at += LANES)] = isFree[i] * design[i * rank + k]
      for (let j = 0; j < count; j++) {
        heap[(at += LANES)] = gaps[j][2 * i]
        heap[(at += LANES)] = gaps[j][2 * i + 1]
      }
    }
  }
}
