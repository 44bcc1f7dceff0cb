/** The coasts of the window's maps, bundled so that they work offline, and loaded only when they are needed. */
import fine from 'world-atlas/countries-10m.json?url'
import coarse from 'world-atlas/countries-50m.json?url'
import {
  coastLayer,
  type Detail,
  detailFor,
  landLayer,
  type Outlines,
  outlinesOf,
} from '../../src-figures/map/coasts.ts'
import type { Layer } from '../../src-figures/map/layer.ts'

const ADDRESSES = { coarse, fine }
const loaded = new Map<Detail, Outlines>()
const loading = new Map<Detail, Promise<unknown>>()

function outlinesFor(detail?: Detail): Outlines | undefined {
  return detail && (loaded.get(detail) ?? loaded.get('coarse'))
}

export function outlineLayer(onLoad: () => void): Layer {
  return {
    draw(painter) {
      const detail = detailFor(painter.view)
      if (detail && !loaded.has(detail)) {
        const pending =
          loading.get(detail) ??
          fetch(ADDRESSES[detail]).then(async (response) => loaded.set(detail, outlinesOf(await response.json())))
        loading.set(detail, pending)
        pending.then(onLoad, (error) => console.warn('The outlines could not be loaded.', error))
      }
      const outlines = outlinesFor(detail)
      if (outlines) landLayer(outlines).draw(painter)
    },
  }
}

export const outlinesOnTop: Layer = {
  draw(painter) {
    const outlines = outlinesFor(detailFor(painter.view))
    if (outlines) coastLayer(outlines).draw(painter)
  },
}
