import type { ActiveChannel } from '../../shared/channels.ts'
import { ScopeError } from '../../shared/errors.ts'
import { activeChannels } from '../realtime/rest.ts'
import type { Context, Handlers } from './context.ts'

const BROWSED_CHANNELS = 500

export function sessionHandlers({ sessions }: Context): Handlers<'sessions' | 'channels'> {
  // Ably allows one enumeration at a time.
  let browsing: Promise<unknown> = Promise.resolve()

  async function browse(profile: string, prefix: string): Promise<{ channels: ActiveChannel[]; more: boolean }> {
    const channels: ActiveChannel[] = []
    for await (const channel of activeChannels(sessions.get(profile).connection, prefix)) {
      if (channels.length === BROWSED_CHANNELS) return { channels, more: true }
      channels.push(channel)
    }
    return { channels, more: false }
  }

  return {
    'sessions.list': () => sessions.list(),
    'sessions.connect': async ({ profile }) => (await sessions.connect(profile)).status(),
    'sessions.close': ({ profile }) => sessions.get(profile).connection.close(),
    'sessions.reconnect': ({ profile }) => sessions.get(profile).reconnect(),
    'sessions.renew': ({ profile }) => sessions.get(profile).renew(),
    'sessions.end': ({ profile }) => sessions.end(profile),
    'sessions.fault'({ fault, channel }) {
      if (!sessions.demo) throw new ScopeError('not-found', 'Faults belong to the demo, which is not running.')
      sessions.demo.inflict(fault, channel)
    },
    'channels.attach': ({ profile, channel, ...options }) => ({
      channel: sessions.get(profile).attach(channel, options),
    }),
    'channels.detach': ({ profile, channel }) => sessions.get(profile).detach(channel),
    'channels.browse'({ profile, prefix }) {
      const result = browsing.then(() => browse(profile, prefix))
      browsing = result.catch(() => {})
      return result
    },
  }
}
