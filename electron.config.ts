import type { Configuration } from 'electron-builder'

const { GITHUB_SERVER_URL, GITHUB_REPOSITORY } = process.env

/** electron-builder does not find this file by itself: pass `--config electron.config.ts`. */
const config: Configuration = {
  appId: 'org.whenabouts.app',
  productName: 'Whenabouts',
  directories: { output: 'release', buildResources: 'resources/icons' },
  icon: 'resources/icons/icon.png',
  // A .deb must name a homepage and a maintainer's address. The reserved domain says that there is none.
  extraMetadata: {
    homepage: GITHUB_REPOSITORY ? `${GITHUB_SERVER_URL}/${GITHUB_REPOSITORY}` : 'https://whenabouts.invalid',
  },
  // Electron brings its own Node. Everything else but SQLite is bundled into dist.
  files: [
    'LICENSE',
    'dist/**',
    '!dist/cli.cjs',
    'resources/examples/**',
    '!**/node_modules/node{,-*-x64,-*-arm64,-bin-setup}/**',
  ],
  // Worker threads start from real files, and their assets and the examples are read through file handles.
  asarUnpack: ['dist/*-worker.cjs', 'dist/assets/**', 'resources/examples/**'],
  // better-sqlite3 ships Node-API binaries that serve Electron as they are.
  npmRebuild: false,
  fileAssociations: [
    { ext: 'whenabouts', name: 'Whenabouts project', role: 'Editor', mimeType: 'application/x-whenabouts' },
  ],
  electronFuses: {
    runAsNode: false,
    enableNodeOptionsEnvironmentVariable: false,
    enableNodeCliInspectArguments: false,
    grantFileProtocolExtraPrivileges: false,
    onlyLoadAppFromAsar: true,
    enableEmbeddedAsarIntegrityValidation: true,
    resetAdHocDarwinSignature: true,
  },
  // Without a certificate, an ad hoc signature is what lets an application with flipped fuses start on Apple silicon.
  mac: {
    target: 'dmg',
    category: 'public.app-category.productivity',
    identity: '-',
    hardenedRuntime: false,
    minimumSystemVersion: '13.0',
  },
  win: { target: 'nsis' },
  // File associations need an installation for the whole machine.
  nsis: { perMachine: true, oneClick: false },
  // An AppImage cannot use Chromium's sandbox on recent Ubuntu; a .deb gets an AppArmor profile.
  linux: { target: 'deb', category: 'Science', maintainer: 'The Whenabouts developers <none@whenabouts.invalid>' },
}

export default config
