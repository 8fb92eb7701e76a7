import { Connection, UNOBSERVED } from '../main/realtime/connection.ts'
import { Publisher, readOnlyError } from '../main/realtime/publisher.ts'
import { describeTarget } from '../shared/endpoint.ts'
import { destinationOf, type ConnectionOptions } from './connection-options.ts'
import { Progress } from './progress.ts'

export async function restConnection(options: ConnectionOptions): Promise<Connection> {
  return new Connection((await destinationOf(options)).settings, UNOBSERVED)
}

/** Runs `work` with a publisher, connected first if `realtime`. A read-only profile is refused before any connection. */
export async function withPublisher<Result>(
  options: ConnectionOptions,
  realtime: boolean,
  work: (publisher: Publisher) => Promise<Result>,
): Promise<Result> {
  const { settings, profile } = await destinationOf(options)
  if (profile?.readOnly) throw readOnlyError(profile.name)
  const progress = new Progress(describeTarget(settings), true)
  const connected = Promise.withResolvers<void>()
  const connection = new Connection(settings, {
    ...UNOBSERVED,
    state(change, channel) {
      const fatal = progress.onState(change, channel)
      if (fatal) connected.reject(fatal)
      if (change.current === 'connected') connected.resolve()
    },
  })
  try {
    if (realtime) {
      connection.client.connect()
      await connected.promise
    }
    return await work(new Publisher(connection, () => {}))
  } finally {
    await connection.close()
  }
}
