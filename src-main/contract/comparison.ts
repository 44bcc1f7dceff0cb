/** Several stored results set against one another: what the window shows, and `compare --json` prints. */
import type { Notice } from './notice.ts'
import type { Block, Convergence, Estimate, Format, Geography } from './result.ts'

/** As many as the window compares at once. */
export const MAX_COMPARED = 12

export interface Compared {
  analysis: number
  /** A, B, C, ...: what the findings call it. */
  letter: string
  /** Its name in legends: the letter, what sets it apart if that is short, and any reason not to rely on it. */
  label: string
  name: string
  model: string
  modelTitle: string
  status: Convergence['status']
  outOfDate: boolean
  /** The probability that its intervals hold. */
  level: number
}

/** Something that is not the same in all the analyses. */
export interface Difference {
  kind: 'model' | 'data' | 'option' | 'run'
  name: string
  title: string
  /** In words, for each analysis. */
  values: string[]
  /** Nobody set it differently: it is a default that follows from the data or from another option. */
  isDerived: boolean
}

/** How far an estimate lies from the same one in the first analysis that has it. */
export interface Shift {
  change: number
  /** The size of the change, in standard deviations of that first estimate, where it has a spread. */
  sds?: number
  /** The Monte Carlo error of the change, where that of both estimates is known. */
  mcse?: number
  /** Of the width of the interval to the first one's, at the same level. */
  widthRatio?: number
  /** `noise` is within three Monte Carlo errors, `moved` beyond them, and `unknown` has no error to be judged by. */
  verdict: 'same' | 'noise' | 'moved' | 'unknown'
}

/** A quantity that two or more analyses report. Both lists have an item for each analysis. */
export interface ComparedEstimate {
  name: string
  label: string
  format?: Format
  estimates: (Estimate | null)[]
  shifts: (Shift | null)[]
}

export interface RankedFit {
  analysis: number
  letter: string
  elpd: number
  se: number
  pLoo: number
  /** Its elpd less the best one's. The standard error is absent where the scores of single rows are not stored. */
  difference: number
  differenceSe?: number
  /** Rows whose Pareto k is too high. */
  highK: number
}

/** Blocks of one id that cannot share a figure, such as maps. Their colour scales are to be shared. */
export interface PanelSet {
  id: string
  title: string
  placement: 'main' | 'detail'
  panels: { analysis: number; block: Block; layers: Block[]; geography?: Geography }[]
}

export interface Comparison {
  analyses: Compared[]
  findings: string[]
  notices: Notice[]
  differences: Difference[]
  estimates: ComparedEstimate[]
  /** Each holds survival fits that predict the same observations, from the best down. */
  rankings: RankedFit[][]
  /** Survival fits that are in no ranking. */
  unranked: { analysis: number; letter: string; reason: string }[]
  /** Curves and bars with a series for each analysis, and the layers beneath them. */
  blocks: Block[]
  panels: PanelSet[]
}

/** How a shift reads in a table. */
export function describeShift({ verdict, sds }: Shift): string {
  if (verdict === 'same') return 'The same'
  if (verdict === 'noise') return 'Within Monte Carlo error'
  const size = sds === undefined ? '' : sds < 0.1 ? ' by under 0.1 sd' : ` by ${sds.toFixed(1)} sd`
  return `${verdict === 'moved' ? 'Moved' : 'Differs'}${size}`
}
