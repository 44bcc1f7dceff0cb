/** Where the program's own files and the user's settings are. */
import { homedir } from 'node:os'
import { join } from 'node:path'

export interface Installation {
  root: string
  modelWorker: string
  importWorker: string
  exportWorker: string
  page: string
  examples: string
}

/** `root` holds package.json. Run from the sources, the workers are too, so nothing needs building first. */
export function installationAt(root: string, from: 'build' | 'sources'): Installation {
  // Workers and examples must be real files, so the desktop application keeps them beside its archive.
  const unpacked = root.replace(/\bapp\.asar(?=[\\/]?$)/, 'app.asar.unpacked')
  const worker = (folder: string, name: string): string =>
    from === 'build' ? join(unpacked, 'dist', `${name}.cjs`) : join(root, 'src-main', folder, `${name}.ts`)
  return {
    root,
    modelWorker: worker('jobs', 'model-worker'),
    importWorker: worker('jobs', 'import-worker'),
    exportWorker: worker('service', 'export-worker'),
    page: join(root, 'dist', 'renderer'),
    examples: join(unpacked, 'resources', 'examples'),
  }
}

/** Untitled projects and the list of recent ones. All hosts share it. */
export function userDataFolder(): string {
  const { WHENABOUTS_HOME, APPDATA, XDG_DATA_HOME } = process.env
  if (WHENABOUTS_HOME) return WHENABOUTS_HOME
  if (process.platform === 'win32') return join(APPDATA || join(homedir(), 'AppData', 'Roaming'), 'Whenabouts')
  if (process.platform === 'darwin') return join(homedir(), 'Library', 'Application Support', 'Whenabouts')
  return join(XDG_DATA_HOME || join(homedir(), '.local', 'share'), 'whenabouts')
}
