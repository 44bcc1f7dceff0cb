/** The theme's colours as plain values, which a canvas and a saved SVG both need. */

export const SERIES = ['series-1', 'series-2', 'series-3', 'series-4', 'series-5', 'series-6'] as const
export const COLOUR_NAMES = [
  ...SERIES,
  'familiar',
  'page',
  'surface',
  'surface-hover',
  'line',
  'line-strong',
  'ink',
  'ink-soft',
  'accent',
  'accent-wash',
] as const
export type ColourName = (typeof COLOUR_NAMES)[number]

export const SELECTED_COLOUR = 'series-2'

/** Each colour is written rgb(r, g, b). */
export type Palette = Record<ColourName, string> & { font: string; dark: boolean }

export function seriesColour(index: number): ColourName {
  return SERIES[index % SERIES.length]
}

export function channelsOf(colour: string): number[] {
  return (colour.match(/[\d.]+/g) ?? []).slice(0, 3).map(Number)
}

export function isDark(colour: string): boolean {
  const [red, green, blue] = channelsOf(colour)
  return 0.299 * red + 0.587 * green + 0.114 * blue < 140
}
