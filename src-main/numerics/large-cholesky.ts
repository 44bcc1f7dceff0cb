/** Cholesky factors that live in the memory of native/cholesky.ts. From a few dozen rows they are the quicker. */
import { Cholesky } from './cholesky.ts'
import { WASM } from './generated/cholesky.ts'
import { NativeKernels, type Workspace } from './native.ts'
import { factorInPlace, rowStart, solveLower, solveLowerFour, solveUpper } from './triangle.ts'

interface Kernels {
  factor(lower: number, size: number, leastPivot: number): boolean | 0 | 1
  solveLower(lower: number, size: number, x: number): void
  solveUpper(lower: number, size: number, x: number): void
  solveLowerFour(lower: number, size: number, a: number, b: number, c: number, d: number): void
}

const KERNELS = new NativeKernels<Kernels>(WASM, (heap) => ({
  factor: (lower, size, leastPivot) => factorInPlace(heap.subarray(lower), size, leastPivot),
  solveLower: (lower, size, x) => solveLower(heap.subarray(lower), size, heap.subarray(x)),
  solveUpper: (lower, size, x) => solveUpper(heap.subarray(lower), size, heap.subarray(x)),
  solveLowerFour: (lower, size, a, b, c, d) => solveLowerFour(heap.subarray(lower), size, heap, a, b, c, d),
}))

/** A heap starts with room for this many vectors, and the factors follow. */
export const SOLVED_TOGETHER = 4

export class LargeCholesky extends Cholesky {
  private readonly kernels: Kernels
  private readonly at: number
  private readonly vector: Float64Array
  private readonly vectors: Float64Array

  constructor(size: number, { heap, kernels }: Workspace<Kernels>, index: number) {
    const at = SOLVED_TOGETHER * size + index * rowStart(size)
    super(size, heap.subarray(at, at + rowStart(size)))
    this.kernels = kernels
    this.at = at
    this.vector = heap.subarray(0, size)
    this.vectors = heap.subarray(0, SOLVED_TOGETHER * size)
  }

  override solveLower(x: Float64Array): Float64Array {
    this.vector.set(x)
    this.kernels.solveLower(this.at, this.size, 0)
    x.set(this.vector)
    return x
  }

  override solveUpper(x: Float64Array): Float64Array {
    this.vector.set(x)
    this.kernels.solveUpper(this.at, this.size, 0)
    x.set(this.vector)
    return x
  }

  /** `solveLower` for SOLVED_TOGETHER vectors, held one after another, with one pass over the factor. */
  solveLowerTogether(vectors: Float64Array): void {
    const { size } = this
    this.vectors.set(vectors)
    this.kernels.solveLowerFour(this.at, size, 0, size, 2 * size, 3 * size)
    vectors.set(this.vectors)
  }

  protected override eliminate(leastPivot: number): boolean {
    return Boolean(this.kernels.factor(this.at, this.size, leastPivot))
  }
}

function doublesFor(size: number, count: number): number {
  return SOLVED_TOGETHER * size + count * rowStart(size)
}

/** Room for `count` factors that are to be kept. They share one workspace, so ask for all of them at once. */
export function largeCholeskies(size: number, count: number): LargeCholesky[] {
  const workspace = KERNELS.workspace(doublesFor(size, count))
  return Array.from({ length: count }, (_, index) => new LargeCholesky(size, workspace, index))
}

let spare: Workspace<Kernels> | undefined

/** Lends the thread's spare room for a factor, until `use` returns. */
export function withLargeCholesky<Answer>(size: number, use: (cholesky: LargeCholesky) => Answer): Answer {
  const doubles = doublesFor(size, 1)
  const workspace = spare && spare.heap.length >= doubles ? spare : KERNELS.workspace(doubles)
  spare = undefined
  try {
    return use(new LargeCholesky(size, workspace, 0))
  } finally {
    spare = workspace
  }
}
