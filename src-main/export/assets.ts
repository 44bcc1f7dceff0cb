/** The files of other packages that exports read. The build copies them beside the worker. */

export const RASTERISER = '@resvg/resvg-wasm/index_bg.wasm'
export const ATLASES = { coarse: 'world-atlas/countries-50m.json', fine: 'world-atlas/countries-10m.json' }
/** Latin comes first, since the rest are only fallen back on. */
export const FONTS = ['latin', 'latin-ext', 'greek', 'greek-ext', 'cyrillic', 'cyrillic-ext', 'vietnamese'].map(
  (script) => `@fontsource-variable/inter/files/inter-${script}-wght-normal.woff2`,
)

export const ASSETS = [RASTERISER, ...Object.values(ATLASES), ...FONTS]
