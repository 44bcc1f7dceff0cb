/**
 * The browser host: the page and the service over HTTP, on loopback only. Every path starts with a token made at
 * launch. A cookie would not do, since browsers send it to every port of the same host.
 */
import { randomBytes, timingSafeEqual } from 'node:crypto'
import { once } from 'node:events'
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http'
import type { AddressInfo } from 'node:net'
import type { ServiceEvent } from '../../contract/api.ts'
import type { HostCommand } from '../../contract/desktop.ts'
import { InputError, type Outcome, outcomeOf } from '../../contract/errors.ts'
import { decodeMessage, encodeMessage } from '../../contract/wire.ts'
import type { Service } from '../../service/service.ts'
import { checkSizeSoFar } from '../../service/sources.ts'
import { pageFile, SECURITY_HEADERS } from '../page-files.ts'

const LOOPBACK = '127.0.0.1'
/** Any port, since an SSH tunnel may bring the page to another. A rebound DNS name is none of these. */
const LOCAL_HOST = /^(127\.0\.0\.1|localhost|\[::1\])(:\d+)?$/

export interface BrowserHostSettings {
  service: Service
  /** The folder of the built page. */
  page: string
  /** By default, any free one. */
  port?: number
  /** Given to the first page that connects. */
  commands?: HostCommand[]
}

export interface BrowserHost {
  url: string
  close(): void
}

function refuse(response: ServerResponse, status: number, reason: string): void {
  response.writeHead(status, { ...SECURITY_HEADERS, 'Content-Type': 'text/plain; charset=utf-8' }).end(reason)
}

function isFromThisPage({ headers }: IncomingMessage): boolean {
  return (
    LOCAL_HOST.test(headers.host ?? '') && (headers.origin === undefined || headers.origin === `http://${headers.host}`)
  )
}

function startsWithToken(path: string, token: string): boolean {
  const expected = Buffer.from(`/${token}/`)
  const given = Buffer.from(path).subarray(0, expected.length)
  return given.length === expected.length && timingSafeEqual(given, expected)
}

async function readCall(request: IncomingMessage): Promise<{ name?: unknown; args?: unknown }> {
  const pieces: Buffer[] = []
  let size = 0
  checkSizeSoFar(Number(request.headers['content-length'] ?? 0))
  for await (const piece of request) {
    checkSizeSoFar((size += piece.length))
    pieces.push(piece)
  }
  try {
    return decodeMessage(Buffer.concat(pieces.splice(0))) ?? {}
  } catch {
    throw new InputError('The request is malformed. Reload the page.')
  }
}

async function answerCall(service: Service, request: IncomingMessage, response: ServerResponse): Promise<void> {
  const call = await outcomeOf(() => readCall(request))
  const outcome: Outcome<unknown> = call.ok ? await service.call(call.value.name, call.value.args) : call
  const pieces = encodeMessage(outcome)
  response.writeHead(200, {
    ...SECURITY_HEADERS,
    'Content-Type': 'application/octet-stream',
    'Cache-Control': 'no-store',
  })
  for (const piece of pieces) response.write(piece)
  response.end()
}

function streamEvents(service: Service, commands: HostCommand[], response: ServerResponse): void {
  const send = (event: ServiceEvent | HostCommand): void => void response.write(`data: ${JSON.stringify(event)}\n\n`)
  const project = service.view()
  response.writeHead(200, { ...SECURITY_HEADERS, 'Content-Type': 'text/event-stream', 'Cache-Control': 'no-store' })
  send({ type: 'project', project })
  commands.splice(0).forEach(send)
  response.on('close', service.listen(send))
}

export async function startBrowserHost({
  service,
  page,
  port = 0,
  commands = [],
}: BrowserHostSettings): Promise<BrowserHost> {
  const token = randomBytes(24).toString('base64url')

  async function route(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const [fullPath] = (request.url ?? '').split('?')
    if (!isFromThisPage(request)) return refuse(response, 403, 'Whenabouts answers only its own page on this computer.')
    if (!startsWithToken(fullPath, token)) {
      return refuse(response, 403, 'Use the whole address that Whenabouts printed when it started.')
    }
    const path = fullPath.slice(token.length + 1)
    if (request.method === 'POST' && path === '/api/call') return answerCall(service, request, response)
    if (request.method !== 'GET') return refuse(response, 405, 'Method not allowed.')
    if (path === '/api/events') return streamEvents(service, commands, response)
    const { status, headers, body } = await pageFile(page, path)
    response.writeHead(status, headers).end(body)
  }

  const server = createServer((request, response) => {
    route(request, response).catch((error: unknown) =>
      response.headersSent ? response.destroy() : refuse(response, 500, String(error)),
    )
  })
  try {
    await once(server.listen(port, LOOPBACK), 'listening')
  } catch (error) {
    throw new InputError(
      `Port ${port} cannot be used (${(error as NodeJS.ErrnoException).code}). Choose another, or leave it out.`,
    )
  }
  return {
    url: `http://${LOOPBACK}:${(server.address() as AddressInfo).port}/${token}/`,
    close: () => server.close().closeAllConnections(),
  }
}
