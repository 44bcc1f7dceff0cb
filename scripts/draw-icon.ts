/** Draws resources/icons/icon.png from the logo. electron-builder makes each system's own icon formats from it. */
import { readFileSync, writeFileSync } from 'node:fs'
import { initWasm, Resvg } from '@resvg/resvg-wasm'
import { RASTERISER } from '../src-main/export/assets.ts'

const logo = readFileSync(new URL('../src-renderer/logo.svg', import.meta.url), 'utf8')
// The tile and its margin follow Apple's grid, which suits the other systems too.
const icon = `<svg xmlns="http://www.w3.org/2000/svg" width="1024" height="1024">
  <rect x="100" y="100" width="824" height="824" rx="185" fill="#f5f6f8" stroke="#c5cad3" stroke-width="4"/>
  ${logo.replace('<svg ', '<svg x="182" y="182" width="660" height="660" ')}
</svg>`
await initWasm(readFileSync(new URL(import.meta.resolve(RASTERISER))))
writeFileSync(new URL('../resources/icons/icon.png', import.meta.url), new Resvg(icon).render().asPng())
