/** Shows one view alone, so that tests can give it blocks and datasets that no model or file would. */
import '@fontsource-variable/inter'
import '../../../src-renderer/theme.css'
import '../../../src-renderer/base.css'
import { mount, unmount } from 'svelte'
import MapView from '../../../src-renderer/map/MapView.svelte'
import ResultView from '../../../src-renderer/results/ResultView.svelte'
import Timeline from '../../../src-renderer/timeline/Timeline.svelte'

const VIEWS = { MapView, ResultView, Timeline }
const calls: unknown[][] = []
let selectedRows = $state.raw<number[]>([])
let shown: object | undefined

function show(view: keyof typeof VIEWS, props: any) {
  if (shown) unmount(shown)
  calls.length = 0
  selectedRows = []
  shown = mount(VIEWS[view] as any, {
    target: document.body,
    props: {
      ...props,
      get selectedRows() {
        return selectedRows
      },
      onSelectRows: (rows: number[]) => calls.push(['select', (selectedRows = rows)]),
      onBox: (box: object) => calls.push(['box', box]),
      onPeriod: (period: unknown) => calls.push(['period', period]),
      onShowRows: (rows: number[]) => calls.push(['show', rows]),
      onDrawn: (window: unknown) => calls.push(['drawn', window]),
      onPicked: (place: unknown) => calls.push(['picked', place]),
      onKeep: (block: string) => calls.push(['keep', block]),
      probe: (x: number, y: number) =>
        new Promise((resolve, reject) => {
          calls.push(['probe', x, y])
          Object.assign(window, { answer: resolve, refuse: (message: string) => reject(new Error(message)) })
        }),
      onRunLonger: () => calls.push(['longer']),
      loadTrace: async (name: string) => props.traces?.[name] ?? Promise.reject(new Error('No draws were kept.')),
    },
  })
}

Object.assign(window, { show, calls })
