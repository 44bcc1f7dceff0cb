import { mkdirSync, writeFileSync } from 'node:fs'
import { request } from 'node:http'
import { join } from 'node:path'
import { expect, onTestFinished, test } from 'vitest'
import { decodeMessage, encodeMessage } from '../../src-main/contract/wire.ts'
import { startBrowserHost } from '../../src-main/hosts/browser/server.ts'
import { installation, scratchFolder, startService } from '../support/product.ts'

async function startHost(service = startService().service, page = installation.page) {
  const host = await startBrowserHost({ service, page })
  onTestFinished(() => host.close())
  const url = new URL(host.url)
  // Not fetch, which tidies paths and will not set Host.
  const status = (path: string, headers = {}, method = 'GET', body?: Buffer) =>
    new Promise((resolve, reject) => {
      request({ host: url.hostname, port: url.port, path, headers, method }, (response) =>
        resolve(response.destroy().statusCode),
      )
        .on('error', reject)
        .end(body)
    })
  return { url, status }
}

test('the page is served on loopback under a strict policy', async () => {
  const { url } = await startHost()
  const response = await fetch(url)
  expect([url.hostname, response.status]).toEqual(['127.0.0.1', 200])
  expect(response.headers.get('content-security-policy')).toMatch(/default-src 'none'; script-src 'self';/)
  expect((await startHost()).url.pathname).not.toBe(url.pathname)
})

test('a request with no token, a foreign Host or Origin, or a path outside the page is refused', async () => {
  const { url, status } = await startHost()
  const base = url.pathname
  expect(await status(`${base}api/events`, { Origin: url.origin })).toBe(200)
  for (const path of ['/', '/api/events', `/${'x'.repeat(base.length - 2)}/`]) expect(await status(path)).toBe(403)
  expect(await status('/api/call', {}, 'POST')).toBe(403)
  expect(await status(base, { Host: `elsewhere.invalid:${url.port}` })).toBe(403)
  expect(await status(`${base}api/call`, { Origin: 'http://elsewhere.invalid' }, 'POST')).toBe(403)
  for (const path of ['../cli.cjs', '%2e%2e%2fcli.cjs', '..%5ccli.cjs', '%00', '%'])
    expect(await status(base + path)).toBe(404)
})

test('every route is guarded, and a refused call changes nothing', async () => {
  const { service, call } = startService()
  const { url, status } = await startHost(service)
  const [base, token] = [url.pathname, url.pathname.slice(1, -1)]
  const { key } = await call('project')
  const body = Buffer.concat(encodeMessage({ name: 'newProject', args: {} }))
  const foreign = [
    ...['localhost.elsewhere.invalid', '127.0.0.1.elsewhere.invalid', 'elsewhere.invalid:localhost'].map((Host) => ({
      Host,
    })),
    // A rebound name makes a page whose Origin and Host agree.
    { Host: `elsewhere.invalid:${url.port}`, Origin: `http://elsewhere.invalid:${url.port}` },
    ...['null', '', 'http://127.0.0.1:1', `https://${url.host}`, `${url.origin}.invalid`].map((Origin) => ({ Origin })),
  ]
  for (const [route, method] of [
    ['', 'GET'],
    ['api/events', 'GET'],
    ['api/call', 'POST'],
  ]) {
    const sent = method === 'POST' ? body : undefined
    for (const headers of foreign) expect(await status(base + route, headers, method, sent)).toBe(403)
    for (const path of [
      `/${route}?${token}`,
      `/${token.slice(0, -1)}/${route}`,
      `/${token}x/${route}`,
      `/x${base}${route}`,
    ]) {
      expect(await status(path, { Cookie: `token=${token}` }, method, sent)).toBe(403)
    }
  }
  for (const method of ['OPTIONS', 'PUT', 'DELETE']) expect(await status(`${base}api/call`, {}, method)).toBe(405)
  expect(await status(`${base}api/call`)).toBe(404)
  expect((await call('project')).key).toBe(key)

  expect(await status(`${base}api/call`, { Origin: url.origin }, 'POST', body)).toBe(200)
  expect((await call('project')).key).toBe(key + 1)
})

test('no spelling of a path reaches a file beside the page, even in a folder whose name begins the same', async () => {
  const folder = scratchFolder()
  for (const name of ['page', 'page-private']) {
    mkdirSync(join(folder, name))
    writeFileSync(join(folder, name, 'file.js'), name)
  }
  const { url, status } = await startHost(undefined, join(folder, 'page'))
  expect(await status(`${url.pathname}file.js`)).toBe(200)
  const outside = join(folder, 'page-private', 'file.js')
  for (const path of [
    ...['../', '%2e%2e/', '..%2f', '%252e%252e/', 'x/../../', '..\\'].map((up) => `${up}page-private/file.js`),
    ...[encodeURI(outside), encodeURIComponent(outside), 'file.js%00.html', '.', '..'],
  ]) {
    expect(await status(url.pathname + path), path).toBe(404)
  }
})

test('calls are answered, and a malformed one gets a message', async () => {
  const { url } = await startHost()
  const post = async (body: Uint8Array[]) =>
    decodeMessage(await (await fetch(new URL('api/call', url), { method: 'POST', body: Buffer.concat(body) })).bytes())
  expect(await post(encodeMessage({ name: 'project', args: {} }))).toMatchObject({
    ok: true,
    value: { name: 'Untitled' },
  })
  expect(await post(encodeMessage({ name: 'result', args: { analysis: 'x' } }))).toMatchObject({
    ok: false,
    code: 'input',
  })
  expect(await post([Uint8Array.of(1, 2)])).toMatchObject({ ok: false, message: expect.stringContaining('malformed') })
})

test('a port that is taken gets a message', async () => {
  const port = Number((await startHost()).url.port)
  await expect(startBrowserHost({ service: startService().service, page: installation.page, port })).rejects.toThrow(
    `Port ${port}`,
  )
})
