/** How smoothly Chromium, with no graphics card, shows 200,000 points over a surface on the globe. */
import { equalAreaPlane } from '../../src-main/contract/projection/plane.ts'
import { serveFiguresPage } from '../e2e/figures-page/serve.ts'
import { blockOf, resultOf, surfaceOf } from '../renderer/samples.ts'
import { lacksBrowser, launchBrowser } from '../support/browser.ts'
import { atMost, type Row } from './measure.ts'

const POINTS = 200_000
const CELLS = 256
const RADIUS = 4e5
/** In milliseconds: one frame at 60 a second, and the delay that still feels immediate. */
const [FRAME, IMMEDIATE] = [16.7, 100]

/** A sunflower spiral, densest in the middle, in a round window. */
function sample() {
  const spiral = (length: number, along: (turn: number) => number) =>
    Array.from({ length }, (_, i) => RADIUS * (i / length) ** 0.7 * along(2.399963229728653 * i))
  const rim = Array.from({ length: 2001 }, (_, i): [number, number] => [
    RADIUS * Math.cos((i * Math.PI) / 1000),
    RADIUS * Math.sin((i * Math.PI) / 1000),
  ])
  const side = (2 * RADIUS) / CELLS
  const wave = (x: number, y: number) => 2 + Math.sin(x / 5e4) * Math.cos(y / 7e4)
  const surface = surfaceOf(
    { x0: -RADIUS, y0: -RADIUS, dx: side, dy: side, across: CELLS, up: CELLS },
    { Mean: wave, Upper: (x, y) => 1.3 * wave(x, y) },
    { over: ['points'] },
  )
  const row = Array.from({ length: POINTS }, (_, i) => i + 1)
  const events = blockOf(
    'points',
    { row, x: spiral(POINTS, Math.cos), y: spiral(POINTS, Math.sin) },
    { placement: 'layer' },
  )
  return resultOf([surface, events], { geography: { plane: equalAreaPlane(15, 63), window: [[rim]] } })
}

export default async function* (): AsyncIterable<Row> {
  const name = '200,000 points over a surface'
  if (lacksBrowser()) return yield { measure: name, found: 'no Chromium', verdict: 'not run' }
  const [server, browser] = await Promise.all([serveFiguresPage(), launchBrowser()])
  try {
    const page = await browser.newPage({ viewport: { width: 1280, height: 720 } })
    await page.goto(server.address)
    const session = await page.context().newCDPSession(page)
    await session.send('Performance.enable', { timeDomain: 'threadTicks' })
    const busy = async () =>
      1000 * (await session.send('Performance.getMetrics')).metrics.find(({ name }) => name === 'TaskDuration')!.value
    const settle = () =>
      page.evaluate(() => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))))
    /** The CPU time of the page's own thread, for each of `times` acts. */
    async function cost(times: number, act: (i: number) => Promise<unknown>) {
      const before = await busy()
      for (let i = 0; i < times; i++) await act(i).then(settle)
      return ((await busy()) - before) / times
    }

    await page.evaluate((json) => void Object.assign(window, { result: JSON.parse(json) }), JSON.stringify(sample()))
    const first = await cost(1, () => page.evaluate('show("ResultView", { result })'))
    yield atMost(`${name}: first drawing`, first, 1000, 'ms')
    // The coasts load, and are drawn, in the meantime.
    await page.waitForTimeout(3000)

    const box = (await page.getByRole('application').boundingBox())!
    const move = (i: number) => page.mouse.move(box.x + box.width / 2 + 2 * i, box.y + box.height / 2 + i)
    yield atMost(`${name}: each move of the pointer`, await cost(40, move), FRAME, 'ms')
    await page.mouse.down()
    yield atMost(`${name}: each step of a drag`, await cost(40, (i) => move(39 - i)), FRAME, 'ms')
    await page.mouse.up()
    await page.waitForTimeout(500)
    const press = (selector: string) => page.evaluate(`document.querySelector('${selector}').click()`)
    const zoom = await cost(10, (i) => press(`[aria-label^="Zoom ${i % 2 ? 'out' : 'in'}"]`))
    yield atMost(`${name}: each zoom`, zoom, IMMEDIATE, 'ms')
    yield atMost(
      `${name}: each change of layer`,
      await cost(10, () => press('[type=radio]:not(:checked)')),
      IMMEDIATE,
      'ms',
    )
  } finally {
    await Promise.all([browser.close(), server.close()])
  }
}
