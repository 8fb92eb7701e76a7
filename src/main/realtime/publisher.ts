import { randomBytes } from 'node:crypto'
import * as Ably from 'ably'
import { forJson, type Encoded } from '../../core/codec/encode.ts'
import { isOrdinaryChannel } from '../../shared/channel-name.ts'
import { ScopeError } from '../../shared/errors.ts'
import { ITEM_ACTIONS } from '../../shared/protocol.ts'
import type { Annotate, PresenceChange, Publish, Receipt } from '../../shared/publishing.ts'
import type { Connection } from './connection.ts'
import { channelPath, PROTOCOL_VERSION, refusalOf } from './rest.ts'

const ANSWER_PATIENCE_MS = 15_000
const UNANSWERED = { message: 'Ably has not answered. It may still be published, so check before sending it again.' }

const CHANGE_CAPABILITIES = { update: 'message-update', append: 'message-update', delete: 'message-delete' }

/** Encoded by our codec, so that JSON goes out as typed. The SDK's channels have no cipher, and pass it through. */
export type Outgoing = Encoded & Pick<Ably.Message, 'name' | 'id' | 'clientId' | 'extras'>

export const readOnlyError = (profile: string): ScopeError =>
  new ScopeError('read-only', `Profile \`${profile}\` is read-only. Unlock it to publish or change anything.`)

/** Everything that changes something at Ably. `assertWritable` runs before each, and throws to forbid it. */
export class Publisher {
  readonly #connection: Connection
  readonly #assertWritable: () => void
  /** Our presence members and their data, by channel and clientId. */
  readonly #entered = new Map<string, Map<string, Encoded>>()

  constructor(connection: Connection, assertWritable: () => void) {
    this.#connection = connection
    this.#assertWritable = assertWritable
  }

