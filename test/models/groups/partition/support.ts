import { fileURLToPath } from 'node:url'
import { settled } from '../../../../src-main/contract/preview.ts'
import type { Reading } from '../../../../src-main/contract/reading.ts'
import { MixtureChain } from '../../../../src-main/models/groups/partition/mixture-chain.ts'
import type { Mixture } from '../../../../src-main/models/groups/partition/state.ts'
import { importerOf } from '../../../support/patterns.ts'
import { exactAnswer, type Statistics } from '../../../support/sampler-kit.ts'

export function examplePath(name: string) {
  return fileURLToPath(new URL(`../../../../resources/examples/mixtures/${name}`, import.meta.url))
}

export async function readTable(path: string, reading: Reading) {
  return settled(await importerOf(path).read({ as: 'table', ...reading })).dataset
}

export interface ChainCheck {
  iterations?: number
  maxError?: number | Statistics
  /** Switches moves off, or plants an error. */
  alter?(chain: MixtureChain): void
}

export function checkChain(
  mixture: Mixture,
  read: (chain: MixtureChain) => Statistics,
  expected: Statistics,
  check: ChainCheck = {},
) {
  const { iterations = 15_000, maxError = 0.015, alter } = check
  return exactAnswer({
    ...{ iterations, maxError, expected, warmup: 200 },
    start(rng) {
      const chain = new MixtureChain(mixture, rng)
      alter?.(chain)
      return () => (chain.sweep(true), read(chain))
    },
  })
}

/** Passes whatever a method returns through `change`. */
export function distort(owner: any, method: string, change: (value: number, ...args: any[]) => number) {
  const original = owner[method].bind(owner)
  owner[method] = (...args: unknown[]) => change(original(...args), ...args)
}

export function switchOff(chain: MixtureChain, ...moves: ('reassignment' | 'blocks' | 'splitMerge')[]) {
  const nothing = () => {}
  if (moves.includes('reassignment')) chain.reassignment.sweep = nothing
  if (moves.includes('blocks')) chain.blockMoves.reattach = chain.blockMoves.swap = nothing
  if (moves.includes('splitMerge')) chain.splitMerge.attempt = nothing
}
