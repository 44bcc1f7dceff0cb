/**
 * Dense kernels in WebAssembly SIMD (native/), each with a twin in plain TypeScript. Both work on one array of doubles,
 * the heap, and take positions in it, so the code that calls them is the same for either.
 */

/** The part of the WebAssembly interface that is used. Its types come only with those of a browser. */
declare const WebAssembly: {
  validate(bytes: Uint8Array): boolean
  Module: new (bytes: Uint8Array) => object
  Memory: new (pages: { initial: number }) => { buffer: ArrayBuffer }
  Instance: new (module: object, imports: object) => { exports: unknown }
}

const DOUBLES_PER_PAGE = 8192

export interface Workspace<Kernels> {
  /** Zeros at first. */
  heap: Float64Array
  kernels: Kernels
}

let prefersTwins = false

/** For measuring what WebAssembly gains. It holds for the workspaces made afterwards on this thread. */
export function preferTwins(prefers: boolean): void {
  prefersTwins = prefers
}

export class NativeKernels<Kernels> {
  private readonly base64: string
  private readonly twin: (heap: Float64Array) => Kernels
  /** Null on a processor with no SIMD. */
  private module?: object | null

  constructor(base64: string, twin: (heap: Float64Array) => Kernels) {
    this.base64 = base64
    this.twin = twin
  }

  /** Each takes gigabytes of address space, though not of memory: make one for a chain or a thread, not for a step. */
  workspace(doubles: number): Workspace<Kernels> {
    const module = prefersTwins ? null : this.compiled()
    if (!module) return this.twinWorkspace(doubles)
    const memory = new WebAssembly.Memory({ initial: Math.ceil(doubles / DOUBLES_PER_PAGE) })
    const { exports } = new WebAssembly.Instance(module, { env: { memory } })
    return { heap: new Float64Array(memory.buffer, 0, doubles), kernels: exports as Kernels }
  }

  /** Cheap to make, and so the better choice for small problems. */
  twinWorkspace(doubles: number): Workspace<Kernels> {
    const heap = new Float64Array(doubles)
    return { heap, kernels: this.twin(heap) }
  }

  private compiled(): object | null {
    if (this.module === undefined) {
      const bytes = Uint8Array.from(atob(this.base64), (letter) => letter.charCodeAt(0))
      this.module = WebAssembly.validate(bytes) ? new WebAssembly.Module(bytes) : null
    }
    return this.module
  }
}
