import * as Ably from 'ably'
import { targetOptions } from '../../shared/endpoint.ts'
import type { Sandbox } from '../server.ts'
import { KEY_OF_CHANNEL } from './channels.ts'
import { PUBLISHERS, type Post, type Publisher } from './script.ts'

/** The SDK's defaults of 15 and 30 seconds would leave the demo silent long after a fault has passed. */
const RETRY_DELAY = 1000

/** An SDK client for each of the shop's services and devices. */
export class Publishers {
  readonly #sandbox: Sandbox
  readonly #clients = new Map<Publisher, Ably.Realtime>()

  constructor(sandbox: Sandbox) {
    this.#sandbox = sandbox
  }

  /** Rejects as soon as one client's first attempt fails. */
  async connect(): Promise<void> {
    await Promise.all(PUBLISHERS.map((name) => firstConnection(this.#client(name).connection)))
  }

  async publish({ from, channel, message }: Post): Promise<void> {
    const { channels } = this.#client(from)
    const key = KEY_OF_CHANNEL[channel]?.key
    await channels.get(channel, key && { cipher: { key } }).publish(message)
  }

  async close(): Promise<void> {
    await Promise.all(
      [...this.#clients.values()].map((client) => {
        client.close()
        return client.connection.whenState('closed')
      }),
    )
  }

  #client(clientId: Publisher): Ably.Realtime {
    const client =
      this.#clients.get(clientId) ??
      new Ably.Realtime({
        ...targetOptions(this.#sandbox),
        key: this.#sandbox.key,
        clientId,
        disconnectedRetryTimeout: RETRY_DELAY,
        suspendedRetryTimeout: RETRY_DELAY,
        // The SDK would write into the output of whatever hosts the demo.
        logLevel: 0,
      })
    this.#clients.set(clientId, client)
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
