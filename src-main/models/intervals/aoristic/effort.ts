/** Small data get long runs and large data short ones: `work` shared among `size` records, within limits. */
export function affordable(work: number, size: number, least: number, most: number): number {
  return Math.min(most, Math.max(least, Math.round(work / size)))
}
