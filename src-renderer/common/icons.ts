/** Outlines on a 16 by 16 grid, each one SVG path. */
const RING = 'M8 1.75a6.25 6.25 0 1 0 0 12.5a6.25 6.25 0 0 0 0-12.5z'

export const ICONS = {
  info: `${RING}M8 7.5V11M8 5v.01`,
  warning: 'M8 2 14.5 13.5h-13zM8 6.5v3M8 11.5v.01',
  error: `${RING}M8 4.75v3.75M8 11v.01`,
  question: `${RING}M6.25 6.4a1.8 1.8 0 1 1 2.6 1.6c-.5.3-.85.6-.85 1.1M8 11.3v.01`,
  clock: `${RING}M8 4.5V8l2.25 1.5`,
  check: 'm3 8.5 3.25 3.25L13 4.75',
  close: 'm4 4 8 8M12 4l-8 8',
  plus: 'M8 3v10M3 8h10',
  down: 'm4 6 4 4 4-4',
  right: 'm6 4 4 4-4 4',
  up: 'M8 13V3M4 7l4-4 4 4',
  play: 'M4.5 2.75v10.5L13 8z',
  trash: 'M2.5 4.25h11M6 4V2.25h4V4M4 4.5l.5 9.25h7L12 4.5',
  file: 'M3.5 1.75H9l3.5 3.5v9h-9zM9 2v3.5h3.25',
  folder: 'M1.75 3.25H6L7.5 5h6.75v8H1.75z',
  upload: 'M8 10.5v-8M4.75 5.5 8 2.25l3.25 3.25M2.25 10v3.75h11.5V10',
  table: 'M2 2.75h12v10.5H2zM2 6.25h12M2 9.75h12M6.25 6.25v7',
  chart: 'M2 2v12h12M4.5 11c2 0 2-6.5 4-6.5s2 5 5 5',
  pin: 'M8 14.5s4.75-4 4.75-8a4.75 4.75 0 0 0-9.5 0c0 4 4.75 8 4.75 8zM8 5a1.5 1.5 0 1 0 0 3a1.5 1.5 0 0 0 0-3z',
  steps: 'M2 3h3.5v3.5H9V10h2.5v3H14',
  regions: 'm2 4 4-1.5 4 1.5 4-1.5V12l-4 1.5L6 12l-4 1.5zM6 2.5V12M10 4v9.5',
  sliders: 'M2 5h7M12 5h2M2 11h2M7 11h7M10.5 3v4M5.5 9v4',
  sun: 'M8 5.25a2.75 2.75 0 1 0 0 5.5a2.75 2.75 0 0 0 0-5.5zM8 1.5v1M8 13.5v1M1.5 8h1M13.5 8h1M3.4 3.4l.7.7M11.9 11.9l.7.7M3.4 12.6l.7-.7M11.9 4.1l.7-.7',
  moon: 'M13.5 9.5A5.75 5.75 0 0 1 6.5 2.5a5.75 5.75 0 1 0 7 7z',
  screen: 'M1.75 3h12.5v8H1.75zM5.5 13.75h5M8 11v2.75',
}

export type IconName = keyof typeof ICONS
