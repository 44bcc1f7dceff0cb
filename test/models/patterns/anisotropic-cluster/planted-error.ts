/** Runs a check while `error` is added to whatever a method returns. */
export function withError(owner: any, method: string, error: (...args: any[]) => number, check: () => void) {
  const right = owner[method]
  owner[method] = function (...args: unknown[]) {
    return right.apply(this, args) + error(...args)
  }
  try {
    check()
  } finally {
    owner[method] = right
  }
}
