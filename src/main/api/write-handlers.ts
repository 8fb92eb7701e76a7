import { encode, parsePayload, type Encoded } from '../../core/codec/encode.ts'
import type { Content } from '../../shared/publishing.ts'
import type { Context, Handlers } from './context.ts'

export function writeHandlers({ sessions, keyrings, emit }: Context): Handlers<'write'> {
  async function encoded(content: Content | undefined): Promise<{ wire: Encoded; key?: string | undefined }> {
    if (!content) return { wire: {} }
    const key = content.key === undefined ? undefined : await keyrings.forEncrypting(content.key)
    // As bytes: the SDK adds base64 itself on a JSON connection.
    return { wire: encode(parsePayload(content.type, content.text), 'msgpack', key), key: key?.name }
  }

  return {
    async 'write.publish'({ profile, content, attach, ...request }) {
      const session = sessions.get(profile)
      const { wire, key } = await encoded(content)
      const watched = new Set(session.wanted().map(({ name }) => name))
      // The ATTACH goes out before the message, so that the message is seen coming back.
      if (attach && !session.label.readOnly)
        for (const channel of request.channels) if (!watched.has(channel)) session.attach(channel, {})
      return (await session.publisher.publish(request, wire)).map((receipt) => ({ ...receipt, key }))
    },
    async 'write.annotate'({ profile, content, ...request }) {
      const { wire, key } = await encoded(content)
      return { ...(await sessions.get(profile).publisher.annotate(request, wire)), key }
    },
    async 'write.presence'({ profile, content, ...request }) {
      const { wire, key } = await encoded(content)
      const receipt = await sessions.get(profile).publisher.presence(request, wire)
      emit({ type: 'sessions' })
      return { ...receipt, key }
    },
  }
}
