import { readFileSync } from 'node:fs'

const FOLDER = import.meta.url.endsWith('.ts') ? '../../node_modules/' : './assets/'

export function readAsset(path: string): Buffer<ArrayBuffer> {
  return readFileSync(new URL(FOLDER + path, import.meta.url))
}
