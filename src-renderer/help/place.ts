/** A page of the manual, or a heading on one. */
export interface Place {
  /** From the project's root, such as "docs/index.md". */
  path: string
  anchor?: string
}

export const INDEX = 'docs/index.md'

/** Where a link on the page at `from` leads, or undefined if it leaves the project. */
export function placeOf(href: string, from: string): Place | undefined {
  const { protocol, pathname, hash } = new URL(href, `file:///${from}`)
  if (protocol !== 'file:') return undefined
  return { path: decodeURIComponent(pathname.slice(1)), anchor: decodeURIComponent(hash.slice(1)) || undefined }
}
