import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { svelte } from '@sveltejs/vite-plugin-svelte'
import { build, type InlineConfig, preview } from 'vite'

/** Builds the page of lone views and serves it on loopback. */
export async function serveFiguresPage() {
  const outDir = mkdtempSync(join(tmpdir(), 'whenabouts-figures-'))
  const config: InlineConfig = { configFile: false, root: import.meta.dirname, logLevel: 'error' }
  await build({ ...config, plugins: [svelte({ configFile: false })], build: { outDir, minify: false } })
  const server = await preview({ ...config, build: { outDir }, preview: { host: '127.0.0.1', port: 0 } })
  return {
    address: server.resolvedUrls!.local[0],
    async close() {
      await server.close()
      rmSync(outDir, { recursive: true })
    },
  }
}
