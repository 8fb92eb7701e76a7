import { encode, parsePayload } from '../../core/codec/encode.ts'
import { chunksOf } from '../../core/formats/bytes.ts'
import { importToScratch } from '../capture/import.ts'
import type { Context, Handlers } from './context.ts'

export function workbenchHandlers({ library, keyrings }: Context): Handlers<'workbench'> {
  return {
    'workbench.read': ({ name, base64 }) =>
      importToScratch(library, { name, chunks: chunksOf(Buffer.from(base64, 'base64')) }),
    async 'workbench.encrypt'({ key: id, type, payload: text, name }) {
      const payload = parsePayload(type, text)
      const key = await keyrings.forEncrypting(id)
      return { wireMessage: JSON.stringify({ name: name || undefined, ...encode(payload, 'json', key) }, null, 2) }
    },
  }
}
