import { request } from 'node:http'
import { expect, onTestFinished, test } from 'vitest'
import { decodeMessage, encodeMessage } from '../../src-main/contract/wire.ts'
import { startBrowserHost } from '../../src-main/hosts/browser/server.ts'
import { installation, startService } from '../support/product.ts'

async function startHost() {
  const host = await startBrowserHost({ service: startService().service, page: installation.page })
  onTestFinished(() => host.close())
  const url = new URL(host.url)
  // Not fetch, which tidies paths and will not set Host.
  const status = (path: string, headers = {}, method = 'GET') =>
    new Promise((resolve, reject) => {
      request({ host: url.hostname, port: url.port, path, headers, method }, (response) =>
        resolve(response.destroy().statusCode),
      )
        .on('error', reject)
        .end()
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
  for (const path of ['../cli.js', '%2e%2e%2fcli.js', '..%5ccli.js', '%00', '%'])
    expect(await status(base + path)).toBe(404)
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
