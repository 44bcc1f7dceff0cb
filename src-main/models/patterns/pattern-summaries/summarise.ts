import type { Notice } from '../../../contract/notice.ts'
import type { Estimate } from '../../../contract/result.ts'
import { countOf } from '../../../contract/wording.ts'
import type { Conclusions, Evidence } from '../../model.ts'
import { globalEnvelope } from '../envelope.ts'
import { eventsBlock } from '../pattern.ts'
import { averageIntensity, curveBlocks, type Envelopes, mapBlock } from './figures.ts'
import { findingsOf } from './findings.ts'
import type { Summaries } from './prepare.ts'
import type { Answer, Curves } from './tasks.ts'

function envelopesOf({ distances, options }: Summaries, tested: Curves, simulated: Curves[]): Envelopes {
  if (simulated.length === 0) return {}
  const of = (curve: (curves: Curves) => Float64Array): Envelopes['K'] =>
    globalEnvelope(curve(tested), simulated.map(curve), options.level)
  const reliable = ({ g }: Curves): Float64Array =>
    g.map((value, i) => (distances[i] < options.halfWidth ? NaN : value))
  return {
    K: of(({ K }) => K),
    g: options.maxDistance >= options.halfWidth ? of(reliable) : undefined,
    G: of(({ kaplanMeier }) => kaplanMeier),
  }
}

function repeatNotices({ repeated }: Curves): Notice[] {
  const text = `${countOf(repeated, 'event')} share a place with another, which counts as clustering at distance 0. If places were rounded or moved to addresses, the tests will find that alone.`
  return repeated > 0 ? [{ level: 'warning', text }] : []
}

export function summariseSummaries(prepared: Summaries, { answers }: Evidence<Answer>): Conclusions {
  const [{ map }, { observed, tested }] = answers
  if (!map || !observed || !tested) throw new Error('The map and the observed curves must be the first answers.')
  const { pattern } = prepared
  const { area, length } = pattern.units
  const envelopes = envelopesOf(
    prepared,
    tested,
    answers.flatMap(({ simulated = [] }) => simulated),
  )
  const [alongX, alongY] = map.sigmas
  const estimates: Record<string, Estimate> = {
    intensity: { mean: averageIntensity(pattern), label: `Average density (events per ${area})` },
    nearestNeighbour: { mean: observed.meanNearest, label: `Mean distance to the nearest event (${length})` },
    bandwidth: { mean: alongX, label: `Map bandwidth${alongX === alongY ? '' : ' along x'} (${length})` },
    ...(alongX !== alongY && { bandwidthY: { mean: alongY, label: `Map bandwidth along y (${length})` } }),
    ...(envelopes.K && { p: { mean: envelopes.K.p, label: 'p-value of the test of K and L' } }),
    ...(envelopes.g && { pairCorrelationP: { mean: envelopes.g.p, label: 'p-value of the test of g' } }),
    ...(envelopes.G && { nearestNeighbourP: { mean: envelopes.G.p, label: 'p-value of the test of G' } }),
  }
  return {
    findings: findingsOf(prepared, map, observed, envelopes),
    estimates,
    blocks: [mapBlock(pattern, map), eventsBlock(pattern), ...curveBlocks(prepared, observed, envelopes)],
    notices: [...repeatNotices(observed), ...map.notices],
  }
}
