/**
 * Calls and answers over HTTP. JSON cannot hold typed arrays, so they follow it as raw bytes:
 * the length of the JSON (4 bytes, little-endian), the JSON, then each array in order of appearance.
 */

const ARRAY_TYPES = { Uint8Array, Int32Array, Uint32Array, Float32Array, Float64Array }
type ArrayType = keyof typeof ARRAY_TYPES
const TYPE_NAMES = Object.keys(ARRAY_TYPES) as ArrayType[]

/** The path from the root to a typed array. Kept apart from the value, so no user's text can pose as one. */
interface Attachment {
  path: string[]
  type: ArrayType
  bytes: number
}

function detach(value: unknown, path: string[], found: { attachment: Attachment; view: Uint8Array }[]): unknown {
  if (typeof value !== 'object' || value === null) return value
  if (ArrayBuffer.isView(value)) {
    const type = TYPE_NAMES.find((name) => value instanceof ARRAY_TYPES[name])
    if (!type) throw new Error(`Cannot send a ${value.constructor.name}.`)
    const view = new Uint8Array(value.buffer, value.byteOffset, value.byteLength)
    found.push({ attachment: { path, type, bytes: view.length }, view })
    return null
  }
  const child = (item: unknown, key: string | number): unknown =>
    typeof item === 'object' ? detach(item, [...path, String(key)], found) : item
  if (Array.isArray(value)) return value.map(child)
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, child(item, key)]))
}

/** The pieces of the message, to be sent one after another. */
export function encodeMessage(value: object): Uint8Array[] {
  const found: { attachment: Attachment; view: Uint8Array }[] = []
  const plain = detach(value, [], found)
  const json = new TextEncoder().encode(JSON.stringify({ value: plain, attachments: found.map((f) => f.attachment) }))
  const length = new Uint8Array(4)
  new DataView(length.buffer).setUint32(0, json.length, true)
  return [length, json, ...found.map((f) => f.view)]
}

function ownProperty(holder: unknown, key: string | undefined): Record<string, unknown> {
  if (typeof holder !== 'object' || holder === null || key === undefined || !Object.hasOwn(holder, key)) {
    throw new Error('The message is malformed.')
  }
  return holder as Record<string, unknown>
}

export function decodeMessage(message: Uint8Array): unknown {
  let offset = 4 + new DataView(message.buffer, message.byteOffset, message.byteLength).getUint32(0, true)
  const { value, attachments } = JSON.parse(new TextDecoder().decode(message.subarray(4, offset))) as {
    value: unknown
    attachments: Attachment[]
  }
  for (const { path, type, bytes } of attachments) {
    if (!TYPE_NAMES.includes(type) || offset + bytes > message.length) throw new Error('The message is malformed.')
    // A copy, since the bytes may not be aligned for their type.
    const copy = new Uint8Array(message.subarray(offset, (offset += bytes)))
    const holder = path.slice(0, -1).reduce((parent, key) => ownProperty(parent, key)[key], value)
    ownProperty(holder, path.at(-1))[path[path.length - 1]] = new ARRAY_TYPES[type](copy.buffer)
  }
  return value
}
