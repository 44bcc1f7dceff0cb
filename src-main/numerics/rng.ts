import seedrandom from 'seedrandom'

/** Uniform on the open interval (0, 1), so its logarithm is always finite. It has 32 bits, as R's default does. */
export type Rng = () => number

/** An independent stream for each seed and name, from Tyche-i (Neves and Araujo 2011), which passes BigCrush. */
export function seededRng(seed: number, stream: string | number = 0): Rng {
  const next = seedrandom.tychei(`${seed}/${stream}/`).int32
  return () => ((next() >>> 0) + 0.5) / 0x100000000
}
