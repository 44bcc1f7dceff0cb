import { createSubscriber } from 'svelte/reactivity'
import { COLOUR_NAMES, type ColourName, isDark, type Palette } from '../../src-figures/palette.ts'

let palette: Palette | undefined

const subscribe = createSubscriber((update) => {
  const refresh = (): void => {
    palette = undefined
    update()
  }
  const system = matchMedia('(prefers-color-scheme: dark)')
  const observer = new MutationObserver(refresh)
  system.addEventListener('change', refresh)
  observer.observe(document.documentElement, { attributeFilter: ['data-theme'] })
  return () => {
    system.removeEventListener('change', refresh)
    observer.disconnect()
    palette = undefined
  }
})

function readPalette(): Palette {
  // A custom property keeps its light-dark() unresolved until some element uses it.
  const probe = document.body.appendChild(document.createElement('span'))
  probe.style.fontFamily = 'var(--font)'
  const entries = COLOUR_NAMES.map((name) => {
    probe.style.color = `var(--${name})`
    return [name, getComputedStyle(probe).color]
  })
  const colours = Object.fromEntries(entries) as Record<ColourName, string>
  const font = getComputedStyle(probe).fontFamily
  probe.remove()
  return { ...colours, font, dark: isDark(colours.surface) }
}

/** An effect that reads this runs again when the theme changes. */
export function currentPalette(): Palette {
  subscribe()
  return (palette ??= readPalette())
}
