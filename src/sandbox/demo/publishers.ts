import * as Ably from 'ably'
import { targetOptions } from '../../shared/endpoint.ts'
import type { Sandbox } from '../server.ts'
import { KEY_OF_CHANNEL } from './channels.ts'
import { PUBLISHERS, type Post, type Publisher } from './script.ts'

/** The SDK's defaults of 15 and 30 seconds would leave the demo silent long after a fault has passed. */
const RETRY_DELAY = 1000
/** They only ever send. */
const MODES: Ably.ChannelMode[] = ['PUBLISH', 'PRESENCE', 'ANNOTATION_PUBLISH']

/** An SDK client for each of the shop's services and devices. */
export class Publishers {
  readonly #sandbox: Sandbox
  readonly #clients = new Map<Publisher, Ably.Realtime>()
  readonly #results = new WeakMap<Ably.Message, Promise<Ably.PublishResult>>()

  constructor(sandbox: Sandbox) {
    this.#sandbox = sandbox
  }

  /** Rejects as soon as one client's first attempt fails. */
  async connect(): Promise<void> {
    await Promise.all(PUBLISHERS.map((name) => firstConnection(this.#client(name).connection)))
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
    else await channel[post.change]({ serial, data: post.data }, { description: post.why })
  }

  async close(): Promise<void> {
    await Promise.all(
      [...this.#clients.values()].map((client) => {
        client.close()
        return client.connection.whenState('closed')
      }),
    )
  }

  #client(name: Publisher): Ably.Realtime {
    const client =
      this.#clients.get(name) ??
      new Ably.Realtime({
        ...targetOptions(this.#sandbox),
        key: this.#sandbox.key,
        clientId: name.replace(/\/.*/, ''),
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
