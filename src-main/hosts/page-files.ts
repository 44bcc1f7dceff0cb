/** Serves the built page, under the same policy in the desktop window and in a browser. */
import { readFile } from 'node:fs/promises'
import { extname, join, sep } from 'node:path'

/** Images may come over https because the analyst can choose any map-tile server. Nothing else leaves the page. */
const CONTENT_SECURITY_POLICY =
  "default-src 'none'; script-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data: blob: https:; " +
  "font-src 'self'; connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'"

export const SECURITY_HEADERS: Record<string, string> = {
  'Content-Security-Policy': CONTENT_SECURITY_POLICY,
  'X-Content-Type-Options': 'nosniff',
  // Tile servers ask for a Referer, but the page's path holds the browser host's token.
  'Referrer-Policy': 'strict-origin',
}

const CONTENT_TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.json': 'application/json',
  '.svg': 'image/svg+xml',
  '.png': 'image/png',
  '.woff2': 'font/woff2',
}

export interface PageFile {
  status: 200 | 404
  headers: Record<string, string>
  body: Uint8Array<ArrayBuffer> | string
}

/** `urlPath` is still percent-encoded. Anything outside `folder` is not found. */
export async function pageFile(folder: string, urlPath: string): Promise<PageFile> {
  try {
    const path = join(folder, urlPath === '/' ? 'index.html' : decodeURIComponent(urlPath))
    if (path.startsWith(folder + sep)) {
      const type = CONTENT_TYPES[extname(path)] ?? 'application/octet-stream'
      return { status: 200, headers: { ...SECURITY_HEADERS, 'Content-Type': type }, body: await readFile(path) }
    }
  } catch {
    // A malformed address and a missing file get the same answer.
  }
  return { status: 404, headers: { ...SECURITY_HEADERS, 'Content-Type': 'text/plain' }, body: 'Not found.' }
}
