/** The double at `at`, in both lanes. */
export function readTwice(at: i32): v128 {
  return v128.load64_splat(usize(at) << 3)
}
