/** One row for every model in the registry, and the targets that concern them all. */
import type { Dataset } from '../../src-main/contract/dataset.ts'
import { formatNumber } from '../../src-main/contract/wording.ts'
import { quantileOfSorted, sorted } from '../../src-main/numerics/statistics.ts'
import { atLeast, atMost, here, medianRun, type Row, runFit, runNode } from './measure.ts'

const MOST_MEGABYTES = 1000
const MOST_SCALING = 12
/** A quicker example is run three times, for the median. */
const QUICK_SECONDS = 3

export interface Peer {
  /** The peer and what both do: "JAGS: effective draws a CPU second". */
  what: string
  /** How many times as fast we are. Absent when the peer is not installed. */
  ratio?: number
  target?: number
}

/** What test/bench/ID.bench.ts may export as `model`. */
export interface ModelBench {
  /** The target for its example. */
  seconds?: number
  scaling?: {
    /** For both sizes: what keeps the work the same but for the data, or leaves out work done before the chains. */
    options?: object
    /** For a model with no data, the options that make its problem ten times as large. */
    larger?: object
    /** Ten times the example, where copies of its rows would be a harder problem than new rows of its kind. */
    grow?(data: Dataset): Dataset
  }
  peers?(scratch: string): Iterable<Peer> | AsyncIterable<Peer>
}

export const MODEL_HEADINGS = [
  'Model',
  'Example, s',
  'Effective draws a CPU second',
  'Peak MB',
  'Ten times the data',
  'Against a peer',
]

function marked(text: string, isMissed: boolean): string {
  return isMissed ? `${text} **MISSED**` : text
}

function peerText({ what, ratio, target }: Peer): string {
  if (ratio === undefined) return `${what}: not installed`
  return marked(`${formatNumber(ratio)}× ${what}${target ? ` (target ${target})` : ''}`, ratio < (target ?? 0))
}

function scalingText(id: string): string {
  const { small, large } = JSON.parse(runNode([here('scaling-once.ts'), id]).stdout)
  if (small.per !== large.per) return 'by another method'
  const ratio = large.seconds / small.seconds
  return `${formatNumber(ratio, 2)}× per ${small.per}${ratio > MOST_SCALING ? `, **over ${MOST_SCALING}**` : ''}`
}

export async function modelRow(
  id: string,
  bench: ModelBench,
  scratch: string,
): Promise<{ cells: string[]; seconds: number }> {
  const runs = [runFit([id, '--example'])]
  if (runs[0].seconds < QUICK_SECONDS) runs.push(runFit([id, '--example']), runFit([id, '--example']))
  const { seconds, cpuSeconds, megabytes, result } = medianRun(() => runs.pop()!, runs.length)
  const { status, minEss } = result.convergence
  const isUnconverged = status === 'unconverged'
  const time = `${formatNumber(seconds, 2)}${isUnconverged ? ', unconverged' : ''}${bench.seconds ? ` (target ${bench.seconds})` : ''}`
  const peers: string[] = []
  for await (const peer of bench.peers?.(scratch) ?? []) peers.push(peerText(peer))
  const cells = [
    `\`${id}\``,
    marked(time, isUnconverged || seconds > (bench.seconds ?? Infinity)),
    minEss === undefined ? 'no chains' : formatNumber(minEss / cpuSeconds, 2),
    marked(String(Math.round(megabytes)), megabytes > MOST_MEGABYTES),
    scalingText(id),
    peers.join('; ') || 'none run',
  ]
  return { cells, seconds: isUnconverged ? Infinity : seconds }
}

export function overAllExamples(seconds: number[]): Row[] {
  const quick = seconds.filter((each) => each < 10).length
  return [
    atMost('The median example, to convergence', quantileOfSorted(sorted(seconds), 0.5), 2, 's'),
    atLeast('Examples that converge in under 10 s', quick, Math.ceil(0.8 * seconds.length), `of ${seconds.length}`),
  ]
}
