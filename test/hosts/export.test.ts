import { copyFileSync, mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { afterAll, beforeAll, describe, expect, test, vi } from 'vitest'
import { itemsFor } from '../../src-main/service/export-plan.ts'
import { pngSize, writeIn } from '../export/support.ts'
import { launchDesktop } from '../support/electron-stand-in.ts'
import { installation, INCIDENTS, scratchFolder, whenabouts, whenaboutsJson } from '../support/product.ts'

describe('whenabouts export', () => {
  const home = mkdtempSync(join(tmpdir(), 'whenabouts-'))
  const [project, source] = [join(home, 'study.whenabouts'), writeIn(home, 'week.csv', INCIDENTS)]
  const run = (...flags: string[]) => whenabouts(['export', project, ...flags])
  let weights: any

  beforeAll(async () => {
    weights = await whenaboutsJson(['fit', 'aoristic-weights', source, '--project', project, '--name', '../Weights'])
    await whenaboutsJson([
      'fit',
      'aoristic-curve',
      source,
      '--project',
      project,
      ...'--name Curve --chains 2 --warmup 20 --draws 20'.split(' '),
    ])
  })
  afterAll(() => rmSync(home, { recursive: true }))

  test('lists what there is, and prints the one block of a name as CSV', async () => {
    expect((await run()).stdout).toMatch(
      /Analysis 1: \.\.\/Weights[^]* week +csv svg png[^]*Analysis 2: Curve.*not converged/,
    )
    const { stdout } = await run('--block', 'comparison', '--analysis', '1')
    const { columns } = weights.blocks.find(({ id }) => id === 'comparison')
    expect(stdout.split('\r\n').slice(0, 2)).toEqual([
      Object.keys(columns).join(),
      Object.values<any>(columns)
        .map((cells) => cells[0])
        .join(),
    ])
  })

  test('takes the format from the extension, and says what it chose and that the result has not converged', async () => {
    const path = join(scratchFolder(), 'new', 'figure.PNG')
    const { code, stderr } = await run('--analysis', '2', '--out', path, '--width', '9cm', '--dpi', '254')
    expect([code, pngSize(readFileSync(path))]).toMatchObject([0, { width: 900, dpi: 254 }])
    expect(stderr).toMatch(/This is the block "share"[^]*Not converged/)
  })

  test('writes everything into a folder, with one report, and changes no project', async () => {
    const [folder, before] = [scratchFolder(), readFileSync(project)]
    expect((await run('--out', folder, '--width', '500')).code).toBe(0)
    expect(readdirSync(folder).sort()).toEqual(['1-Weights', '2-Curve', 'report.html'])
    expect(readdirSync(join(folder, '2-Curve'))).toEqual(
      expect.arrayContaining(['share.csv', 'share.svg', 'share.png', 'draws.csv', 'estimates.csv']),
    )
    expect(JSON.parse(readFileSync(join(folder, '1-Weights', 'result.json'), 'utf8'))).toEqual(weights)
    expect(
      readFileSync(join(folder, '2-Curve', 'draws.csv'), 'utf8')
        .trim()
        .split('\n'),
    ).toHaveLength(41)
    expect(readFileSync(project).equals(before)).toBe(true)
  })

  test('never replaces a project or a source, under any name, and then writes nothing', async () => {
    const folder = scratchFolder()
    symlinkSync(project, join(folder, 'link.csv'))
    copyFileSync(source, join(folder, 'renamed.csv'))
    writeIn(folder, 'week.csv', `${INCIDENTS}\n2024-04-01 10:00,2024-04-01 11:00,North`)
    for (const [name, cause] of [
      ['link.csv', 'names a project'],
      ['renamed.csv', 'a data file'],
      ['', 'a data file'],
    ]) {
      const refusal = await run('--analysis', '1', '--out', join(folder, name))
      expect(refusal).toMatchObject({ code: 2, stderr: expect.stringContaining(cause) })
    }
    expect(readdirSync(folder)).toHaveLength(3)
    expect(readFileSync(join(folder, 'renamed.csv'), 'utf8')).toBe(INCIDENTS)
  })

  test.each([
    [{ block: 'nothing' }, 'no block "nothing". Choose from: week'],
    [{ block: 'week', format: 'geotiff' }, 'cannot be written as geotiff. Choose from: csv, svg, png.'],
    [{ format: 'draws' }, 'no chains were run'],
    [{ format: 'svg', layer: 'sd' }, 'no map layer "sd"'],
  ] as const)('%j matches nothing, and says why', (wanted, cause) => {
    const analysis = { id: 1, name: 'Weights', outOfDate: false, revision: 1 }
    expect(() => itemsFor([{ analysis, result: weights }], wanted)).toThrow(cause)
  })

  test.each([
    ['--analysis 9', 'no analysis 9. Choose from: 1, 2.'],
    ['--block estimates', 'with --analysis'],
    ['--analysis 1 --format csv --width 500', 'only to figures'],
    ['--format svg --width wide', 'not "wide"'],
    ['--format png --out HOME/a.svg', 'End it with .png.'],
    ['--out HOME/a.docx', 'does not say what to write'],
    ['--out HOME/week.csv/', 'is a file, not a folder'],
  ])('%s exits 2 with the cause', async (flags, cause) => {
    const refusal = await run(...flags.split(' ').map((word) => word.replace('HOME', home)))
    expect(refusal).toMatchObject({ code: 2, stdout: '', stderr: expect.stringContaining(cause) })
  })
})

test('the desktop saves a figure from its unpacked worker, and prints a report in a hidden window', async () => {
  const { electron, windows, becomeReady } = launchDesktop()
  const { bridge, serve } = await becomeReady()
  const folder = scratchFolder()
  const save = (file: any, name?: string) => {
    electron.dialog.showSaveDialog.mockResolvedValue({ canceled: !name, filePath: join(folder, name ?? '') })
    return bridge.desktop!.saveFile(file)
  }
  const events: any[] = []
  bridge.listen((event) => events.push(event))
  await bridge.call('fitExample', { model: 'aoristic-weights' })
  const { analysis } = await vi.waitUntil(() => events.find(({ type }) => type === 'finished'), 60_000)
  const { value: result }: any = await bridge.call('result', { analysis })

  const { value: png }: any = await bridge.call('exportBlock', {
    figure: { block: result.blocks[0] },
    format: 'png',
    size: { width: 600 },
  })
  expect(await save(png)).toEqual({ ok: true, value: null })
  expect(electron.dialog.showSaveDialog.mock.lastCall![1].defaultPath).toBe(
    join('/documents', 'Weight-by-day-and-hour.png'),
  )
  expect(await save(png, 'a.whenabouts')).toMatchObject({ ok: false, code: 'input' })
  expect(await save(png, 'a.png')).toEqual({ ok: true, value: join(folder, 'a.png') })
  expect(pngSize(readFileSync(join(folder, 'a.png'))).width).toBe(600)

  const { value: report }: any = await bridge.call('exportResult', { analysis, format: 'html' })
  await save({ ...report, format: 'pdf' }, 'a.pdf')
  expect(readFileSync(join(folder, 'a.pdf'), 'utf8')).toBe(`%PDF of ${Buffer.from(report.bytes)}`)
  expect(windows[1]).toMatchObject({
    isClosed: true,
    settings: { show: false, webPreferences: { sandbox: true, javascript: false } },
  })
  expect((await serve(windows[1].loadURL.mock.calls[0][0])).status).toBe(404)
  expect(readdirSync(folder).sort()).toEqual(['a.pdf', 'a.png'])

  const source = readFileSync(join(installation.examples, 'simulated-burglaries.csv'))
  writeFileSync(join(folder, 'data.csv'), source)
  expect(await save(png, 'data.csv')).toMatchObject({ ok: false, code: 'input' })
  expect(readFileSync(join(folder, 'data.csv')).equals(source)).toBe(true)
})
