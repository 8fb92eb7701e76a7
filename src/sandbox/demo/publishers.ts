import * as Ably from 'ably'
import { mintJwt } from '../../core/auth/mint.ts'
import { targetOptions } from '../../shared/endpoint.ts'
import type { Sandbox } from '../server.ts'
import { KEY_OF_CHANNEL } from './channels.ts'
import { AGENT_PUBLISHERS, PUBLISHERS, type Post, type Publisher } from './script.ts'

/** The SDK's defaults of 15 and 30 seconds would leave the demo silent long after a fault has passed. */
const RETRY_DELAY = 1000
/** They only ever send. */
const MODES: Ably.ChannelMode[] = ['PUBLISH', 'PRESENCE', 'ANNOTATION_PUBLISH']
const LISTENER = 'scripted-agent/ears'
/** These connect with a JWT, so that Ably stamps their role on what they publish. */
const ROLES: Partial<Record<string, string>> = { 'scripted-user': 'customer', 'scripted-manager': 'admin' }

/** An SDK client for each of the shop's services and devices. */
export class Publishers {
  readonly #sandbox: Sandbox
  readonly #clients = new Map<Publisher | typeof LISTENER, Ably.Realtime>()
  readonly #results = new WeakMap<Ably.Message, Promise<Ably.PublishResult>>()

  constructor(sandbox: Sandbox) {
    this.#sandbox = sandbox
  }

  /** Rejects as soon as one client's first attempt fails. */
  async connect(): Promise<void> {
    await Promise.all(
      [...PUBLISHERS, ...AGENT_PUBLISHERS].map((name) => firstConnection(this.#client(name).connection)),
    )
  }

  async listen(channels: string[], listener: (message: Ably.Message) => void): Promise<void> {
    await Promise.all(channels.map((name) => this.#client(LISTENER).channels.get(name).subscribe(listener)))
  }

  async publish(post: Post): Promise<void> {
    const key = KEY_OF_CHANNEL[post.channel]?.key
    const channel = this.#client(post.from).channels.get(post.channel, {
      modes: MODES,
      ...(key && { cipher: { key } }),
    })
    // Unlike the SDK's other states, this one lasts until the application does something.
    if (channel.state === 'failed') await channel.attach()

    if ('presence' in post) return channel.presence[post.presence](post.data)
    if ('message' in post) {
      const result = channel.publish(post.message)
      this.#results.set(post.message, result)
      return void (await result)
    }
    const serial = (await this.#results.get(post.target))?.serials[0]
    if (!serial) throw new Error('The message to change or annotate was not published')
    if ('annotate' in post) await channel.annotations[post.annotate](serial, post.annotation)
    else await channel[post.change]({ serial, data: post.data, extras: post.extras }, { description: post.why })
  }

  async close(): Promise<void> {
    await Promise.all(
      [...this.#clients.values()].map((client) => {
        client.close()
        return client.connection.whenState('closed')
      }),
    )
  }

  #client(name: Publisher | typeof LISTENER): Ably.Realtime {
    const { key } = this.#sandbox
    const clientId = name.replace(/\/.*/, '')
    const role = ROLES[clientId]
    const authCallback: Ably.AuthOptions['authCallback'] = (_params, done) =>
      void mintJwt(key, { clientId, role, ttlSeconds: 3600 }).then((jwt) => done(null, jwt))
    const client =
      this.#clients.get(name) ??
      new Ably.Realtime({
        ...targetOptions(this.#sandbox),
        ...(role ? { authCallback } : { key }),
        clientId,
        disconnectedRetryTimeout: RETRY_DELAY,
        suspendedRetryTimeout: RETRY_DELAY,
        // The SDK would write into the output of whatever hosts the demo.
        logLevel: 0,
      })
    this.#clients.set(name, client)
    return client
  }
}

function firstConnection(connection: Ably.Connection): Promise<void> {
  return new Promise((resolve, reject) => {
    connection.on(({ current, reason }) => {
      if (current === 'connected') resolve()
      else if (current !== 'connecting') {
        reject(new Error(`The demo could not connect to the sandbox: ${reason?.message}`, { cause: reason }))
      }
    })
  })
}