  async publish(request: Publish, content: Encoded): Promise<Receipt[]> {
    const { channels, name, id, clientId, headers, transport, connectionKey, change } = request
    this.#check(channels, transport)
    if (connectionKey && (transport !== 'rest' || change))
      throw new ScopeError('invalid', 'Only a new message over REST can be sent on behalf of a connection.')
    if (change && channels.length > 1) throw new ScopeError('invalid', 'A serial belongs to one channel.')
    if (connectionKey) this.#connection.failures.secrets.push(connectionKey)
    const extras = headers && Object.keys(headers).length > 0 ? { headers } : undefined
    const message: Outgoing = { name, id, clientId, extras, ...content }

    if (change) return Promise.all(channels.map((channel) => this.#change(channel, message, change, transport)))
    if (transport === 'rest') return this.#overRest(channels, { ...forJson(message), connectionKey })
    return Promise.all(channels.map((channel) => this.send(channel, message)))
  }

  /** A realtime publish. On a channel that is not attached it is transient: it does not attach. */
  send(channel: string, message: Outgoing): Promise<Receipt> {
    this.#check([channel], 'realtime')
    return this.#receipt(
      channel,
      'publish',
      async () => (await this.#channel(channel).publish({ ...message }))?.serials[0],
    )
  }

  annotate({ channel, action, serial, type, name, count }: Annotate, content: Encoded): Promise<Receipt> {
    this.#check([channel], 'realtime')
    const { annotations } = this.#channel(channel)
    const annotation = { type, name, count, ...content }
    return this.#receipt(channel, 'annotation-publish', () =>
      annotations[action === 'create' ? 'publish' : 'delete'](serial, annotation),
    )
  }

  async presence({ channel, action, clientId }: PresenceChange, content: Encoded): Promise<Receipt> {
    this.#check([channel], 'realtime')
    if (this.#connection.channels.get(channel)?.state !== 'attached')
      throw new ScopeError('invalid', `Attach to ${channel} first.`)
    const receipt = await this.#sendPresence({ channel, action, clientId }, content)
    const members = this.#entered.get(channel) ?? new Map<string, Encoded>()
    this.#entered.set(channel, members)
    if (action === 'leave') members.delete(clientId)
    else if (receipt.result !== 'nack') members.set(clientId, content)
    return receipt
  }

  enteredOn(channel: string): string[] {
    return [...(this.#entered.get(channel)?.keys() ?? [])]
  }

  /** RTP17i. The SDK would enter again with data that it could not decode, so it is shown no members and we do it. */
  async enterAgain(channel: string): Promise<void> {
    for (const [clientId, content] of this.#entered.get(channel) ?? []) {
      const { result } = await this.#sendPresence({ channel, action: 'enter', clientId }, content)
      if (result === 'nack') this.#entered.get(channel)?.delete(clientId)
    }
  }

  forgetMembers(channel: string): void {
    this.#entered.delete(channel)
  }

  /** Allowed on a locked profile: it only takes back what we did. */
  async leaveAll(): Promise<void> {
    const members = [...this.#entered].flatMap(([channel, clients]) =>
      [...clients.keys()].map((clientId) => ({ channel, clientId })),
    )
    this.#entered.clear()
    if (this.#connection.state === 'connected')
      await Promise.all(members.map((member) => this.#sendPresence({ ...member, action: 'leave' }, {})))
  }

  #sendPresence({ channel, action, clientId }: PresenceChange, content: Encoded): Promise<Receipt> {
    const message = Ably.Realtime.PresenceMessage.fromValues({ ...content })
    return this.#receipt(channel, 'presence', () =>
      this.#channel(channel).presence[`${action}Client`](clientId, message),
    )
  }

  #change(
    channel: string,
    message: Outgoing,
    { action, serial, description }: NonNullable<Publish['change']>,
    transport: Publish['transport'],
  ): Promise<Receipt> {
    const version = description ? { description } : undefined
    const capability = `${CHANGE_CAPABILITIES[action]}-own\` or \`${CHANGE_CAPABILITIES[action]}-any`
    return this.#receipt(channel, capability, async () => {
      if (transport === 'realtime')
        return (await this.#channel(channel)[`${action}Message`]({ ...message, serial }, version)).versionSerial
      const body = { ...forJson(message), serial, version, action: ITEM_ACTIONS.message.indexOf(`message.${action}`) }
      return (await this.#request('patch', `${channelPath(channel)}/messages/${encodeURIComponent(serial)}`, body))
        .versionSerial
    })
  }

  async #overRest(channels: string[], given: Outgoing & { connectionKey: string | undefined }): Promise<Receipt[]> {
    // The SDK may try another host, and an id keeps that from publishing twice (RSL1k).
    const message = { ...given, id: given.id ?? `${randomBytes(9).toString('base64url')}:0` }
    const batch =
      channels.length > 1 ? this.#connection.client.batchPublish({ channels, messages: [message] }) : undefined
    return Promise.all(
      channels.map((channel) =>
        this.#receipt(channel, 'publish', async () => {
          if (!batch) return (await this.#request('post', `${channelPath(channel)}/messages`, [message])).serials?.[0]
          const result = (await batch).results.find((each) => each.channel === channel)
          if (!result || 'error' in result) throw result?.error ?? new Error('The reply does not mention this channel')
          return result.serials?.[0]
        }),
      ),
    )
  }

  async #request(method: string, path: string, body: object): Promise<{ serials?: string[]; versionSerial?: string }> {
    // Through JSON, to drop absent fields, which the SDK's msgpack would write as an extension.
    const response = await this.#connection.client.request(
      method,
      path,
      PROTOCOL_VERSION,
      {},
      JSON.parse(JSON.stringify(body)),
    )
    if (!response.success) throw refusalOf(response)
    return response.items[0] ?? {}
  }

  async #receipt(
    channel: string,
    capability: string,
    write: () => Promise<string | null | undefined | void>,
  ): Promise<Receipt> {
    const silence = Promise.withResolvers<Receipt>()
    const timer = setTimeout(
      () => silence.resolve({ channel, result: 'unanswered', error: UNANSWERED }),
      ANSWER_PATIENCE_MS,
    )
    const answer = write().then(
      (serial): Receipt => ({ channel, result: 'ack', serial: serial ?? undefined }),
      (error: unknown): Receipt => {
        const reason = this.#connection.failures.reasonOf(error, { capability, on: channel })
        // A lost connection or a timeout says nothing of whether Ably got it.
        const refused = reason?.code !== undefined && (reason.code < 50_000 || reason.code >= 90_000)
        return { channel, result: refused ? 'nack' : 'unanswered', error: reason }
      },
    )
    return Promise.race([answer, silence.promise]).finally(() => clearTimeout(timer))
  }

  #check(channels: string[], transport: Publish['transport']): void {
    this.#assertWritable()
    const special = channels.find((channel) => !isOrdinaryChannel(channel))
    if (special)
      throw new ScopeError('invalid', `Nothing can be published on ${special}: it is a filter or a metachannel.`)
    // The SDK would queue it, and send it at some later moment that nobody chose.
    const { state } = this.#connection
    if (transport === 'realtime' && state !== 'connected')
      throw new ScopeError('connection', `The connection is ${state}. Nothing was sent.`)
  }

  #channel(name: string): Ably.RealtimeChannel {
    return this.#connection.client.channels.get(name)
  }
}
