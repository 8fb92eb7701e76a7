import { encode, parsePayload } from '../../core/codec/encode.ts'
import { sealEnvelope } from '../../core/codec/gcm.ts'
import { chunksOf } from '../../core/formats/bytes.ts'
import type { Context, Handlers } from './context.ts'
import { startImport } from './importing.ts'

export function workbenchHandlers(context: Context): Handlers<'workbench'> {
  return {
    async 'workbench.read'({ name, base64, sample }) {
      const opened = await startImport(context, { name, chunks: chunksOf(Buffer.from(base64, 'base64')) })
      if (sample) context.keyrings.lendToSample((await context.library.get(opened.capture)).meta)
      return opened
    },
    async 'workbench.encrypt'({ key: id, type, payload: text, name, gcm }) {
      const payload = parsePayload(type, text)
      const key = await context.keyrings.forEncrypting(id)
      if (gcm) return { wireMessage: sealEnvelope(payload, gcm.secretFields, key) }
      return { wireMessage: JSON.stringify({ name: name || undefined, ...encode(payload, 'json', key) }, null, 2) }
    },
  }
}
